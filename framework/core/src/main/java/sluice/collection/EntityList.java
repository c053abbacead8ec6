package sluice.collection;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities.Change;
import sluice.collection.internal.Version;
import sluice.collection.internal.tree.Cursor;
import sluice.collection.internal.tree.Entry;
import sluice.store.internal.values.Same;

/** One version of a collection as a list, and as the bindings compare it. */
final class EntityList<K, V> extends AbstractList<V> implements Version<K, V> {
    private static final int SAMPLE = 16;

    private final Entities<K, V> entities;

    EntityList(Entities<K, V> entities) {
        this.entities = entities;
    }

    @Override
    public V get(int index) {
        return entities.at(index);
    }

    @Override
    public int size() {
        return entities.size();
    }

    @Override
    public Iterator<V> iterator() {
        Cursor<K, V> cursor = new Cursor<>(entities.inOrder, 0);
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return !cursor.isAtEnd();
            }

            @Override
            public V next() {
                if (cursor.isAtEnd()) {
                    throw new NoSuchElementException();
                }
                return cursor.take().value;
            }
        };
    }

    @Override
    public @Nullable List<Change<K, V>> changesFrom(Entities<K, V> before, int mostEntries, int mostPlaces) {
        boolean isShort = before.size() + size() <= mostEntries;
        if (!isShort && (before.order != entities.order || Math.abs(before.size() - size()) > mostEntries)) {
            return null;
        }
        List<Edit<K, V>> edits = new ArrayList<>(2);
        int[] places = {0};
        boolean complete = Edit.forEach(before, entities, edit -> {
            if (edits.isEmpty() || !adjoin(edits.get(edits.size() - 1), edit)) {
                places[0]++;
            }
            return edits.add(edit) && edits.size() <= mostEntries && (isShort || places[0] <= mostPlaces);
        });
        return complete ? Comparison.changes(edits) : null;
    }

    private static boolean adjoin(Edit<?, ?> first, Edit<?, ?> second) {
        return (first.from() >= 0 && second.from() == first.from() + 1)
                || (first.to() >= 0 && second.to() == first.to() + 1);
    }

    @Override
    public int soleRunFrom(Entities<K, V> before) {
        Cursor<K, V> old = new Cursor<>(before.inOrder, 0);
        Cursor<K, V> now = new Cursor<>(entities.inOrder, 0);
        old.skipSharedWith(now);
        int start = old.index();
        int growth = size() - before.size();
        old = new Cursor<>(before.inOrder, start + Math.max(0, -growth));
        now = new Cursor<>(entities.inOrder, start + Math.max(0, growth));
        old.skipSharedWith(now);
        return old.isAtEnd() && now.isAtEnd() ? start : -1;
    }

    @Override
    public boolean isCopyOf(Entities<K, V> before) {
        Entities<K, V> shorter = size() < before.size() ? entities : before;
        Entities<K, V> longer = shorter == before ? entities : before;
        int copies = 0;
        for (Entry<K, V> entry : shorter.sample(SAMPLE)) {
            Entry<K, V> other = longer.find(entry.key);
            copies += other != null && other != entry && Same.as(other.value, entry.value) ? 1 : 0;
        }
        return copies > SAMPLE / 2;
    }

    @Override
    public boolean keepsPlaceOf(K key, Entities<K, V> before) {
        Entry<K, V> old = before.find(key);
        Entry<K, V> now = before.order == entities.order ? entities.find(key) : null;
        return old != null && now != null && entities.order.compare(old, now) == 0;
    }
}
