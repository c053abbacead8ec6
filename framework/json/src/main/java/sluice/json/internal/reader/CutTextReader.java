package sluice.json.internal.reader;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;

/** Reads a text that was cut inside an emoji. RFC 8259 allows its escape, but Gson's strict mode does not. */
public final class CutTextReader extends JsonReader {
    public CutTextReader(Reader in) {
        super(in);
    }

    /** Returns a reader of a part that was taken from another as text. */
    public static JsonReader of(String part, JsonReader whole) {
        JsonReader reader = new CutTextReader(new StringReader(part));
        reader.setStrictness(whole.getStrictness());
        reader.setNestingLimit(whole.getNestingLimit());
        return reader;
    }

    @Override
    public String nextString() throws IOException {
        Strictness before = relax();
        try {
            return super.nextString();
        } finally {
            setStrictness(before);
        }
    }

    @Override
    public String nextName() throws IOException {
        Strictness before = relax();
        try {
            return super.nextName();
        } finally {
            setStrictness(before);
        }
    }

    private Strictness relax() throws IOException {
        JsonToken unused = peek(); // What leads up to the text is still read strictly.
        Strictness before = getStrictness();
        if (before == Strictness.STRICT) {
            setStrictness(Strictness.LEGACY_STRICT);
        }
        return before;
    }
}
