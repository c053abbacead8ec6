package sluice.records;

import static java.util.Objects.requireNonNull;

import java.util.List;

/**
 * What has changed in a server's table since a cursor; see {@link Records#changesSince}. Immutable, and usable on any
 * thread.
 *
 * @param saved the rows that were added or changed, as they are now
 * @param deleted the keys of those that have gone. One that is among the saved rows too counts as saved.
 * @param cursor what to ask with next time; empty only in {@link #forgotten}
 * @param hasMore whether to ask again at once
 * @param <K> the key of a row
 * @param <V> a row
 */
public record Changes<K, V>(List<V> saved, List<K> deleted, String cursor, boolean hasMore) {
    /** Copies the lists. */
    public Changes {
        saved = List.copyOf(requireNonNull(saved, "saved"));
        deleted = List.copyOf(requireNonNull(deleted, "deleted"));
        requireNonNull(cursor, "cursor");
    }

    /** Returns the answer of a server that no longer knows the cursor. The table is then loaded from its start. */
    public static <K, V> Changes<K, V> forgotten() {
        return new Changes<>(List.of(), List.of(), "", true);
    }
}
