package sluice.tracker.view;

import static sluice.async.None.NONE;

import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.fxml.FXML;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import sluice.async.Outbox;
import sluice.fx.ViewScope;
import sluice.live.Feed;
import sluice.records.Unsaved;
import sluice.store.Selector;
import sluice.tracker.model.Tables;
import sluice.tracker.model.Workspace;

/** Whether changes are saved, how far a long load is, and whether the changes of others arrive. */
final class StatusController {
    private static final Selector<Integer> TO_DECIDE = Selector.all(Stream.of(
                            Tables.ISSUES, Tables.COMMENTS, Tables.ATTACHMENTS)
                    .map(table -> table.unsaved()
                            .where(row -> row.status() != Unsaved.Status.WAITING)
                            .count())
                    .toList())
            .map(counts -> counts.stream().reduce(0, Integer::sum));

    private final ViewScope scope;

    @FXML
    private Hyperlink waiting;

    @FXML
    private Label toDecide;

    @FXML
    private Label loaded;

    @FXML
    private ProgressBar progress;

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
                .bind(scope.select(Selector.combine(
                        Outbox.waiting(),
                        TO_DECIDE,
                        (count, stopped) -> count > 0
                                ? Words.counted(count, "change") + " waiting"
                                : stopped > 0 ? "Show changes" : "All changes sent")));
        toDecide.textProperty()
                .bind(scope.select(
                        TO_DECIDE.map(count -> count == 0 ? "" : Words.counted(count, "change") + " not saved")));
        toDecide.visibleProperty().bind(toDecide.textProperty().isNotEmpty());

        Selector<Double> done = Tables.ISSUES.state().map(load -> load.isPending() ? load.progress() : 1);
        progress.progressProperty().bind(scope.select(done));
        progress.visibleProperty().bind(scope.select(done.map(part -> part > 0 && part < 1)));
        loaded.textProperty()
                .bind(scope.select(
                        Tables.ISSUES.atHand().count().map(count -> Words.counted(count, "issue") + " so far")));

        ObservableValue<Feed.Status> status = scope.listen(Tables.PUSHES, NONE);
        live.visibleProperty().bind(status.map(now -> now == Feed.Status.OPEN));
        offline.visibleProperty().bind(status.map(now -> now == Feed.Status.RECONNECTING || now == Feed.Status.FAILED));
    }

    @FXML
    void showChanges() {
        scope.dispatch(Workspace.SCREEN.go(Workspace.Screen.CHANGES));
    }
}
