package sluice.fx.internal.children;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javafx.beans.Observable;
import javafx.event.Event;
import javafx.event.EventHandler;
import javafx.scene.Node;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.control.TabPane.TabClosingPolicy;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.fx.internal.rows.SelectionBinding;
import sluice.fx.internal.scope.SelectedValue;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;

/** The tabs of a pane, one view for each key. FX thread only. */
public final class Tabs<K> implements KeyedChildren.Kind<K, K, Tab>, SelectionBinding.Keys<K> {
    /** A view as a tab needs it. */
    public record Page(Object root, Ties ties) {}

    private record Open<K>(K key, Ties ties) {}

    public final Ties ties;
    public final SelectionBinding<K> selection;
    private final TabPane pane;
    private final TabClosingPolicy closing;
    private final Function<? super K, Page> load;
    private final KeyedChildren<K, K, Tab> tabs;
    private final Map<Tab, Open<K>> open = new HashMap<>();
    private @Nullable Function<? super K, ? extends Action> close;
    private @Nullable Function<? super K, Selector<String>> title;
    private boolean pausing;

    public Tabs(Ties ties, TabPane pane, Selector<Entities<K, K>> keys, Function<? super K, Page> load) {
        this.ties = ties;
        this.pane = pane;
        this.load = load;
        this.closing = pane.getTabClosingPolicy();
        this.selection = new SelectionBinding<>(ties, this);
        this.tabs = new KeyedChildren<>(ties, pane.getTabs(), this);
        pane.setTabClosingPolicy(TabClosingPolicy.UNAVAILABLE);
        tabs.follow(keys);
    }

    @Override
    public Tab make(K key, K same) {
        Page page = load.apply(key);
        if (!(page.root instanceof Tab) && !(page.root instanceof Node)) {
            page.ties.close();
            throw new IllegalArgumentException(
                    "A tab cannot show a " + page.root.getClass().getName());
        }
        Tab tab = page.root instanceof Tab own ? own : new Tab(key.toString(), (Node) page.root);
        open.put(tab, new Open<>(key, page.ties));
        closeThroughState(tab, key);
        showTitle(tab);
        return tab;
    }

    @Override
    public Tab blank(K key) {
        Tab tab = new Tab(key.toString());
        open.put(tab, new Open<>(key, new Ties(ties.store)));
        closeThroughState(tab, key);
        return tab;
    }

    /** Returns the key of a tab that one of these has made, as a text. */
    public static Optional<String> keyOf(Tab tab) {
        return Optional.ofNullable(tab.getProperties().get(Tabs.class)).map(Object::toString);
    }

    private void closeThroughState(Tab tab, K key) {
        tab.getProperties().put(Tabs.class, key);
        EventHandler<Event> own = tab.getOnCloseRequest();
        tab.setOnCloseRequest(request -> {
            if (own != null) {
                own.handle(request);
            }
            if (!request.isConsumed()) {
                request.consume();
                close(tab, key);
            }
        });
    }

    private void close(Tab tab, K key) {
        Open<K> page = open.get(tab);
        if (close != null && page != null && !ties.isClosed()) {
            page.ties.commitHeldInput();
            ties.dispatchQuietly(close.apply(key));
            // Going on to the next tab is part of what the user did.
            selection.changedByUser();
        }
    }

    @Override
    public void dispose(Tab tab) {
        Open<K> page = open.remove(tab);
        if (page != null) {
            page.ties.close();
        }
    }

    @Override
    public void around(Runnable update) {
        Tab selected = pane.getSelectionModel().getSelectedItem();
        selection.quietly(() -> {
            update.run();
            if (open.containsKey(selected)) {
                pane.getSelectionModel().select(selected);
            }
        });
        selection.show();
        pause();
    }

    public void closeBy(Function<? super K, ? extends Action> toAction) {
        close = requireNonNull(toAction, "toAction");
        pane.setTabClosingPolicy(closing);
    }

    public void titleBy(Function<? super K, Selector<String>> titleOf) {
        if (title != null) {
            throw new IllegalStateException("The titles are already bound");
        }
        title = requireNonNull(titleOf, "title");
        List.copyOf(open.keySet()).forEach(this::showTitle);
    }

    private void showTitle(Tab tab) {
        Open<K> page = open.get(tab);
        if (title != null && page != null && !page.ties.isClosed()) {
            tab.textProperty().bind(new SelectedValue<>(page.ties, title.apply(page.key), null));
        }
    }

    public void pauseUnselected() {
        pausing = true;
        ties.add(Tie.listening(pane.getSelectionModel().selectedItemProperty(), () -> {
            if (!selection.isQuiet()) {
                pause();
            }
        }));
        pause();
    }

    private void pause() {
        if (pausing) {
            Tab selected = pane.getSelectionModel().getSelectedItem();
            Map.copyOf(open).forEach((tab, page) -> page.ties.rest(tab != selected));
        }
    }

    @Override
    public Observable changes() {
        return pane.getSelectionModel().selectedItemProperty();
    }

    @Override
    public Set<K> selected() {
        Open<K> page = open.get(pane.getSelectionModel().getSelectedItem());
        return page == null ? Set.of() : Set.of(page.key);
    }

    @Override
    public boolean canShow(K key) {
        return tabs.get(key) != null;
    }

    @Override
    public void select(Set<K> keys) {
        keys.stream().map(tabs::get).filter(Objects::nonNull).forEach(pane.getSelectionModel()::select);
        pause();
    }
}
