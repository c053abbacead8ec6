package sluice.json;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads absent Optional fields as if they were null, so that a record's constructor gets an empty Optional. */
final class FillingReader extends JsonReader {
    /** For each open object, the fields not yet seen. */
    private final Deque<List<List<String>>> missing = new ArrayDeque<>();

    private List<List<String>> upcoming = List.of();
    private @Nullable String madeUpName;
    private boolean madeUpNull;

    FillingReader(Reader in) {
        super(in);
    }

    void fillNextObject(List<List<String>> fields) {
        upcoming = new ArrayList<>(fields);
    }

    @Override
    public void beginObject() throws IOException {
        super.beginObject();
        missing.push(upcoming);
        upcoming = List.of();
    }

    @Override
    public void endObject() throws IOException {
        super.endObject();
        missing.pop();
    }

    @Override
    public boolean hasNext() throws IOException {
        if (madeUpName != null || super.hasNext()) {
            return true;
        }
        if (super.peek() != JsonToken.END_OBJECT || missing.element().isEmpty()) {
            return false;
        }
        madeUpName = missing.element().remove(0).get(0);
        return true;
    }

    @Override
    public String nextName() throws IOException {
        String name = madeUpName;
        if (name != null) {
            madeUpName = null;
            madeUpNull = true;
            return name;
        }
        String real = super.nextName();
        if (!missing.element().isEmpty()) {
            missing.element().removeIf(names -> names.contains(real));
        }
        return real;
    }

    @Override
    public JsonToken peek() throws IOException {
        return madeUpNull ? JsonToken.NULL : madeUpName != null ? JsonToken.NAME : super.peek();
    }

    @Override
    public void nextNull() throws IOException {
        if (!madeUpNull) {
            super.nextNull();
        }
        madeUpNull = false;
    }

    @Override
    public void skipValue() throws IOException {
        if (!madeUpNull) {
            super.skipValue();
        }
        madeUpNull = false;
    }
}
