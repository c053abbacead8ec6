package sluice.jackson;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.google.gson.Gson;
import com.google.gson.annotations.SerializedName;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.json.Json;
import sluice.persist.Persistence;
import sluice.store.Slice;
import sluice.store.Store;

class WithoutJacksonTest {
    record Renamed(@JsonProperty("user_id") long id) {}

    record Hidden(@JsonIgnore String secret) {}

    @JacksonAnnotationsInside
    @JsonIgnore
    @Retention(RetentionPolicy.RUNTIME)
    @interface Secret {}

    record Bundled(@Secret String word) {}

    record Made(long id) {
        @JsonCreator
        static Made of(@JsonProperty("user_id") long id) {
            return new Made(id);
        }
    }

    record Holder(List<Level> levels) {}

    enum Level {
        @JsonProperty("hi")
        HIGH
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    interface Tagged {}

    record Tag(int size) implements Tagged {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Harmless(
            @JsonProperty("id") long id,

            @JsonProperty("user_name") @SerializedName("user_name")
            String name) {
        @JsonIgnore
        boolean isNew() {
            return id == 0;
        }
    }

    @TempDir
    Path folder;

    List<Throwable> errorsOfOpening(Object value) throws IOException {
        Files.writeString(
                folder.resolve("slice.slice.json"),
                "{\"format\":2,\"version\":1,\"data\":" + new Gson().toJson(List.of(value, value)) + "}");
        List<Throwable> errors = new CopyOnWriteArrayList<>();
        Slice<List<Object>> slice = Slice.of("slice", List.of());
        @SuppressWarnings("unchecked")
        TypeToken<List<Object>> type =
                (TypeToken<List<Object>>) TypeToken.getParameterized(List.class, value.getClass());
        try (Store store = Store.builder()
                .onError(errors::add)
                .add(Persistence.builder(folder).slice(slice, type).build())
                .build()) {
            assertThat(store.get(slice)).containsExactly(value, value);
        }
        return errors;
    }

    static Stream<Object> changedByJackson() {
        return Stream.of(new Renamed(7), new Hidden("hush"), Level.HIGH, new Tag(1), new Bundled("hush"), new Made(7));
    }

    @ParameterizedTest
    @MethodSource("changedByJackson")
    void aClassThatJacksonWouldMapOtherwiseIsReportedOnceByName(Object value) throws IOException {
        assertThat(errorsOfOpening(value))
                .singleElement()
                .asString()
                .contains(value.getClass().getName(), "Jackson2.json");
    }

    @Test
    void soIsOneInsideAnother() throws IOException {
        assertThat(errorsOfOpening(new Holder(List.of())))
                .singleElement()
                .asString()
                .contains("$Level has Jackson's @JsonProperty");
    }

    @Test
    void annotationsThatChangeNothingAreNotReported() throws IOException {
        assertThat(errorsOfOpening(new Harmless(1, "Ann"))).isEmpty();
    }

    @Test
    void withoutAStoreItIsLogged() {
        record Alone(@JsonProperty("user_id") long id) {}
        List<String> messages = new ArrayList<>();
        Logger log = Logger.getLogger("sluice.json");
        log.setFilter(entry -> !messages.add(entry.getMessage()));
        try {
            Json.standard().write(Json.standard().read("{\"user_id\":7}", Alone.class));
        } finally {
            log.setFilter(null);
        }

        assertThat(messages).singleElement().asString().contains("Alone has Jackson's @JsonProperty");
    }
}
