package sluice.fx.inspector;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.BorderPane;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.session.Ownership;
import sluice.history.History;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Insight;

/**
 * A window with a store's actions, state, runs, queries, feeds, outbox, forms and costly selectors, and a slider for
 * time travel. It shows what the store's {@link History} has kept; add {@link History#keeping} to the store to see what
 * happened before it opened.
 */
public final class Inspector {
    /** It looks a few times a second rather than at each action, so a flood costs it no more than a trickle. */
    private static final javafx.util.Duration REFRESH = javafx.util.Duration.millis(200);

    /** A store has one at a time, since they would share its time travel. */
    private static final Service<Open> OPEN = Service.of("inspector", Open::new);

    private static final class Open implements AutoCloseable {
        @Nullable
        Stage stage;

        Runnable forget = () -> {};

        Open(Store store) {
            History.of(store); // First, so that it is empty when the panes look.
            Ownership.afterSignOut(store, () -> forget.run());
        }

        @Override
        public void close() {
            Stage showing = stage;
            if (showing != null && Platform.isFxApplicationThread()) {
                showing.hide();
            }
        }
    }

    private Inspector() {}

    /**
     * Opens the store's inspector or brings it to the front, on the FX thread, and returns its window. Closing that
     * returns the views to the present. It closes with the store.
     *
     * @throws IllegalStateException if the caller or the store is not on the FX thread
     */
    public static Stage open(Store store) {
        if (!Platform.isFxApplicationThread() || !store.isStoreThread()) {
            throw new IllegalStateException("The inspector opens on the FX thread, for a store from FxStore.builder()");
        }
        Open open = store.service(OPEN);
        if (open.stage != null) {
            open.stage.toFront();
            return open.stage;
        }
        History history = History.of(store);
        ActionsPane actions = new ActionsPane(store, history);
        RunsPane runs = new RunsPane(store, history);
        TabPane tabs = new TabPane(new Tab("Actions", actions), new Tab("Runs", runs));
        List<Runnable> panes = new ArrayList<>(List.of(actions::refresh, runs::refresh));
        BiConsumer<String, Listing<?>> add = (title, listing) -> {
            tabs.getTabs().add(new Tab(title, listing));
            panes.add(listing::refresh);
        };
        add.accept("Queries", Listings.queries(store));
        add.accept("Records", Listings.records(store));
        add.accept("Feeds", Listings.feeds(store));
        add.accept("Outbox", Listings.outbox(store));
        add.accept("Forms", Listings.forms(store));
        add.accept("Selectors", Costs.of(store));
        Insight insight = store.service(Insight.KEY);
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        TravelBar travel = new TravelBar(store, history, actions::select);

        Runnable refresh = () -> {
            travel.refresh();
            panes.get(tabs.getSelectionModel().getSelectedIndex()).run();
        };
        tabs.getSelectionModel().selectedIndexProperty().addListener((index, before, after) -> refresh.run());
        Timeline ticks = new Timeline(new KeyFrame(REFRESH, tick -> refresh.run()));
        ticks.setCycleCount(Animation.INDEFINITE);

        Scene scene = new Scene(new BorderPane(tabs, null, null, travel, null), 980, 620);
        scene.getStylesheets()
                .add(requireNonNull(Inspector.class.getResource("inspector.css"))
                        .toExternalForm());
        Stage stage = new Stage();
        stage.setTitle("Sluice inspector");
        stage.setScene(scene);
        stage.showingProperty().addListener((showing, was, is) -> {
            open.stage = is ? stage : null;
            open.forget = is
                    ? () -> {
                        runs.clear();
                        actions.select(null);
                        travel.refresh();
                        panes.forEach(Runnable::run);
                    }
                    : () -> {};
            runs.record(is);
            insight.measure(is);
            if (is) {
                refresh.run();
                ticks.play();
            } else {
                ticks.stop();
                store.execute(history::returnToPresent);
            }
        });
        stage.show();
        // Some Linux window managers disregard a size that was asked for before showing.
        stage.setWidth(1000);
        stage.setHeight(660);
        return stage;
    }
}
