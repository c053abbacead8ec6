package sluice.tracker.view;

import static sluice.async.None.NONE;

import javafx.fxml.FXML;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.fx.ViewScope;
import sluice.fx.inspector.Inspector;
import sluice.tracker.model.Changes;

/** The menu for trying offline work and a second client. */
final class TryController {
    private static final AsyncAction<Runnable, None> SWITCH = AsyncAction.of(
                    "server", Worker.doing((Runnable step, AsyncContext context) -> step.run()))
            .inOrder();

    private final ViewScope scope;
    private final Experiments experiments;

    TryController(ViewScope scope, Experiments experiments) {
        this.scope = scope;
        this.experiments = experiments;
    }

    @FXML
    void initialize() {
        scope.onFulfilled(SWITCH, done -> scope.dispatch(Changes.FEED.reconnect(NONE)));
    }

    @FXML
    void stopServer() {
        scope.dispatch(SWITCH.with(experiments.stopServer()));
    }

    @FXML
    void startServer() {
        scope.dispatch(SWITCH.with(experiments.startServer()));
    }

    @FXML
    void openSecondWindow() {
        experiments.openSecondWindow().run();
    }

    @FXML
    void inspect() {
        Inspector.open(scope.store());
    }
}
