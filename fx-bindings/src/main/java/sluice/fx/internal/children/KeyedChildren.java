package sluice.fx.internal.children;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javafx.collections.ObservableList;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.Entities.Change;
import sluice.fx.internal.scope.Switch;
import sluice.fx.internal.scope.Ties;
import sluice.store.Selector;

/** Keeps one child for each row in a list of JavaFX's, by key. FX thread only. */
public final class KeyedChildren<K, V, C> {
    private static final int MOST_STEPS = 64;

    /** How the children of one kind live. */
    public interface Kind<K, V, C> {
        C make(K key, V row);

        /** Returns what stands in for a child that could not be made, or null if nothing can. */
        default @Nullable C blank(K key) {
            return null;
        }

        /** Returns whether the child must be taken out and put in again for it. */
        default boolean update(C child, V row) {
            return false;
        }

        default void dispose(C child) {}

        /**
         * Puts the children in their places.
         *
         * @param leaving those that go or move
         * @param all those that the list is to hold, in order
         * @param plainly does it for a list that has no ways of its own
         */
        default void place(List<C> leaving, Supplier<List<C>> all, Runnable plainly) {
            plainly.run();
        }

        /** Wraps an update. */
        default void around(Runnable update) {
            update.run();
        }
    }

    private final Ties ties;
    private final ObservableList<C> target;
    private final Kind<K, V, C> kind;
    private final Map<K, C> children = new HashMap<>();
    private final Deque<Entities<K, V>> upcoming = new ArrayDeque<>();
    private @Nullable Entities<K, V> shown;

    public KeyedChildren(Ties ties, ObservableList<C> target, Kind<K, V, C> kind) {
        this.ties = ties;
        this.target = target;
        this.kind = kind;
    }

    /** Replaces what the list holds. The children are disposed of when the scope closes. */
    public void follow(Selector<Entities<K, V>> rows) {
        ties.onClose(() -> List.copyOf(children.values()).forEach(kind::dispose));
        new Switch<Entities<K, V>>(ties, this::show).to(rows);
    }

    public @Nullable C get(K key) {
        return children.get(key);
    }

    /** A version that arrives during an update, as from a child's dialog, waits. */
    private void show(Entities<K, V> version) {
        upcoming.add(version);
        if (upcoming.size() > 1) {
            return;
        }
        try {
            for (; !upcoming.isEmpty(); upcoming.remove()) {
                Entities<K, V> next = upcoming.element();
                kind.around(() -> apply(next));
            }
        } finally {
            upcoming.clear();
        }
    }

    private void apply(Entities<K, V> after) {
        Entities<K, V> before = shown;
        shown = after;
        if (before == null) {
            IntStream.range(0, after.size()).forEach(at -> make(after.keyAt(at), after.at(at)));
            kind.place(List.of(), () -> childrenOf(after), () -> target.setAll(childrenOf(after)));
            return;
        }
        List<C> leaving = new ArrayList<>();
        List<C> gone = new ArrayList<>();
        List<Change<K, V>> arriving = new ArrayList<>();
        for (Change<K, V> change : after.changesFrom(before)) {
            V row = change.after();
            C child = children.get(change.key());
            if (child == null) {
                if (row != null && make(change.key(), row)) {
                    arriving.add(change);
                }
            } else if (row == null) {
                leaving.add(child);
                gone.add(children.remove(change.key()));
            } else if (kind.update(child, row) || change.moved()) {
                leaving.add(child);
                arriving.add(change);
            }
        }
        gone.forEach(kind::dispose);
        if (leaving.isEmpty() && arriving.isEmpty()) {
            return;
        }
        kind.place(leaving, () -> childrenOf(after), () -> {
            if (leaving.size() + arriving.size() > MOST_STEPS) {
                target.setAll(childrenOf(after));
                return;
            }
            // By identity, since the user may have dragged tabs into another order.
            leaving.forEach(target::remove);
            arriving.forEach(change -> target.add(Math.min(change.to(), target.size()), children.get(change.key())));
        });
    }

    private List<C> childrenOf(Entities<K, V> rows) {
        return IntStream.range(0, rows.size())
                .mapToObj(at -> children.get(rows.keyAt(at)))
                .filter(Objects::nonNull)
                .toList();
    }

    private boolean make(K key, V row) {
        try {
            children.put(key, requireNonNull(kind.make(key, row), "The function gave null"));
        } catch (RuntimeException failure) {
            C blank = kind.blank(key);
            if (blank != null) {
                children.put(key, blank);
            }
            ties.store.report(
                    new IllegalStateException("Making the child for key " + key + " threw: " + failure, failure));
        }
        return children.containsKey(key);
    }
}
