package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.tree.Entry;
import sluice.collection.internal.tree.KeyTrie;
import sluice.collection.internal.tree.Members;
import sluice.collection.internal.tree.OrderTree;
import sluice.collection.internal.tree.TreeEdits;
import sluice.store.internal.values.Models;
import sluice.store.internal.values.Same;

/**
 * An immutable collection of values with unique keys, in the order they were put. Usable on any thread.
 *
 * <p>An edit or a look-up takes O(log n). An edit returns a new version that shares structure with this one, or this
 * one if nothing changed; no version refers to another. Versions that share structure are compared in time that follows
 * their difference. Keys and values must be immutable and not null, and keys need a well-spread {@code hashCode}.
 *
 * @param <K> the key
 * @param <V> the entity
 */
public final class Entities<K, V> implements Iterable<V> {
    private final Function<? super V, ? extends K> keyOf;
    /** In a filtered collection, that of its source. */
    final KeyTrie byKey;
    /** Null if all that {@code byKey} holds is here. */
    final @Nullable Members<K, V> members;

    final OrderTree<K, V> inOrder;
    /** By label, except in the result of a sorting selector. */
    final Comparator<Entry<K, V>> order;

    private Entities(
            Function<? super V, ? extends K> keyOf,
            KeyTrie byKey,
            @Nullable Members<K, V> members,
            OrderTree<K, V> inOrder,
            Comparator<Entry<K, V>> order) {
        this.keyOf = keyOf;
        this.byKey = byKey;
        this.members = members;
        this.inOrder = inOrder;
        this.order = order;
    }

    /** Returns an empty collection whose entities have the keys that {@code keyOf} gives. */
    public static <K, V> Entities<K, V> keyedBy(Function<? super V, ? extends K> keyOf) {
        return new Entities<>(requireNonNull(keyOf, "keyOf"), KeyTrie.EMPTY, null, OrderTree.empty(), Entry.byLabel());
    }

    /** Returns a version with {@code entity} in the place of the one with its key, or else at the end. */
    public Entities<K, V> put(V entity) {
        K key = keyOf(entity);
        Entry<K, V> old = find(key);
        if (old != null && Same.as(old.value, entity)) {
            return this;
        }
        if (isEmpty()) {
            Models.check(entity);
        }
        if (!isLabelled()) {
            return Labels.afresh(this).put(entity);
        }
        if (old == null) {
            return Labels.insert(this, key, entity, size());
        }
        Entry<K, V> entry = new Entry<>(old.key, entity, old.label);
        return edited(byKey.put(entry), inOrder.replace(old, entry));
    }

    /** Returns a version with each entity {@link #put}, in order. */
    public Entities<K, V> putAll(Iterable<? extends V> entities) {
        if (isEmpty()) {
            Map<K, V> distinct = new LinkedHashMap<>();
            entities.forEach(entity -> distinct.put(keyOf(entity), entity));
            return replaceAll(distinct.values());
        }
        Entities<K, V> result = this;
        for (V entity : entities) {
            result = result.put(entity);
        }
        return result;
    }

    /**
     * Returns a version with {@code change} applied to the entity under {@code key}, if there is one.
     *
     * @throws IllegalArgumentException if that changes the key
     */
    public Entities<K, V> update(K key, UnaryOperator<V> change) {
        Entry<K, V> old = find(key);
        if (old == null) {
            return this;
        }
        V changed = change.apply(old.value);
        if (!keyOf(changed).equals(key)) {
            throw new IllegalArgumentException(
                    "update changed the key " + key + " to " + keyOf(changed) + ". Use remove and put for that.");
        }
        return put(changed);
    }

    /** Returns a version without the entity under {@code key}. */
    public Entities<K, V> remove(K key) {
        return swap(find(key), null);
    }

    /** Returns a version without the entities that match. It tests every entity. */
    public Entities<K, V> removeIf(Predicate<? super V> unwanted) {
        List<Entry<K, V>> leaving = entries();
        leaving.removeIf(entry -> !unwanted.test(entry.value));
        return swapAll(leaving, List.of());
    }

    /**
     * Returns a version in which the entity under {@code key}, if there is one, is at {@code index}.
     *
     * @throws IndexOutOfBoundsException if there is no such position
     */
    public Entities<K, V> move(K key, int index) {
        Entry<K, V> entry = find(key);
        if (entry == null || inOrder.get(Objects.checkIndex(index, size())) == entry) {
            return this;
        }
        return isLabelled()
                ? Labels.insert(swap(entry, null), key, entry.value, index)
                : Labels.afresh(this).move(key, index);
    }

    /**
     * Returns a version with exactly these entities, in their order, in O(n log n). Those equal to the ones already
     * here keep their instance, so a reload that changes little compares as cheaply as an edit.
     *
     * @throws IllegalArgumentException if two have one key
     */
    public Entities<K, V> replaceAll(Iterable<? extends V> entities) {
        return Replacement.of(isLabelled() ? this : Labels.afresh(this), entities);
    }

    /** Returns the entity under {@code key}. */
    public Optional<V> get(K key) {
        Entry<K, V> entry = find(key);
        return entry == null ? Optional.empty() : Optional.of(entry.value);
    }

    /**
     * Returns the entity at a position.
     *
     * @throws IndexOutOfBoundsException if there is none
     */
    public V at(int index) {
        return inOrder.get(Objects.checkIndex(index, size())).value;
    }

    /**
     * Returns the key of the entity at a position.
     *
     * @throws IndexOutOfBoundsException if there is none
     */
    public K keyAt(int index) {
        return inOrder.get(Objects.checkIndex(index, size())).key;
    }

