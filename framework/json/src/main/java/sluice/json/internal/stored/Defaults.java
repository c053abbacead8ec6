package sluice.json.internal.stored;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.JsonText;
import sluice.json.internal.mapping.BuiltInAdapter;
import sluice.json.internal.reader.CutTextReader;

/** Completes each stored value of some classes before it is read, wherever it stands. */
record Defaults(Map<Class<?>, UnaryOperator<String>> completions) implements TypeAdapterFactory {
    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        UnaryOperator<String> completion = completions.get(type.getRawType());
        if (completion == null) {
            return null;
        }
        TypeAdapter<T> plain = gson.getDelegateAdapter(this, type);
        return new BuiltInAdapter<T>(
                plain, in -> plain.read(CutTextReader.of(completion.apply(JsonText.next(in)), in)));
    }
}
