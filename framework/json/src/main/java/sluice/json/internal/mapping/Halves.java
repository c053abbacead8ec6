package sluice.json.internal.mapping;

import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;

/** Reads with one adapter and writes with another, where the application has given only one direction. */
final class Halves<T> extends TypeAdapter<T> {
    final TypeAdapter<T> reading;
    final TypeAdapter<T> writing;

    Halves(TypeAdapter<T> reading, TypeAdapter<T> writing) {
        this.reading = reading;
        this.writing = writing;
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
