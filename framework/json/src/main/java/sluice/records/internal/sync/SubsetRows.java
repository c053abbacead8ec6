package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncState;
import sluice.async.Network;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.collection.internal.Version;
import sluice.query.Page;
import sluice.query.Pages;
import sluice.records.internal.model.Ids;
import sluice.records.internal.table.Table;
import sluice.store.Selector;

/** The selectors of one argument of a subset. Immutable. */
public final class SubsetRows<A, K, V> {
    /** After more changes than that, beginning again costs less. */
    private static final int MANY = 1000;

    /** Not a record, since comparing its parts again would be waste. */
    private final class Input {
        final Index index;
        final Table<K, V> table;
        final Ids<K, V> ids;

        Input(Index index, Table<K, V> table, Ids<K, V> ids) {
            this.index = index;
            this.table = table;
            this.ids = ids;
        }
    }

    private final class Index {
        final Set<K> listed = new LinkedHashSet<>();
        final Set<K> unmatched = new HashSet<>();
        long since = Long.MAX_VALUE;

        /** Null if no page follows. */
        @Nullable
        V edge;

        Index(Optional<Pages<Listed<K, V>>> pages) {
            for (Listed<K, V> page : pages.map(Pages::items).orElse(List.of())) {
                listed.addAll(page.keys());
                unmatched.addAll(page.unmatched());
                since = Math.min(since, page.since());
                edge = pages.orElseThrow().hasMore() && page.edge() != null ? page.edge() : edge;
            }
        }
    }

    private final SubsetWiring<A, K, V> subset;
    private final Wiring<K, V> wiring;
    private final A argument;
    private final @Nullable Comparator<? super V> order;

    public SubsetRows(SubsetWiring<A, K, V> subset, A argument) {
        this.subset = subset;
        this.wiring = subset.table;
        this.argument = requireNonNull(argument, "The argument of a subset is null. Use None.NONE if it needs none.");
        this.order = subset.model.order == null ? null : subset.model.order.apply(argument);
    }

    public Selector<Boolean> isIncomplete() {
        return Selector.combine(
                subset.query.state(argument),
                Network.online(),
                (state, online) -> !online || state.error().isPresent());
    }

    public Selector<AsyncState<Pages<K>>> status() {
        return Selector.combine(
                subset.query.state(argument),
                wiring.ids(),
                (state, ids) -> new AsyncState<>(
                        state.status(),
                        state.data().map(pages -> keysOf(pages, ids)),
                        state.error(),
                        state.attempt(),
                        state.progress(),
                        state.updatedAt()));
    }

    private Pages<K> keysOf(Pages<Listed<K, V>> pages, Ids<K, V> ids) {
        return new Pages<>(
                pages.pages().stream()
                        .map(page -> new Page<>(
                                page.items().get(0).keys().stream()
                                        .map(ids::localKey)
                                        .toList(),
                                page.hasMore(),
                                page.nextCursor()))
                        .toList(),
                pages.hasMore());
    }

    public Selector<Entities<K, V>> rows() {
        Selector<Optional<Pages<Listed<K, V>>>> pages =
                subset.query.observe(argument).map(AsyncState::data);
        Selector<Entities<K, V>> listed =
                sorted(EntitySelector.of(Selector.combine(pages.map(Index::new), wiring.slice, wiring.ids(), Input::new)
                        .mapIncrementally(input -> built(input, wiring.model.noRows), this::repaired)));
        if (subset.model.matches == null) {
            return listed;
        }
        Selector<Entities<K, V>> atHand = sorted(wiring.shown.where(this::matches));
        return Selector.combine(pages, isIncomplete(), (known, incomplete) -> incomplete || known.isEmpty())
                .flatMap(isLocal -> isLocal ? atHand : listed);
    }

    private Selector<Entities<K, V>> sorted(EntitySelector<K, V> rows) {
        return order == null ? rows : rows.sortedBy(order);
    }

    private boolean matches(V row) {
        return requireNonNull(subset.model.matches).test(argument, row);
    }

    /** The server's word counts for a row, unless that has changed since. */
    private boolean belongs(V row, Input input) {
        Index index = input.index;
        K key = wiring.model.keyOf(row);
        K serverKey = input.ids.serverKey(key);
        boolean isListed = index.listed.contains(serverKey);
        if (subset.model.matches == null) {
            return isListed;
        }
        if (isListed) {
            return index.unmatched.contains(serverKey) || matches(row);
        }
        return (input.table.overlays().containsKey(key)
                        || input.table
                                .marks()
                                .get(serverKey)
                                .filter(mark -> mark.stamp() > index.since)
                                .isPresent())
                && matches(row)
                && (order == null || index.edge == null || order.compare(row, input.ids.toLocal(index.edge)) <= 0);
    }

    private Entities<K, V> built(Input input, Entities<K, V> earlier) {
        Set<K> keys = new LinkedHashSet<>();
        input.index.listed.forEach(key -> keys.add(input.ids.localKey(key)));
        if (subset.model.matches != null) {
            input.table.marks().stream()
                    .filter(mark -> mark.stamp() > input.index.since)
                    .forEach(mark -> keys.add(input.ids.localKey(mark.key())));
            input.table.overlays().forEach(overlay -> keys.add(overlay.key()));
        }
        return earlier.replaceAll(keys.stream()
                .flatMap(key -> input.table.shown().get(key).stream())
                .filter(row -> belongs(row, input))
                .toList());
    }

    private Entities<K, V> repaired(Input before, Entities<K, V> earlier, Input now) {
        List<Entities.Change<K, V>> changes = before.index != now.index
                ? null
                : Version.of(now.table.shown()).changesFrom(before.table.shown(), MANY, MANY);
        if (changes == null) {
            return built(now, earlier);
        }
        Entities<K, V> rows = earlier;
        for (Entities.Change<K, V> change : changes) {
            V row = change.after();
            if (row == null || !belongs(row, now)) {
                rows = rows.remove(change.key());
            } else if (rows.containsKey(change.key()) || !now.index.listed.contains(now.ids.serverKey(change.key()))) {
                rows = rows.put(row);
            } else {
                return built(now, earlier); // It goes back to its place.
            }
        }
        return rows;
    }
}
