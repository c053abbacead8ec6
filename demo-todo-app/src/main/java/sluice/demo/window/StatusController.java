package sluice.demo.window;

import static sluice.async.None.NONE;
import static sluice.demo.todos.Todos.TODOS;

import javafx.fxml.FXML;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressIndicator;
import sluice.async.Network;
import sluice.async.Outbox;
import sluice.demo.status.Backend;
import sluice.demo.status.Notices;
import sluice.demo.todos.Todos;
import sluice.fx.ViewScope;
import sluice.live.Feed;
import sluice.store.Selector;

/** The line at the bottom: whether everything is saved and live, and the token's renewals. */
final class StatusController {
    private static final Selector<Boolean> SENDING =
            Selector.combine(Network.online(), Notices.STUCK.count(), (online, stuck) -> online && stuck == 0);
    private static final Selector<String> SAVED =
            Selector.combine(Outbox.waiting(), SENDING, TODOS.unsaved().count(), (waiting, sending, unsaved) -> {
                String changes = waiting + (waiting == 1 ? " change" : " changes");
                return waiting == 0
                        ? (unsaved == 0 ? "All changes saved" : "Not all saved")
                        : sending ? "Saving " + changes + "…" : changes + " waiting";
            });
    private static final Selector<String> RENEWALS =
            Backend.renewals().map(count -> count == 0 ? "" : "Access token " + count);

    private final ViewScope scope;

    @FXML
    private ProgressIndicator busy;

    @FXML
    private Label saved;

    @FXML
    private Label live;

    @FXML
    private Label renewals;

    StatusController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        busy.visibleProperty().bind(scope.isPending(TODOS.writes()).and(scope.selectBoolean(SENDING)));
        saved.textProperty().bind(scope.select(SAVED));
        renewals.textProperty().bind(scope.select(RENEWALS));
        if (scope.store().get(Backend.PUSHES)) {
            live.textProperty()
                    .bind(scope.listen(Todos.PUSHES, NONE)
                            .map(status -> status == Feed.Status.OPEN ? "Live" : "Not live"));
        }
    }
}
