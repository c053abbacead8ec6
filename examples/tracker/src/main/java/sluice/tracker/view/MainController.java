package sluice.tracker.view;

import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.fxml.FXML;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Dialog;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import javafx.stage.Stage;
import sluice.fx.Commit;
import sluice.fx.View;
import sluice.fx.ViewScope;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Tables;
import sluice.tracker.model.Workspace;

/** The window: its search, its two screens, and the way back to drafts that nothing shows. */
final class MainController {
    private static final Selector<List<Long>> WITHOUT_A_TAB = Selector.combine(
            Forms.EDIT.unfinished(),
            Forms.COMMENT.unfinished(),
            Workspace.TABS,
            Forms.NEW.unfinished(),
            (edits, comments, tabs, fresh) -> Stream.concat(edits.stream(), comments.stream())
                    .filter(id -> !tabs.contains(id) && !fresh.contains(id))
                    .toList());

    private static final Selector<String> REMINDER = Selector.combine(
            Forms.NEW.unfinished(),
            WITHOUT_A_TAB,
            (fresh, others) -> !fresh.isEmpty()
                    ? "A new issue is not saved."
                    : others.isEmpty() ? "" : "An issue has changes that are not saved.");

    private final ViewScope scope;
    private final BooleanProperty inDialog = new SimpleBooleanProperty();

    @FXML
    private Stage stage;

    @FXML
    private BorderPane frame;

    @FXML
    private TextField search;

    @FXML
    private Button undo;

    @FXML
    private Button redo;

    @FXML
    private Node banner;

    @FXML
    private Label reminder;

    MainController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        scope.remember(stage, "main");
        scope.bindRoutes(
                frame,
                Workspace.SCREEN,
                screen -> View.load(
                        scope.store(),
                        getClass().getResource(screen == Workspace.Screen.ISSUES ? "issues.fxml" : "changes.fxml")));
        scope.bind(
                search,
                Workspace.TEXT,
                text -> Action.batch(Workspace.TEXT.set(text), Workspace.SCREEN.go(Workspace.Screen.ISSUES)),
                Commit.eachKey());
        undo.disableProperty().bind(scope.selectBoolean(Tables.UNDO.canUndo()).not());
        redo.disableProperty().bind(scope.selectBoolean(Tables.UNDO.canRedo()).not());
        reminder.textProperty().bind(scope.select(REMINDER));
        banner.visibleProperty().bind(reminder.textProperty().isNotEmpty().and(inDialog.not()));
    }

    @FXML
    void undo() {
        scope.dispatch(Tables.UNDO.undo());
    }

    @FXML
    void redo() {
        scope.dispatch(Tables.UNDO.redo());
    }

    @FXML
    void newIssue() {
        showDialog(Tables.NUMBERS.temporary());
    }

    @FXML
    void review() {
        scope.get(Forms.NEW.unfinished()).stream()
                .findFirst()
                .ifPresentOrElse(
                        this::showDialog,
                        () -> scope.dispatch(Action.batch(scope.get(WITHOUT_A_TAB).stream()
                                .map(Workspace::open)
                                .toList())));
    }

    private void showDialog(long id) {
        Dialog<Void> dialog = new Dialog<>();
        View view = View.load(scope.store(), getClass().getResource("new-issue.fxml"), id);
        dialog.setDialogPane(view.root(DialogPane.class));
        dialog.setOnShown(shown -> view.root().lookup("#title").requestFocus());
        dialog.setResizable(true);
        dialog.setTitle("New issue");
        dialog.initOwner(stage);
        inDialog.bind(dialog.showingProperty());
        dialog.show();
    }
}
