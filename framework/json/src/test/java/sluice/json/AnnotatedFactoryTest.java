package sluice.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.annotations.JsonAdapter;
import com.google.gson.reflect.TypeToken;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AnnotatedFactoryTest {
    static final class Delegating implements TypeAdapterFactory {
        @Override
        public <T> TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
            return gson.getDelegateAdapter(this, type).nullSafe();
        }
    }

    @JsonAdapter(Delegating.class)
    record Note(int id, Optional<String> text) {}

    @Test
    void aRecordThatAFactoryDelegatesGetsAnEmptyOptionalForAnAbsentKey() {
        assertThat(Json.standard().read("{\"id\":1}", Note.class)).isEqualTo(new Note(1, Optional.empty()));
    }
}