    /** Returns the position of the entity under {@code key}, or -1. */
    public int indexOf(K key) {
        Entry<K, V> entry = find(key);
        return entry == null ? -1 : inOrder.indexOf(entry, order);
    }

    /** Returns whether there is an entity under {@code key}. */
    public boolean containsKey(K key) {
        return find(key) != null;
    }

    /** Returns the key that {@code entity} has or would have here. */
    public K keyOf(V entity) {
        K key = keyOf.apply(requireNonNull(entity, "An entity must not be null"));
        if (key == null) {
            throw new NullPointerException("The key of " + entity + " is null");
        }
        return key;
    }

    /** Returns the number of entities. */
    public int size() {
        return inOrder.size();
    }

    /** Returns whether there are none. */
    public boolean isEmpty() {
        return size() == 0;
    }

    /** Returns the entities as an unmodifiable list, without copying them. */
    public List<V> asList() {
        return new EntityList<>(this);
    }

    /** Returns the entities in order. */
    public Stream<V> stream() {
        return asList().stream();
    }

    @Override
    public Iterator<V> iterator() {
        return asList().iterator();
    }

    /**
     * Returns what turns {@code other} into this, whichever came first: the removals by old position, then the rest by
     * new position. An entity that only shifts because of others is not listed.
     */
    public List<Change<K, V>> changesFrom(Entities<K, V> other) {
        return Comparison.changes(other, this);
    }

    /**
     * How one entity differs between two versions. Immutable.
     *
     * @param key its key
     * @param before its old value, or null if it was added
     * @param after its new value, or null if it was removed
     * @param from its old position, or -1
     * @param to its new position, or -1
     * @param moved whether it is in both and changed its place among the others
     * @param <K> the key
     * @param <V> the entity
     */
    public record Change<K, V>(
            K key, @Nullable V before, @Nullable V after, int from, int to, boolean moved) {}

    /** Returns whether {@code other} has equal entities under equal keys in the same order. */
    @Override
    @SuppressWarnings("unchecked") // Comparing needs nothing but equals.
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof Entities<?, ?> that && Comparison.equal(this, (Entities<K, V>) that));
    }

    @Override
    public int hashCode() {
        return asList().hashCode();
    }

    /** Returns the first 20 entities and the number of the others. */
    @Override
    public String toString() {
        String more = size() > 20 ? ", and " + (size() - 20) + " more]" : "]";
        return stream().limit(20).map(String::valueOf).collect(Collectors.joining(", ", "[", more));
    }

    private boolean isLabelled() {
        return order == Entry.<K, V>byLabel();
    }

    @Nullable
    Entry<K, V> find(K key) {
        Entry<K, V> entry = byKey.find(key);
        return entry == null || members == null || members.include(entry) ? entry : null;
    }

    List<Entry<K, V>> entries() {
        List<Entry<K, V>> entries = new ArrayList<>(size());
        inOrder.forEach(entries::add);
        return entries;
    }

    /** Returns up to {@code count} entries, evenly spread. */
    List<Entry<K, V>> sample(int count) {
        int taken = Math.min(count, size());
        return IntStream.range(0, taken)
                .mapToObj(i -> inOrder.get((int) ((long) size() * i / taken)))
                .toList();
    }

    /** Returns a collection of these entries, which are in that order and have distinct keys. */
    Entities<K, V> with(List<Entry<K, V>> entries, Comparator<Entry<K, V>> newOrder) {
        return new Entities<>(keyOf, KeyTrie.of(entries), null, OrderTree.of(entries), newOrder);
    }

    /** Returns one without entities, in the same order. */
    Entities<K, V> none() {
        return new Entities<>(keyOf, KeyTrie.EMPTY, null, OrderTree.empty(), order);
    }

    /** Returns a collection of some of these entries, in the same order. */
    Entities<K, V> narrowedTo(OrderTree<K, V> some) {
        return some == inOrder ? this : new Entities<>(keyOf, byKey, new Members<>(some, order, members), some, order);
    }

    /** Returns a collection of all these entries in another order. */
    Entities<K, V> rearranged(OrderTree<K, V> all, Comparator<Entry<K, V>> newOrder) {
        return new Entities<>(keyOf, byKey, members, all, newOrder);
    }

    /** Takes one entry out and puts one in; if both are given, they have one key. */
    Entities<K, V> swap(@Nullable Entry<K, V> old, @Nullable Entry<K, V> entry) {
        if (old == null && entry == null) {
            return this;
        }
        KeyTrie trie = entry != null ? byKey.put(entry) : byKey.remove(requireNonNull(old));
        return edited(trie, new TreeEdits<>(order).swap(old, entry).applyTo(inOrder));
    }

    /** Takes entries out and puts others in. */
    Entities<K, V> swapAll(List<Entry<K, V>> leaving, List<Entry<K, V>> arriving) {
        if (leaving.size() == 1 && arriving.size() == 1 && leaving.get(0).key.equals(arriving.get(0).key)) {
            return swap(leaving.get(0), arriving.get(0));
        }
        KeyTrie trie = byKey;
        TreeEdits<K, V> edits = new TreeEdits<>(order);
        for (Entry<K, V> entry : leaving) {
            trie = trie.remove(entry);
            edits.swap(entry, null);
        }
        for (Entry<K, V> entry : arriving) {
            trie = trie.put(entry);
            edits.swap(null, entry);
        }
        return trie == byKey ? this : edited(trie, edits.applyTo(inOrder));
    }

    private Entities<K, V> edited(KeyTrie trie, OrderTree<K, V> tree) {
        // A sorted collection only ever loses entries here, and those are gone from the trie.
        return new Entities<>(
                keyOf, trie, members != null && isLabelled() ? new Members<>(tree, order, null) : members, tree, order);
    }
}
