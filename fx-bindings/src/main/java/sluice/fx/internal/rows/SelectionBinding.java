package sluice.fx.internal.rows;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.HeldInput;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;

/**
 * Keeps the selected keys of a control and of the state equal. Only what the user does is dispatched. FX thread only.
 */
public final class SelectionBinding<K> {
    /** A control's selection, by key. */
    public interface Keys<K> {
        /** Something that changes whenever the selection does. */
        Observable changes();

        /** The leading one last. */
        Set<K> selected();

        boolean canShow(K key);

        /** Lets several rows be selected, and returns false if it cannot. */
        default boolean allowSeveral() {
            return false;
        }

        void select(Set<K> keys);
    }

    private final Ties ties;
    private final Keys<K> control;
    /** A selection model passes through other states on its way, and breaks if its list changes meanwhile. */
    private final NextInput byUser = new NextInput(this::commit);

    private @Nullable Selector<Set<K>> selector;
    private @Nullable Function<Set<K>, ? extends Action> toAction;
    private boolean quiet;
    private boolean hadTooMany;

    public SelectionBinding(Ties ties, Keys<K> control) {
        this.ties = ties;
        this.control = control;
    }

    public void bindOne(Selector<Optional<K>> selected, Function<Optional<K>, ? extends Action> toAction) {
        requireNonNull(toAction, "toAction");
        bind(
                selected.map(key -> key.map(Set::of).orElse(Set.of())),
                keys -> toAction.apply(keys.stream().reduce((earlier, leading) -> leading)));
    }

    public void bind(Selector<Set<K>> selected, Function<Set<K>, ? extends Action> toAction) {
        if (selector != null) {
            throw new IllegalStateException("The selection is already bound");
        }
        this.toAction = requireNonNull(toAction, "toAction");
        ties.add(Follower.of(ties, selected, keys -> {
            byUser.cancel(); // The state has spoken since, and wins.
            show();
        }));
        selector = selected;
        InvalidationListener listener = selection -> {
            if (!quiet) {
                byUser.request();
            }
        };
        ties.add(Tie.of(() -> {
            Observable selection = control.changes();
            selection.addListener(listener);
            return () -> selection.removeListener(listener);
        }));
        ties.add(new HeldInput(ties, byUser::runNow, byUser::cancel));
        show();
    }

    /** Returns the keys that must be selected, or null if that is for the control to say. */
    public @Nullable Set<K> wanted() {
        return selector == null || byUser.isDue() ? null : ties.store.shown().get(selector);
    }

    private void commit() {
        Set<K> inState = wanted();
        if (inState == null || toAction == null || ties.isClosed()) {
            return;
        }
        Set<K> keys = control.selected();
        // After a sort, say, the model reports a change although the same rows are selected.
        if (!inState.containsAll(keys)
                || inState.stream().anyMatch(key -> !keys.contains(key) && control.canShow(key))) {
            ties.dispatchQuietly(toAction.apply(Collections.unmodifiableSet(keys)));
            ties.store.execute(this::show);
        }
    }

    public void show() {
        Set<K> keys = wanted();
        if (keys == null || ties.isClosed()) {
            return;
        }
        quietly(() -> {
            boolean tooMany = keys.size() > 1
                    && !control.allowSeveral()
                    && keys.stream().filter(control::canShow).limit(2).count() > 1;
            if (tooMany && !hadTooMany) {
                ties.store.report(new IllegalStateException(
                        "The state selects " + keys.size() + " keys, but the control can select only one"));
            }
            hadTooMany = tooMany;
            control.select(keys);
        });
    }

    /** Returns the keys that must be selected after a change of rows, the leading one last. */
    public Set<K> carried() {
        return carried(control.selected(), wanted());
    }

    public static <K> Set<K> carried(Set<K> had, @Nullable Set<K> wanted) {
        if (wanted == null) {
            return had;
        }
        Set<K> keys = new LinkedHashSet<>(wanted);
        keys.removeAll(had);
        had.stream().filter(wanted::contains).forEach(keys::add);
        return keys;
    }

    /**
     * Says that something else has changed the control's rows. What that did to the selection is not the user's act.
     */
    void rowsChanged() {
        if (!quiet) {
            byUser.cancel();
            show();
        }
    }

    public void changedByUser() {
        if (selector != null) {
            byUser.request();
        }
    }

    boolean isBound() {
        return selector != null;
    }

    public boolean isQuiet() {
        return quiet;
    }

    /** Makes a change that is not the user's. */
    public void quietly(Runnable change) {
        boolean before = quiet;
        quiet = true;
        try {
            change.run();
        } finally {
            quiet = before;
        }
    }
}
