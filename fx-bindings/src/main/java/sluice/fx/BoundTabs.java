package sluice.fx;

import java.util.Optional;
import java.util.function.Function;
import sluice.fx.internal.children.Tabs;
import sluice.store.Action;
import sluice.store.Selector;

/**
 * The tabs of a pane, as bound by {@link ViewScope}. Each method returns this. Use it on the FX thread.
 *
 * @param <K> the key of a tab
 */
public final class BoundTabs<K> {
    private final Tabs<K> tabs;

    BoundTabs(Tabs<K> tabs) {
        this.tabs = tabs;
    }

    /**
     * Binds the selected key to state, both ways. While the state names no open tab, the pane shows another.
     *
     * @throws IllegalStateException if the selection is already bound
     */
    public BoundTabs<K> bindSelection(
            Selector<Optional<K>> selected, Function<Optional<K>, ? extends Action> toAction) {
        tabs.selection.bindOne(selected, toAction);
        return this;
    }

    /**
     * Lets the user close tabs. That dispatches what was typed in the tab and then this action, and the tab stays until
     * its key goes. A tab's own {@code onCloseRequest} is asked first.
     */
    public BoundTabs<K> bindClosing(Function<? super K, ? extends Action> toAction) {
        tabs.ties.requireOpen();
        tabs.closeBy(toAction);
        return this;
    }

    /**
     * Binds each tab's text to the selector for its key.
     *
     * @throws IllegalStateException if the titles are already bound
     */
    public BoundTabs<K> bindTitles(Function<? super K, Selector<String>> title) {
        tabs.ties.requireOpen();
        tabs.titleBy(title);
        return this;
    }

    /**
     * Stops the polls and queries of each view's scope while its tab is not selected. What it binds to those queries
     * stands still; its other bindings and its handlers go on.
     */
    public BoundTabs<K> pauseUnselected() {
        tabs.pauseUnselected();
        return this;
    }
}
