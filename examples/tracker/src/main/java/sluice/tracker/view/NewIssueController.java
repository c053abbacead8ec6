package sluice.tracker.view;

import javafx.fxml.FXML;
import javafx.scene.control.ButtonType;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Label;
import sluice.fx.BoundForm;
import sluice.fx.ViewScope;
import sluice.store.Action;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Workspace;

/** The dialog for a new issue. It closes once the issue is on disk, offline too. */
final class NewIssueController {
    private final ViewScope scope;
    private final long id;

    @FXML
    private DialogPane pane;

    @FXML
    private ButtonType create;

    @FXML
    private Label message;

    @FXML
    private FieldsController fieldsController;

    NewIssueController(ViewScope scope, long id) {
        this.scope = scope;
        this.id = id;
    }

    @FXML
    void initialize() {
        BoundForm<Issue> form = scope.form(Forms.NEW, id);
        fieldsController.bind(form);
        message.textProperty().bind(form.message());
        form.submitOn(pane, create);
        form.onSubmitted(() -> scope.dispatch(Workspace.open(id)));
        form.askBeforeClosing(pane, this::mayDiscard);
    }

    /** If it was refused, its tab and the drafts there go too. */
    private boolean mayDiscard() {
        boolean discards = Words.mayDiscard(pane.getScene().getWindow());
        if (discards) {
            scope.dispatch(Action.batch(
                    Forms.EDIT.at(id).discardAll(), Forms.COMMENT.at(id).discardAll(), Workspace.CLOSE.with(id)));
        }
        return discards;
    }
}
