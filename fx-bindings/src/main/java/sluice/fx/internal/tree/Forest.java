package sluice.fx.internal.tree;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.collections.ObservableList;
import javafx.scene.control.TreeItem;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.Entities.Change;
import sluice.store.internal.values.Same;

/**
 * Rows with a parent key as tree items under one hidden root. A row whose parent is missing, or that closes a cycle,
 * stands at the top until that ends. FX thread only.
 */
final class Forest<K, V> {
    private static final int MOST_INSERTIONS = 16;

    final TreeItem<V> root = new TreeItem<>();
    private final Function<? super V, ? extends @Nullable K> parentOf;
    private final BiFunction<K, V, Branch<K, V>> make;
    private final Consumer<RuntimeException> onCycle;
    private final Map<K, Branch<K, V>> branches = new HashMap<>();
    private final Map<K, Set<K>> orphansByMissingParent = new HashMap<>();
    private final Set<K> closingCycles = new HashSet<>();
    private Entities<K, V> rows;
    private @Nullable Comparator<TreeItem<V>> headerOrder;

    Forest(
            Entities<K, V> none,
            Function<? super V, ? extends @Nullable K> parentOf,
            BiFunction<K, V, Branch<K, V>> make,
            Consumer<RuntimeException> onCycle) {
        this.rows = none;
        this.parentOf = parentOf;
        this.make = make;
        this.onCycle = onCycle;
        root.setExpanded(true);
        // A tree view's own commit handler puts the new value into the item, whatever the state has made of it.
        root.addEventHandler(TreeItem.<V>valueChangedEvent(), event -> {
            TreeItem<V> item = event.getTreeItem();
            if (item != root && rowUnlike(item).isPresent()) {
                Platform.runLater(() -> rowUnlike(item).ifPresent(item::setValue));
            }
        });
    }

    Entities<K, V> rows() {
        return rows;
    }

    @Nullable
    Branch<K, V> get(K key) {
        return branches.get(key);
    }

    Collection<Branch<K, V>> all() {
        return branches.values();
    }

    /** Returns whether a change may take an item to another place, and is not just a new value. */
    boolean displaces(Change<K, V> change) {
        V before = change.before();
        V after = change.after();
        return before == null
                || after == null
                || change.moved()
                || !Objects.equals(parentOf.apply(before), parentOf.apply(after))
                || (headerOrder != null && headerOrder.compare(new TreeItem<>(before), new TreeItem<>(after)) != 0);
    }

    void apply(Entities<K, V> after, List<Change<K, V>> changes) {
        rows = after;
        Set<Branch<K, V>> loose = new LinkedHashSet<>();
        Set<K> toPlace = new LinkedHashSet<>();
        for (Change<K, V> change : changes) {
            K key = change.key();
            V row = change.after();
            Branch<K, V> branch = branches.get(key);
            if (branch == null) {
                branches.put(key, make.apply(key, requireNonNull(row)));
                toPlace.add(key);
                toPlace.addAll(requireNonNullElse(orphansByMissingParent.remove(key), Set.of()));
                continue;
            }
            if (displaces(change)) {
                forgetAsOrphan(key, requireNonNull(change.before()));
                loose.add(branch);
                toPlace.add(key);
            }
            if (row == null) {
                branches.remove(key);
                branch.getChildren().forEach(child -> toPlace.add(keyOf(child)));
            } else if (!Same.as(row, branch.getValue())) {
                branch.setValue(row);
            }
        }
        if (!toPlace.isEmpty()) {
            toPlace.addAll(closingCycles);
            toPlace.removeIf(key -> !branches.containsKey(key));
            toPlace.forEach(key -> loose.add(branches.get(key)));
            takeOut(loose);
            place(toPlace);
        }
    }

    private Optional<V> rowUnlike(TreeItem<V> item) {
        return rows.get(keyOf(item)).filter(row -> !Same.as(row, item.getValue()));
    }

    /** Returns the rows from under which others have gone or moved away. */
    List<Branch<K, V>> parentsLeftBy(List<Change<K, V>> changes) {
        return changes.stream()
                .map(Change::before)
                .filter(Objects::nonNull)
                .<K>map(parentOf)
                .distinct()
                .map(branches::get)
                .filter(Objects::nonNull)
                .toList();
    }

