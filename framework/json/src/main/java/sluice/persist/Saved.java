package sluice.persist;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import sluice.store.Feature;
import sluice.store.Selector;

/** A part of the state with a file of its own. */
interface Saved<T> {
    String fileName();

    Selector<T> selector();

    /** What the store needs even if there is no file. */
    Feature required();

    /** Returns what puts the document's content into a store, or throws before anything has changed. */
    Feature restore(JsonObject document, Documents documents);

    String document(T value, Documents documents);

    /** Escapes capitals too, since some file systems ignore case. */
    static String escaped(String name) {
        StringBuilder escaped = new StringBuilder();
        for (byte unit : name.getBytes(UTF_8)) {
            boolean plain = (unit >= 'a' && unit <= 'z') || (unit >= '0' && unit <= '9') || unit == '-' || unit == '_';
            escaped.append(plain ? String.valueOf((char) unit) : String.format("%%%02X", unit));
        }
        return escaped.toString();
    }
}
