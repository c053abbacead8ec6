package sluice.collection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.tree.Entry;
import sluice.collection.internal.tree.Mapped;
import sluice.store.internal.background.Cancellation;

/**
 * Entities by group. Each group has a trie of its own: were it to borrow the source's, every group would keep the
 * version alive in which it last changed.
 *
 * @param groups those that have entities, in the order of their first ones
 * @param none what any other group holds
 */
record Grouped<G, K, V>(Entities<G, Map.Entry<G, Entities<K, V>>> groups, Entities<K, V> none) {
    /** Returns one without entities, for a source in this order. */
    static <G, K, V> Grouped<G, K, V> noneOf(Entities<K, V> source) {
        Entities<G, Map.Entry<G, Entities<K, V>>> groups = Entities.keyedBy(Map.Entry::getKey);
        return new Grouped<>(groups.with(List.of(), Mapped.orderLike(source.order)), source.none());
    }

    Entities<K, V> get(G group) {
        Entry<G, Map.Entry<G, Entities<K, V>>> found = groups.find(group);
        return found == null ? none : found.value.getValue();
    }

    /** Returns the groups of a source, without the entities whose group is null. */
    Grouped<G, K, V> rebuilt(Entities<K, V> source, Function<? super V, ? extends @Nullable G> groupOf) {
        Map<G, List<Entry<K, V>>> members = new LinkedHashMap<>();
        source.inOrder.forEach(entry -> add(members, entry, groupOf));
        Comparator<Entry<G, Map.Entry<G, Entities<K, V>>>> order =
                none.order == source.order ? groups.order : Mapped.orderLike(source.order);
        List<Entry<G, Map.Entry<G, Entities<K, V>>>> entries = new ArrayList<>(members.size());
        members.forEach((group, its) -> {
            Cancellation.check();
            entries.add(entryOf(group, source.with(its, source.order), order));
        });
        return new Grouped<>(groups.with(entries, order), source.none());
    }

    Grouped<G, K, V> edited(List<Edit<K, V>> edits, Function<? super V, ? extends @Nullable G> groupOf) {
        Map<G, List<Entry<K, V>>> leaving = new LinkedHashMap<>();
        Map<G, List<Entry<K, V>>> arriving = new LinkedHashMap<>();
        for (Edit<K, V> edit : edits) {
            add(leaving, edit.before(), groupOf);
            add(arriving, edit.after(), groupOf);
        }
        leaving.keySet().forEach(group -> arriving.putIfAbsent(group, List.of()));
        List<Entry<G, Map.Entry<G, Entities<K, V>>>> oldGroups = new ArrayList<>(2);
        List<Entry<G, Map.Entry<G, Entities<K, V>>>> newGroups = new ArrayList<>(2);
        arriving.forEach((group, entries) -> {
            Entry<G, Map.Entry<G, Entities<K, V>>> old = groups.find(group);
            Entities<K, V> rows = get(group).swapAll(leaving.getOrDefault(group, List.of()), entries);
            if (old != null) {
                oldGroups.add(old);
            }
            if (!rows.isEmpty()) {
                newGroups.add(entryOf(group, rows, groups.order));
            }
        });
        return new Grouped<>(groups.swapAll(oldGroups, newGroups), none);
    }

    private void add(
            Map<G, List<Entry<K, V>>> byGroup,
            @Nullable Entry<K, V> entry,
            Function<? super V, ? extends @Nullable G> groupOf) {
        G group = entry == null ? null : groupOf.apply(entry.value);
        if (group != null) {
            byGroup.computeIfAbsent(group, unused -> new ArrayList<>(2)).add(entry);
        }
    }

    private Entry<G, Map.Entry<G, Entities<K, V>>> entryOf(
            G group, Entities<K, V> rows, Comparator<Entry<G, Map.Entry<G, Entities<K, V>>>> order) {
        return Mapped.entry(group, Map.entry(group, rows), rows.inOrder.get(0), order);
    }
}
