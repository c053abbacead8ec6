package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities.Change;

/** Compares two versions by the entries that they do not share. */
final class Comparison {
    private Comparison() {}

    static final class Pair<K, V> {
        final @Nullable Entry<K, V> before;
        final @Nullable Entry<K, V> after;
        int from = -1;
        int to = -1;
        int unchangedAhead;

        Pair(@Nullable Entry<K, V> before, @Nullable Entry<K, V> after) {
            this.before = before;
            this.after = after;
        }

        Change<K, V> change(boolean moved) {
            K key = before != null ? before.key : requireNonNull(after).key;
            return new Change<>(
                    key, before == null ? null : before.value, after == null ? null : after.value, from, to, moved);
        }

        boolean isEdit() {
            return before == null || after == null || !before.value.equals(after.value);
        }
    }

    /** Whether so many edits cost more than one pass over everything. */
    static boolean isLarge(int edits, int size) {
        return edits > 16 + size / 8;
    }

    static <K, V> List<Pair<K, V>> unshared(Entities<K, V> before, Entities<K, V> after) {
        List<Pair<K, V>> pairs = new ArrayList<>(2);
        KeyTrie.<K, V>compare(before.byKey, after.byKey, (old, now) -> pairs.add(new Pair<>(old, now)));
        return pairs;
    }

    static <K, V> boolean equal(Entities<K, V> a, Entities<K, V> b) {
        return a.size() == b.size()
                && KeyTrie.<K, V>compare(a.byKey, b.byKey, (x, y) -> x != null && y != null && x.value.equals(y.value))
                && (a.order == b.order ? changes(a, b).isEmpty() : a.asList().equals(b.asList()));
    }

    static <K, V> List<Change<K, V>> changes(Entities<K, V> before, Entities<K, V> after) {
        List<Pair<K, V>> pairs = before.order == after.order ? unshared(before, after) : all(before, after);
        if (pairs.size() == 1) {
            return single(pairs.get(0), before, after);
        }
        List<Pair<K, V>> olds = placed(pairs, before, pair -> pair.before, (pair, index) -> pair.from = index);
        List<Pair<K, V>> news = placed(pairs, after, pair -> pair.after, (pair, index) -> pair.to = index);
        List<Change<K, V>> changes = new ArrayList<>();
        for (int i = 0; i < olds.size(); i++) {
            Pair<K, V> pair = olds.get(i);
            pair.unchangedAhead = pair.from - i;
            if (pair.after == null) {
                changes.add(pair.change(false));
            }
        }
        // An entity stays if it is between the same unchanged ones, and in order with the others that stay.
        long[] candidates = new long[news.size()];
        for (int i = 0; i < candidates.length; i++) {
            Pair<K, V> pair = news.get(i);
            candidates[i] = pair.before != null && pair.unchangedAhead == pair.to - i ? pair.from : Rising.ABSENT;
        }
        BitSet staying = Rising.longest(candidates);
        for (int i = 0; i < candidates.length; i++) {
            Pair<K, V> pair = news.get(i);
            if (!staying.get(i) || pair.isEdit()) {
                changes.add(pair.change(pair.before != null && !staying.get(i)));
            }
        }
        return Collections.unmodifiableList(changes);
    }

    private static <K, V> List<Change<K, V>> single(Pair<K, V> pair, Entities<K, V> before, Entities<K, V> after) {
        if (pair.after != null) {
            pair.to = after.inOrder.indexOf(pair.after, after.order);
        }
        if (pair.before != null) {
            boolean inPlace = pair.after != null && after.order.compare(pair.before, pair.after) == 0;
            pair.from = inPlace ? pair.to : before.inOrder.indexOf(pair.before, before.order);
        }
        boolean moved = pair.from >= 0 && pair.to >= 0 && pair.from != pair.to;
        return moved || pair.isEdit() ? List.of(pair.change(moved)) : List.of();
    }

    /** Under two different orders, even a shared entry may have moved. */
    private static <K, V> List<Pair<K, V>> all(Entities<K, V> before, Entities<K, V> after) {
        List<Pair<K, V>> pairs = new ArrayList<>();
        before.inOrder.forEach(old -> pairs.add(new Pair<>(old, after.byKey.find(old.key))));
        after.inOrder.forEach(now -> {
            if (before.byKey.find(now.key) == null) {
                pairs.add(new Pair<>(null, now));
            }
        });
        return pairs;
    }

    /** Notes the position of each pair that has an entry in {@code version}, and returns those pairs in order. */
    private static <K, V> List<Pair<K, V>> placed(
            List<Pair<K, V>> pairs,
            Entities<K, V> version,
            Function<Pair<K, V>, @Nullable Entry<K, V>> side,
            ObjIntConsumer<Pair<K, V>> note) {
        IdentityHashMap<Entry<K, V>, Pair<K, V>> present = new IdentityHashMap<>(pairs.size());
        for (Pair<K, V> pair : pairs) {
            Entry<K, V> entry = side.apply(pair);
            if (entry != null) {
                present.put(entry, pair);
            }
        }
        List<Pair<K, V>> placed = new ArrayList<>(present.size());
        if (isLarge(present.size(), version.size())) {
            List<Entry<K, V>> entries = version.entries();
            for (int i = 0; i < entries.size(); i++) {
                Pair<K, V> pair = present.get(entries.get(i));
                if (pair != null) {
                    note.accept(pair, i);
                    placed.add(pair);
                }
            }
        } else {
            Map<Integer, Pair<K, V>> byIndex = new TreeMap<>();
            present.forEach((entry, pair) -> byIndex.put(version.inOrder.indexOf(entry, version.order), pair));
            byIndex.forEach((index, pair) -> note.accept(pair, index));
            placed.addAll(byIndex.values());
        }
        return placed;
    }
}
