package sluice.tracker.view;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.fxml.FXML;
import javafx.scene.Node;
import javafx.scene.control.Dialog;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Label;
import javafx.scene.control.TabPane;
import javafx.scene.control.TextField;
import javafx.stage.Stage;
import sluice.fx.Commit;
import sluice.fx.View;
import sluice.fx.ViewScope;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Issues;
import sluice.tracker.model.Workspace;

/** The window: its search, its tabs, and the way back to work that is not saved. */
final class MainController {
    /** Drafts that no tab shows: left by a crash, or refused after their tab was closed. */
    private static final Selector<List<Long>> FORGOTTEN = Selector.combine(
            Forms.EDIT.unfinished(),
            Forms.COMMENT.unfinished(),
            Workspace.TABS,
            (edits, comments, tabs) -> Stream.concat(edits.stream(), comments.stream())
                    .filter(id -> !tabs.contains(id))
                    .toList());

    private static final Selector<String> REMINDER = Selector.combine(
            Forms.NEW.unfinished(),
            FORGOTTEN,
            (fresh, others) -> !fresh.isEmpty()
                    ? "A new issue is not saved."
                    : others.isEmpty() ? "" : "An issue has changes that are not saved.");

    private final ViewScope scope;
    private final BooleanProperty inDialog = new SimpleBooleanProperty();

    @FXML
    private Stage stage;

    @FXML
    private TextField search;

    @FXML
    private TabPane tabs;

    @FXML
    private Node noTabs;

    @FXML
    private Node banner;

    @FXML
    private Label reminder;

    MainController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        scope.bind(search, Workspace.TEXT, Workspace.TEXT::set, Commit.afterPause(Duration.ofMillis(250)));
        scope.bindTabs(
                        tabs,
                        Workspace.TABS,
                        id -> View.load(scope.store(), getClass().getResource("editor.fxml"), id))
                .bindSelection(Workspace.CURRENT, Workspace.CURRENT::set)
                .bindClosing(Workspace.CLOSE::with)
                .bindTitles(id -> Selector.combine(
                        Issues.numberOf(id),
                        Forms.EDIT.at(id).isDirty(),
                        (number, dirty) -> dirty ? number + " •" : number));
        noTabs.visibleProperty().bind(scope.select(Workspace.TABS.map(List::isEmpty)));
        reminder.textProperty().bind(scope.select(REMINDER));
        banner.visibleProperty().bind(reminder.textProperty().isNotEmpty().and(inDialog.not()));
    }

    @FXML
    void newIssue() {
        showDialog(Issues.IDS.temporary());
    }

    @FXML
    void review() {
        scope.get(Forms.NEW.unfinished()).stream()
                .findFirst()
                .ifPresentOrElse(
                        this::showDialog,
                        () -> scope.dispatch(Action.batch(scope.get(FORGOTTEN).stream()
                                .map(Workspace::open)
                                .toList())));
    }

    private void showDialog(long id) {
        Dialog<Void> dialog = new Dialog<>();
        View view = View.load(scope.store(), getClass().getResource("new-issue.fxml"), id);
        dialog.setDialogPane(view.root(DialogPane.class));
        dialog.setOnShown(shown -> view.root().lookup("#title").requestFocus());
        dialog.setTitle("New issue");
        dialog.initOwner(stage);
        inDialog.bind(dialog.showingProperty());
        dialog.show();
    }
}
