package sluice.json.internal.mapping;

import com.google.gson.TypeAdapter;

/** Reads with one adapter and writes with another, where the application has given only one direction. */
final class Halves<T> extends Adapter<T> {
    final TypeAdapter<T> reading;
    final TypeAdapter<T> writing;

    Halves(TypeAdapter<T> reading, TypeAdapter<T> writing) {
        super(writing::write, reading::read);
        this.reading = reading;
        this.writing = writing;
    }
}
