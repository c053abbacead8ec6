package sluice.json.internal.reader;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** Passes one value on to another writer, for a subclass to change a detail of its outermost object. */
public class ForwardingWriter extends JsonWriter {
    public final JsonWriter target;
    private int depth;

    public ForwardingWriter(JsonWriter target) {
        super(Writer.nullWriter());
        this.target = target;
        setSerializeNulls(target.getSerializeNulls());
        setStrictness(target.getStrictness());
        setHtmlSafe(target.isHtmlSafe());
    }

    protected final boolean isOutermost() {
        return depth == 1;
    }

    /** Writes a null that a writer would otherwise leave out together with its name. */
    public static void keptNull(JsonWriter out) throws IOException {
        boolean before = out.getSerializeNulls();
        out.setSerializeNulls(true);
        try {
            out.nullValue();
        } finally {
            out.setSerializeNulls(before);
        }
    }

    /** Chained calls must go on through this writer. */
    private JsonWriter self(JsonWriter unused) {
        return this;
    }

    @Override
    public JsonWriter nullValue() throws IOException {
        if (getSerializeNulls()) {
            keptNull(target);
        } else {
            target.nullValue();
        }
        return this;
    }

    @Override
    public JsonWriter name(String name) throws IOException {
        return self(target.name(name));
    }

    @Override
    public JsonWriter value(boolean value) throws IOException {
        return self(target.value(value));
    }

    @Override
    public JsonWriter value(float value) throws IOException {
        return self(target.value(value));
    }

    @Override
    public JsonWriter value(double value) throws IOException {
        return self(target.value(value));
    }

    @Override
    public JsonWriter value(long value) throws IOException {
        return self(target.value(value));
    }

    @Override
    public JsonWriter value(@Nullable String value) throws IOException {
        return value == null ? nullValue() : self(target.value(value));
    }

    @Override
    public JsonWriter value(@Nullable Boolean value) throws IOException {
        return value == null ? nullValue() : self(target.value(value));
    }

    @Override
    public JsonWriter value(@Nullable Number value) throws IOException {
        return value == null ? nullValue() : self(target.value(value));
    }

    @Override
    public JsonWriter jsonValue(@Nullable String value) throws IOException {
        return value == null ? nullValue() : self(target.jsonValue(value));
    }

    @Override
    public JsonWriter beginArray() throws IOException {
        depth++;
        return self(target.beginArray());
    }

    @Override
    public JsonWriter endArray() throws IOException {
        depth--;
        return self(target.endArray());
    }

    @Override
    public JsonWriter beginObject() throws IOException {
        depth++;
        return self(target.beginObject());
    }

    @Override
    public JsonWriter endObject() throws IOException {
        depth--;
        return self(target.endObject());
    }

    @Override
    public void flush() throws IOException {
        target.flush();
    }
}
