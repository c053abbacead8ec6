package sluice.tracker.view;

import static sluice.async.None.NONE;

import javafx.beans.value.ObservableValue;
import javafx.fxml.FXML;
import javafx.scene.control.Label;
import sluice.async.Outbox;
import sluice.fx.ViewScope;
import sluice.live.Feed;
import sluice.tracker.model.Changes;

/** Whether changes are saved, and whether those of others arrive. */
final class StatusController {
    private final ViewScope scope;

    @FXML
    private Label waiting;

    @FXML
    private Label live;

    @FXML
    private Label offline;

    StatusController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        waiting.textProperty()
                .bind(scope.select(Outbox.waiting())
                        .map(count -> count == 0
                                ? "All changes sent"
                                : count == 1 ? "1 change waiting" : count + " changes waiting"));
        ObservableValue<Feed.Status> status = scope.listen(Changes.FEED, NONE);
        live.visibleProperty().bind(status.map(now -> now == Feed.Status.OPEN));
        offline.visibleProperty().bind(status.map(now -> now == Feed.Status.RECONNECTING || now == Feed.Status.FAILED));
    }
}
