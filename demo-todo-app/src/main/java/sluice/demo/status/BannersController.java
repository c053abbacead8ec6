package sluice.demo.status;

import javafx.fxml.FXML;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import sluice.async.Network;
import sluice.fx.ViewScope;
import sluice.store.Selector;

/** Says that the server is away, or that something went wrong. */
final class BannersController {
    private static final Selector<String> OFFLINE = Backend.ADDRESS.map(
            address -> "Offline: cannot reach " + address + ". Changes are kept, and sent when it is back.");

    private final ViewScope scope;

    @FXML
    private Label offline;

    @FXML
    private Pane problem;

    @FXML
    private Label problemText;

    BannersController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        offline.textProperty().bind(scope.select(OFFLINE));
        offline.visibleProperty().bind(scope.selectBoolean(Network.online()).not());
        problemText.textProperty().bind(scope.select(Notices.TEXT));
        problem.visibleProperty().bind(problemText.textProperty().isNotEmpty());
    }

    @FXML
    void dismiss() {
        scope.dispatch(Notices.TEXT.reset());
    }
}
