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
        target.name(name);
        return this;
    }

    @Override
    public JsonWriter value(boolean value) throws IOException {
        target.value(value);
        return this;
    }

    @Override
    public JsonWriter value(float value) throws IOException {
        target.value(value);
        return this;
    }

    @Override
    public JsonWriter value(double value) throws IOException {
        target.value(value);
        return this;
    }

    @Override
    public JsonWriter value(long value) throws IOException {
        target.value(value);
        return this;
    }

    @Override
    public JsonWriter value(@Nullable String value) throws IOException {
        if (value == null) {
            return nullValue();
        }
        target.value(value);
        return this;
    }

    @Override
    public JsonWriter value(@Nullable Boolean value) throws IOException {
        if (value == null) {
            return nullValue();
        }
        target.value(value);
        return this;
    }

    @Override
    public JsonWriter value(@Nullable Number value) throws IOException {
        if (value == null) {
            return nullValue();
        }
        target.value(value);
        return this;
    }

    @Override
    public JsonWriter jsonValue(@Nullable String value) throws IOException {
        if (value == null) {
            return nullValue();
        }
        target.jsonValue(value);
        return this;
    }

    @Override
    public JsonWriter beginArray() throws IOException {
        target.beginArray();
        depth++;
        return this;
    }

    @Override
    public JsonWriter endArray() throws IOException {
        target.endArray();
        depth--;
        return this;
    }

    @Override
    public JsonWriter beginObject() throws IOException {
        target.beginObject();
        depth++;
        return this;
    }

    @Override
    public JsonWriter endObject() throws IOException {
        target.endObject();
        depth--;
        return this;
    }

    @Override
    public void flush() throws IOException {
        target.flush();
    }
}
