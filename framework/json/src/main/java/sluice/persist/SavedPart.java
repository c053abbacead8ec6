package sluice.persist;

import com.google.gson.JsonElement;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.store.Setup;
import sluice.store.Store;

/**
 * A slice, a query, a form or the ids of one store, as a list of entries. Reading and writing are in the background.
 */
abstract class SavedPart<T> {
    /**
     * One argument of a query, one draft, or all of a slice.
     *
     * @param head what it says of itself
     * @param data its value, which is {@link Entities} if it is stored by row
     */
    record Entry(Object key, Object head, Object data) {
        Entry with(Object other) {
            return new Entry(key, head, other);
        }

        @SuppressWarnings("unchecked") // Rows are only ever mixed with others of their entry.
        Entities<Object, Object> rows() {
            return (Entities<Object, Object>) data;
        }
    }

    /** An entry's stored JSON. */
    record Raw(Document head, JsonElement data) {}

    /** The entries on disk, as a save changes them. */
    interface Entries {
        Optional<Entry> get(Object key);

        /** Nothing is written for one that has not changed. */
        void put(Entry entry);

        void remove(Object key);
    }

    final String name;
    final Versions versions;

    SavedPart(String name, Versions versions) {
        this.name = name;
        this.versions = versions;
    }

    /** Returns whether it is one value, which cannot be read in part or merged with another. */
    boolean isOneValue() {
        return false;
    }

    /** Returns whether its entries' data is stored by row. */
    boolean isByRow() {
        return true;
    }

    abstract Codec codecOf(Object key);

    /** Returns an entry whose data is still to come. */
    abstract Entry readHead(int format, Document head);

    abstract String writeHead(int format, Entry entry);

    /** Applies migrations to what they get of an entry. */
    Raw migrated(Raw old, UnaryOperator<JsonElement> migrations) {
        return new Raw(old.head, migrations.apply(old.data));
    }

    /** Returns what a sign-out leaves of an entry. On the thread that restores. */
    Optional<Entry> afterSignOut(Store store, Entry entry) {
        return Optional.empty();
    }

    /** On the store's thread, returns whether a sign-out is meant to leave nothing of a value, so far as that shows. */
    boolean isClearedAtSignOut(Store store, T value) {
        return true;
    }

    /** Puts entries into the store, in the place of any that were put there while it is being built. */
    abstract void place(Setup setup, List<Entry> found);

    /** Has a task run, on the store's thread, when {@link #capture} may give something new. */
    abstract void watch(Setup setup, Runnable changed);

    /** On the store's thread, returns what there is to save: the same instance for as long as that is unchanged. */
    abstract T capture(Store store);

    /** Returns whether a value needs nothing on disk. */
    abstract boolean isInitial(T value);

    /** Tells the entries that differ between two values, or puts all if there is none before. */
    abstract void compare(@Nullable T before, T after, Entries target);

    /** Does that for a value with one entity for each entry. */
    static <K, V> void compare(Entities<K, V> before, Entities<K, V> after, Entries target, Function<V, Entry> entry) {
        for (Entities.Change<K, V> change : after.changesFrom(before)) {
            V now = change.after();
            if (now == null) {
                target.remove(change.key());
            } else {
                target.put(entry.apply(now));
            }
        }
    }
}
