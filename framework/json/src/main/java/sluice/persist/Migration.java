package sluice.persist;

import com.google.gson.JsonElement;

/**
 * Turns the JSON of one version of a value into that of the next. Called on the thread that builds the store, and in
 * the background when a stuck write is read again.
 */
@FunctionalInterface
public interface Migration {
    /** Returns the next version's JSON. It may change {@code old} and return it. */
    JsonElement migrate(JsonElement old);
}
