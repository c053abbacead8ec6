package sluice.tracker.view;

import static sluice.async.None.NONE;

import java.time.Duration;
import javafx.fxml.FXML;
import javafx.scene.control.MenuItem;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Network;
import sluice.async.None;
import sluice.async.Worker;
import sluice.fx.ViewScope;
import sluice.fx.inspector.Inspector;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.tracker.model.Tables;

/** The menu for trying offline work, a second client and a large table. */
final class TryController {
    private static final AsyncAction<Runnable, None> SWITCH = AsyncAction.of(
                    "server", Worker.doing((Runnable step, AsyncContext context) -> step.run()))
            .inOrder();

    private static final AsyncAction<None, None> FILL =
            AsyncAction.of("fill", Http.worker(None.class, Endpoint.post("fill").timeout(Duration.ofMinutes(2))));

    private final ViewScope scope;
    private final Experiments experiments;

    @FXML
    private MenuItem fill;

    TryController(ViewScope scope, Experiments experiments) {
        this.scope = scope;
        this.experiments = experiments;
    }

    @FXML
    void initialize() {
        fill.disableProperty()
                .bind(scope.isPending(FILL)
                        .or(scope.selectBoolean(Network.online()).not()));
        scope.onFulfilled(SWITCH, done -> scope.dispatch(Tables.PUSHES.reconnect(NONE)));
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
    void fill() {
        scope.dispatch(FILL.with(NONE));
    }

    @FXML
    void inspect() {
        Inspector.open(scope.store());
    }
}
