package sluice.json.internal.mapping;

import static java.util.Objects.requireNonNull;

import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An adapter of the standard settings, as opposed to one of the application's. */
public abstract class BuiltInAdapter<T extends @Nullable Object> extends TypeAdapter<T> {
    /** The adapter that does the real work, which may be the application's after all. */
    final @Nullable TypeAdapter<T> wrapped;

    public BuiltInAdapter(@Nullable TypeAdapter<T> wrapped) {
        this.wrapped = wrapped;
    }

    /** Most change only how a value is read. */
    @Override
    public void write(JsonWriter out, T value) throws IOException {
        requireNonNull(wrapped).write(out, value);
    }

    /** Returns {@code adapter} with nulls handled for it. */
    static <T> TypeAdapter<T> nullSafe(TypeAdapter<T> adapter) {
        TypeAdapter<T> safe = adapter.nullSafe();
        return new BuiltInAdapter<T>(null) {
            @Override
            public void write(JsonWriter out, T value) throws IOException {
                safe.write(out, value);
            }

            @Override
            public T read(JsonReader in) throws IOException {
                return safe.read(in);
            }
        };
    }
}
