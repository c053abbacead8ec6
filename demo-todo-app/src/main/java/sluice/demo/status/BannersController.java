package sluice.demo.status;

import java.util.function.Function;
import javafx.fxml.FXML;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import sluice.async.Network;
import sluice.async.Outbox;
import sluice.fx.ViewScope;
import sluice.store.Action;
import sluice.store.Selector;

/** Says that the server is away, or that something went wrong. */
final class BannersController {
    private static final Selector<String> OFFLINE = Backend.ADDRESS.map(
            address -> "Offline: cannot reach " + address + ". Changes are kept, and sent when it is back.");

    private static final Selector<String> STUCK = Notices.STUCK
            .count()
            .map(count -> count == 0
                    ? ""
                    : (count == 1 ? "A change" : count + " changes")
                            + " could not be sent, and later ones have to wait.");

    private final ViewScope scope;

    @FXML
    private Label offline;

    @FXML
    private Pane problem;

    @FXML
    private Label problemText;

    @FXML
    private Pane stuck;

    @FXML
    private Label stuckText;

    BannersController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        offline.textProperty().bind(scope.select(OFFLINE));
        offline.visibleProperty().bind(scope.selectBoolean(Network.online()).not());
        problemText.textProperty().bind(scope.select(Notices.TEXT));
        problem.visibleProperty().bind(problemText.textProperty().isNotEmpty());
        stuckText.textProperty().bind(scope.select(STUCK));
        stuck.visibleProperty().bind(stuckText.textProperty().isNotEmpty());
    }

    @FXML
    void retry() {
        forEachStuck(Outbox::retry);
    }

    @FXML
    void discard() {
        forEachStuck(Outbox::discard);
    }

    private void forEachStuck(Function<String, Action> action) {
        scope.dispatch(Action.batch(scope.store().get(Notices.STUCK).stream()
                .map(write -> action.apply(write.id()))
                .toList()));
        dismiss();
    }

    @FXML
    void dismiss() {
        scope.dispatch(Notices.TEXT.reset());
    }
}
