package sluice.fx.inspector;

import static java.util.Objects.requireNonNull;

import java.util.List;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.BorderPane;
import javafx.stage.Stage;
import sluice.history.History;
import sluice.store.Store;

/**
 * A window with a store's actions, state, runs and query cache, and a slider for time travel. It shows what the store's
 * {@link History} has kept; add {@link History#keeping} to the store to see what happened before it opened.
 */
public final class Inspector {
    /** It looks a few times a second rather than at each action, so a flood costs it no more than a trickle. */
    private static final javafx.util.Duration REFRESH = javafx.util.Duration.millis(200);

    private Inspector() {}

    /**
     * Opens an inspector, on the FX thread, and returns its window. Closing that returns the views to the present.
     *
     * @throws IllegalStateException if the caller or the store is not on the FX thread
     */
    public static Stage open(Store store) {
        if (!Platform.isFxApplicationThread() || !store.isStoreThread()) {
            throw new IllegalStateException("The inspector opens on the FX thread, for a store from FxStore.builder()");
        }
        History history = History.of(store);
        ActionsPane actions = new ActionsPane(store, history);
        RunsPane runs = new RunsPane(store, history);
        QueriesPane queries = new QueriesPane(store);
        FeedsPane feeds = new FeedsPane(store);
        TabPane tabs = new TabPane(
                new Tab("Actions", actions),
                new Tab("Runs", runs),
                new Tab("Queries", queries),
                new Tab("Feeds", feeds));
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        TravelBar travel = new TravelBar(store, history, actions::select);
        List<Runnable> panes = List.of(actions::refresh, runs::refresh, queries::refresh, feeds::refresh);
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
            runs.record(is);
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
