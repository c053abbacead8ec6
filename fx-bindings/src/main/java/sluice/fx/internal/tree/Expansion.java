package sluice.fx.internal.tree;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.HeldInput;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.internal.Lifecycle;

/** Which keys of a tree are expanded, with or without the state, and the loading of their children. FX thread only. */
public final class Expansion<K, V> {
    private final Ties ties;
    private final Function<K, @Nullable Branch<K, V>> branchOf;
    private final Consumer<Runnable> restructure;
    private final Runnable onExpandedByUser;
    private final Set<K> expanded = new LinkedHashSet<>();
    private final NextInput byUser = new NextInput(this::commit);
    private @Nullable Selector<Set<K>> selector;
    private @Nullable Function<Set<K>, ? extends Action> toAction;
    private Predicate<? super V> hasChildren = row -> false;
    private @Nullable Function<? super K, ? extends Action> load;
    private boolean writing;

    Expansion(
            Ties ties,
            Function<K, @Nullable Branch<K, V>> branchOf,
            Consumer<Runnable> restructure,
            Runnable onExpandedByUser) {
        this.ties = ties;
        this.branchOf = branchOf;
        this.restructure = restructure;
        this.onExpandedByUser = onExpandedByUser;
        ties.add(new HeldInput(ties, byUser::runNow, this::forget));
    }

    /** What one user has opened is not loaded for the next. */
    private void forget() {
        byUser.cancel();
        if (selector == null) {
            Lifecycle.of(ties.store).whenSettled(() -> expanded.removeIf(key -> branchOf.apply(key) == null));
        }
    }

    Branch<K, V> newBranch(K key, V row) {
        Branch<K, V> branch = new Branch<>(key, row, value -> hasChildren.test(value));
        branch.setExpanded(expanded.contains(key));
        branch.expandedProperty().addListener((property, was, is) -> changed(branch, is));
        if (branch.isExpanded()) {
            ties.store.execute(() -> loadIfEmpty(branch));
        }
        return branch;
    }

    private void changed(Branch<K, V> branch, boolean isExpanded) {
        if (!writing) {
            if (isExpanded) {
                expanded.add(branch.key);
                onExpandedByUser.run();
            } else {
                expanded.remove(branch.key);
            }
            byUser.request();
        }
        loadIfEmpty(branch);
    }

    /** Loads those again that stand open and have lost their children, as by a refresh of the top level. */
    void reload(List<Branch<K, V>> parents) {
        if (load != null && !parents.isEmpty()) {
            Lifecycle.of(ties.store)
                    .whenSettled(() -> parents.stream()
                            .filter(parent -> branchOf.apply(parent.key) == parent)
                            .forEach(this::loadIfEmpty));
        }
    }

    private void loadIfEmpty(Branch<K, V> branch) {
        if (load != null
                && branch.isExpanded()
                && branch.getChildren().isEmpty()
                && !branch.isLeaf()
                && !ties.isClosed()) {
            ties.dispatchQuietly(load.apply(branch.key));
        }
    }

    public void loadBy(Predicate<? super V> mayHaveChildren, Function<? super K, ? extends Action> toLoad) {
        hasChildren = requireNonNull(mayHaveChildren, "hasChildren");
        load = requireNonNull(toLoad, "load");
        List.copyOf(expanded).stream().map(branchOf).filter(Objects::nonNull).forEach(this::loadIfEmpty);
    }

    public void bind(Selector<Set<K>> keys, Function<Set<K>, ? extends Action> action) {
        if (selector != null) {
            throw new IllegalStateException("The expansion is already bound");
        }
        toAction = requireNonNull(action, "toAction");
        ties.add(Follower.of(ties, keys, now -> show()));
        selector = keys;

        show();
    }

    private void commit() {
        if (selector != null
                && toAction != null
                && !ties.isClosed()
                && !expanded.equals(ties.store.shown().get(selector))) {
            ties.dispatchQuietly(toAction.apply(Collections.unmodifiableSet(new LinkedHashSet<>(expanded))));
            ties.store.execute(this::show);
        }
    }

    private void show() {
        byUser.cancel();
        Set<K> wanted = ties.store.shown().get(requireNonNull(selector));
        List<Branch<K, V>> wrong = Stream.concat(
                        expanded.stream().filter(key -> !wanted.contains(key)),
                        wanted.stream().filter(key -> !expanded.contains(key)))
                .map(branchOf)
                .filter(Objects::nonNull)
                .toList();
        expanded.clear();
        expanded.addAll(wanted);
        if (!wrong.isEmpty()) {
            restructure.accept(() -> {
                writing = true;
                try {
                    wrong.forEach(branch -> branch.setExpanded(wanted.contains(branch.key)));
                } finally {
                    writing = false;
                }
            });
        }
    }
}
