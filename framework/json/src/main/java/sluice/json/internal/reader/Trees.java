package sluice.json.internal.reader;

import com.google.gson.JsonElement;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import java.io.IOException;
import sluice.json.JsonException;

/** Reads a part of a document that had to be looked at as a whole first. */
public final class Trees {
    private Trees() {}

    /** Reads a tree that stood at {@code path} in {@code in}. */
    public static <T> T read(TypeAdapter<T> adapter, JsonElement tree, JsonReader in, String path) {
        try {
            return adapter.fromJsonTree(tree);
        } catch (JsonException unfit) {
            throw JsonFailures.below(path, unfit);
        } catch (RuntimeException withoutPath) {
            // Gson's reader of trees neither tells where it stopped nor can be lenient.
            JsonReader text = CutTextReader.of(tree.toString(), in);
            try {
                return adapter.read(text);
            } catch (IOException | RuntimeException unfit) {
                throw JsonFailures.below(path, JsonFailures.of(unfit, text.getPath()));
            }
        }
    }
}
