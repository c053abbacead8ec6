package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.tree.Cursor;
import sluice.collection.internal.tree.Entry;
import sluice.collection.internal.tree.OrderTree;

/**
 * An entry that only one of two versions has, with its position there, or two such entries with one key in one place.
 * An entity that moves is two edits.
 */
record Edit<K, V>(
        @Nullable Entry<K, V> before, int from, @Nullable Entry<K, V> after, int to) {
    K key() {
        return before != null ? before.key : requireNonNull(after).key;
    }

    /** Returns the edits in order, or null if the versions are in different orders or there are too many. */
    static <K, V> @Nullable List<Edit<K, V>> between(Entities<K, V> before, Entities<K, V> after, int most) {
        if (before.order != after.order || Math.abs(before.size() - after.size()) > most) {
            return null;
        }
        List<Edit<K, V>> edits = new ArrayList<>(2);
        return forEach(before, after, edit -> edits.add(edit) && edits.size() <= most) ? edits : null;
    }

    /**
     * Reports edits until the visitor returns false, and returns whether it never did. Under two different orders, all
     * entries after the first difference are reported.
     */
    static <K, V> boolean forEach(Entities<K, V> before, Entities<K, V> after, Predicate<Edit<K, V>> visitor) {
        if (before.inOrder.isAlignedWith(after.inOrder)) {
            return forEachReplaced(before.inOrder, after.inOrder, 0, visitor);
        }
        Comparator<Entry<K, V>> order = before.order == after.order ? after.order : null;
        Cursor<K, V> old = new Cursor<>(before.inOrder, 0);
        Cursor<K, V> now = new Cursor<>(after.inOrder, 0);
        old.skipSharedWith(now);
        while (!old.isAtEnd() || !now.isAtEnd()) {
            int side = old.isAtEnd() ? 1 : now.isAtEnd() ? -1 : firstOf(old, now, order);
            int from = side <= 0 ? old.index() : -1;
            int to = side >= 0 ? now.index() : -1;
            if (!visitor.test(new Edit<>(side <= 0 ? old.take() : null, from, side >= 0 ? now.take() : null, to))) {
                return false;
            }
            if (order != null) {
                old.skipSharedWith(now);
            }
        }
        return true;
    }

    private static <K, V> boolean forEachReplaced(
            OrderTree<K, V> before, OrderTree<K, V> after, int start, Predicate<Edit<K, V>> visitor) {
        Object[] olds = before.items;
        Object[] news = after.items;
        for (int at = 0; at < olds.length; at++) {
            if (olds[at] != news[at]) {
                int index = start + before.entriesBefore(at);
                boolean goOn = before.height == 0
                        ? visitor.test(new Edit<>(before.entry(at), index, after.entry(at), index))
                        : forEachReplaced(before.child(at), after.child(at), index, visitor);
                if (!goOn) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Reports at least every key under which the two differ. */
    static <K, V> void forEachKey(Entities<K, V> before, Entities<K, V> after, Consumer<K> changed) {
        forEach(before, after, edit -> {
            changed.accept(edit.key());
            return true;
        });
    }

    /** Returns -1 to take the old entry, 1 to take the new one, and 0 to take both. */
    private static <K, V> int firstOf(Cursor<K, V> olds, Cursor<K, V> news, @Nullable Comparator<Entry<K, V>> order) {
        // Where one of the two is shared, the values need not be fetched.
        if (order != null && olds.isOneBefore(news)) {
            return -1;
        }
        if (order != null && news.isOneBefore(olds)) {
            return 1;
        }
        Entry<K, V> old = olds.entry();
        Entry<K, V> now = news.entry();
        if (old.hasKey(now.key, now.hash)) {
            return 0;
        }
        return order == null || order.compare(old, now) <= 0 ? -1 : 1;
    }
}