    @SuppressWarnings("unchecked") // All items but the root are branches.
    K keyOf(TreeItem<V> item) {
        return ((Branch<K, V>) item).key;
    }

    private void forgetAsOrphan(K key, V row) {
        K parent = parentOf.apply(row);
        if (parent != null) {
            orphansByMissingParent.computeIfPresent(
                    parent, (same, keys) -> keys.remove(key) && keys.isEmpty() ? null : keys);
        }
    }

    private void takeOut(Set<Branch<K, V>> loose) {
        Set<TreeItem<V>> parents = new LinkedHashSet<>();
        loose.stream().map(TreeItem::getParent).filter(Objects::nonNull).forEach(parents::add);
        parents.forEach(parent -> parent.getChildren().removeAll(loose));
    }

    private void place(Set<K> keys) {
        Set<K> reported = Set.copyOf(closingCycles);
        closingCycles.clear();
        Set<K> leadingToTheTop = new HashSet<>();
        keys.forEach(key -> findCycle(key, keys, leadingToTheTop, reported));
        Map<TreeItem<V>, List<TreeItem<V>>> arrivals = new LinkedHashMap<>();
        for (K key : keys) {
            K parentKey = parentKeyOf(key);
            Branch<K, V> parent = parentKey == null ? null : branches.get(parentKey);
            if (parentKey != null && parent == null) {
                orphansByMissingParent
                        .computeIfAbsent(parentKey, unused -> new HashSet<>())
                        .add(key);
            }
            arrivals.computeIfAbsent(parent == null ? root : parent, unused -> new ArrayList<>())
                    .add(branches.get(key));
        }
        // The top last, so that what is built beneath it meanwhile is told to no control.
        List<TreeItem<V>> atTheTop = arrivals.remove(root);
        arrivals.forEach(this::insert);
        if (atTheTop != null) {
            insert(root, atTheTop);
        }
    }

    private @Nullable K parentKeyOf(K key) {
        Branch<K, V> branch = closingCycles.contains(key) ? null : branches.get(key);
        return branch == null ? null : parentOf.apply(branch.getValue());
    }

    private void findCycle(K start, Set<K> beingPlaced, Set<K> leadingToTheTop, Set<K> reported) {
        Set<K> path = new LinkedHashSet<>();
        K key = start;
        while (key != null && !leadingToTheTop.contains(key) && path.add(key)) {
            key = parentKeyOf(key);
        }
        K again = key;
        if (again != null && !leadingToTheTop.contains(again)) {
            List<K> cycle = path.stream().dropWhile(on -> !on.equals(again)).toList();
            Optional<K> known = cycle.stream().filter(reported::contains).findFirst();
            closingCycles.add(known.orElseGet(() ->
                    cycle.stream().filter(beingPlaced::contains).findFirst().orElseThrow()));
            if (known.isEmpty()) {
                String keys = cycle.stream().limit(20).map(String::valueOf).collect(Collectors.joining(" -> "));
                onCycle.accept(new IllegalArgumentException(
                        "The parents of these keys form a cycle: " + keys + " -> " + again));
            }
        }
        leadingToTheTop.addAll(path);
    }

    private Comparator<TreeItem<V>> order() {
        Comparator<TreeItem<V>> asGiven = Comparator.comparingInt(item -> rows.indexOf(keyOf(item)));
        return headerOrder == null ? asGiven : headerOrder.thenComparing(asGiven);
    }

    private void insert(TreeItem<V> parent, List<TreeItem<V>> arrivals) {
        ObservableList<TreeItem<V>> siblings = parent.getChildren();
        Comparator<TreeItem<V>> order = order();
        if (arrivals.size() > MOST_INSERTIONS) {
            siblings.setAll(Stream.concat(siblings.stream(), arrivals.stream())
                    .sorted(order)
                    .toList());
        } else {
            arrivals.forEach(item -> siblings.add(-Collections.binarySearch(siblings, item, order) - 1, item));
        }
    }

    void sortBy(@Nullable Comparator<TreeItem<V>> header) {
        headerOrder = header;
        Comparator<TreeItem<V>> order = order();
        Stream.concat(Stream.of(root), branches.values().stream())
                .map(TreeItem::getChildren)
                .filter(siblings -> siblings.size() > 1)
                .forEach(siblings ->
                        siblings.setAll(siblings.stream().sorted(order).toList()));
    }
}
