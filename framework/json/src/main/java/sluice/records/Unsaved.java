package sluice.records;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A row with edits that the server has not accepted. If they differ in status, it tells of the gravest. Immutable, and
 * usable on any thread.
 *
 * @param key the row's key
 * @param status how it stands
 * @param mine the row as the user has made it; empty if the user has deleted it
 * @param theirs the row on the server; empty if it is new, deleted there, or not at hand
 * @param fields the names of the fields that are changed, or in a conflict of those that clash
 * @param messages why it was refused, by the server's name for a field, and under "" for the whole
 * @param <K> the key of a row
 * @param <V> a row
 */
public record Unsaved<K, V>(
        K key, Status status, Optional<V> mine, Optional<V> theirs, Set<String> fields, Map<String, String> messages) {

    /** How an edit stands. */
    public enum Status {
        /** It goes out by itself: in its turn, when the server is back, or once a row that it refers to is created. */
        WAITING,
        /** It stays until it is corrected, {@linkplain Records#retry tried again} or discarded. */
        REFUSED,
        /** Someone else has changed the same thing. See {@link Records#keepMine} and {@link Records#takeTheirs}. */
        CONFLICT
    }

    /** Returns all messages as one text, a line each. It is empty unless the row was refused. */
    public String reason() {
        return String.join("\n", messages.values());
    }
}
