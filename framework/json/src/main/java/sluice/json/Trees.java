package sluice.json;

import com.google.gson.JsonElement;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import java.io.IOException;

/** Reads a part of a document that had to be looked at as a whole first. */
final class Trees {
    private Trees() {}

    /** @param path where the tree stood in {@code in} */
    static <T> T read(TypeAdapter<T> adapter, JsonElement tree, JsonReader in, String path) {
        try {
            return adapter.fromJsonTree(tree);
        } catch (JsonException unfit) {
            throw unfit.below(path);
        } catch (RuntimeException withoutPath) {
            // Gson's reader of trees neither tells where it stopped nor can be lenient.
            JsonReader text = CutTextReader.of(tree.toString(), in);
            try {
                return adapter.read(text);
            } catch (IOException | RuntimeException unfit) {
                throw JsonFailures.of(unfit, text.getPath()).below(path);
            }
        }
    }
}
