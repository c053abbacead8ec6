package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sluice.collection.Entities.Change;
import sluice.collection.internal.tree.Cursor;
import sluice.collection.internal.tree.Entry;
import sluice.collection.internal.tree.Rising;
import sluice.store.internal.values.Same;

/** Compares two versions by the entries that they do not share. */
final class Comparison {
    private Comparison() {}

    /** An entry of the old version that the new one lacks. */
    private static final class Departure<K, V> {
        final Entry<K, V> entry;
        final int from;
        final int sharedAhead;
        boolean returns;

        Departure(Entry<K, V> entry, int from, int sharedAhead) {
            this.entry = entry;
            this.from = from;
            this.sharedAhead = sharedAhead;
        }
    }

    static <K, V> boolean equal(Entities<K, V> a, Entities<K, V> b) {
        if (a.size() != b.size()) {
            return false;
        }
        if (a.inOrder.isAlignedWith(b.inOrder)) {
            return Edit.forEach(
                    a, b, edit -> Same.as(requireNonNull(edit.before()).value, requireNonNull(edit.after()).value));
        }
        Cursor<K, V> these = new Cursor<>(a.inOrder, 0);
        Cursor<K, V> those = new Cursor<>(b.inOrder, 0);
        for (these.skipSharedWith(those); !these.isAtEnd(); these.skipSharedWith(those)) {
            Entry<K, V> one = these.take();
            Entry<K, V> other = those.take();
            if (!one.hasKey(other.key, other.hash) || !Same.as(one.value, other.value)) {
                return false;
            }
        }
        return true;
    }

    static <K, V> List<Change<K, V>> changes(Entities<K, V> before, Entities<K, V> after) {
        List<Edit<K, V>> edits = new ArrayList<>(2);
        Edit.forEach(before, after, edits::add);
        return changes(edits);
    }

    static <K, V> List<Change<K, V>> changes(List<Edit<K, V>> edits) {
        if (edits.size() == 1) {
            return single(edits.get(0));
        }
        List<Departure<K, V>> departures = new ArrayList<>();
        List<Edit<K, V>> arrivals = new ArrayList<>();
        List<Departure<K, V>> origins = new ArrayList<>();
        Map<K, Departure<K, V>> unpaired = new HashMap<>();
        for (Edit<K, V> edit : edits) {
            Departure<K, V> departure = null;
            if (edit.before() != null) {
                departure = new Departure<>(edit.before(), edit.from(), edit.from() - departures.size());
                departures.add(departure);
            }
            if (edit.after() == null) {
                unpaired.put(edit.key(), departure);
            } else {
                arrivals.add(edit);
                origins.add(departure);
            }
        }
        // An entity stays if it is between the same shared ones, and in order with the others that stay.
        long[] candidates = new long[arrivals.size()];
        for (int i = 0; i < candidates.length; i++) {
            Edit<K, V> arrival = arrivals.get(i);
            Departure<K, V> origin = arrival.before() != null ? origins.get(i) : unpaired.get(arrival.key());
            origins.set(i, origin);
            candidates[i] = origin != null && origin.sharedAhead == arrival.to() - i ? origin.from : Rising.ABSENT;
            if (origin != null) {
                origin.returns = true;
            }
        }
        return list(departures, arrivals, origins, Rising.longest(candidates));
    }

    private static <K, V> List<Change<K, V>> list(
            List<Departure<K, V>> departures,
            List<Edit<K, V>> arrivals,
            List<Departure<K, V>> origins,
            BitSet staying) {
        List<Change<K, V>> changes = new ArrayList<>();
        for (Departure<K, V> gone : departures) {
            if (!gone.returns) {
                changes.add(new Change<>(gone.entry.key, gone.entry.value, null, gone.from, -1, false));
            }
        }
        for (int i = 0; i < arrivals.size(); i++) {
            Entry<K, V> now = requireNonNull(arrivals.get(i).after());
            int to = arrivals.get(i).to();
            Departure<K, V> origin = origins.get(i);
            if (origin == null) {
                changes.add(new Change<>(now.key, null, now.value, -1, to, false));
            } else if (!staying.get(i) || !Same.as(origin.entry.value, now.value)) {
                changes.add(new Change<>(
                        origin.entry.key, origin.entry.value, now.value, origin.from, to, !staying.get(i)));
            }
        }
        return Collections.unmodifiableList(changes);
    }

    private static <K, V> List<Change<K, V>> single(Edit<K, V> edit) {
        V before = edit.before() == null ? null : edit.before().value;
        V after = edit.after() == null ? null : edit.after().value;
        return before != null && Same.as(before, after)
                ? List.of()
                : List.of(new Change<>(edit.key(), before, after, edit.from(), edit.to(), false));
    }
}
