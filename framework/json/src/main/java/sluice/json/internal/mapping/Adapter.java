package sluice.json.internal.mapping;

import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An adapter that is made of two functions. */
public class Adapter<T extends @Nullable Object> extends TypeAdapter<T> {
    public interface Writing<T extends @Nullable Object> {
        void write(JsonWriter out, T value) throws IOException;
    }

    public interface Reading<T extends @Nullable Object> {
        T read(JsonReader in) throws IOException;
    }

    private final Writing<T> writing;
    private final Reading<T> reading;

    public Adapter(Writing<T> writing, Reading<T> reading) {
        this.writing = writing;
        this.reading = reading;
    }

    @Override
    public void write(JsonWriter out, T value) throws IOException {
        writing.write(out, value);
    }

    @Override
    public T read(JsonReader in) throws IOException {
        return reading.read(in);
    }
}
