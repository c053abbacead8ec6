package sluice.collection.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.Entities.Change;

/** Ways to compare two versions that give up before they cost a look at every entity. Usable on any thread. */
public interface Version<K, V> {
    /** Returns these ways for {@code entities}. */
    @SuppressWarnings("unchecked") // Its list is of this very type.
    static <K, V> Version<K, V> of(Entities<K, V> entities) {
        return (Version<K, V>) entities.asList();
    }

    /** Like {@link Entities#changesFrom}, or null if the two differ in more than so many entries or places. */
    @Nullable
    List<Change<K, V>> changesFrom(Entities<K, V> before, int mostEntries, int mostPlaces);

    /** Returns where one run of entities was added or removed, or -1 unless that is the whole difference. */
    int soleRunFrom(Entities<K, V> before);

    /** Guesses from a sample whether this was built anew from much the same values, as by a reload. */
    boolean isCopyOf(Entities<K, V> before);

    /** Returns whether the entity under {@code key} is in both, and is known not to have moved among the others. */
    boolean keepsPlaceOf(K key, Entities<K, V> before);
}
