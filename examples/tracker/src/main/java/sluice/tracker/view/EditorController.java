package sluice.tracker.view;

import javafx.fxml.FXML;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import sluice.form.Field;
import sluice.form.OpenForm;
import sluice.fx.BoundForm;
import sluice.fx.ViewScope;
import sluice.store.Selector;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Tables;

/** One open issue. Closing it asks nothing, since its draft is kept, and the window tells of that. */
final class EditorController {
    private final ViewScope scope;
    private final long id;
    private final BoundForm<Issue> form;

    @FXML
    private Label number;

    @FXML
    private Label message;

    @FXML
    private Node conflict;

    @FXML
    private Label conflicts;

    @FXML
    private Button save;

    @FXML
    private Button discard;

    @FXML
    private FieldsController fieldsController;

    EditorController(ViewScope scope, long id) {
        this.scope = scope;
        this.id = id;
        this.form = scope.form(Forms.EDIT, id);
    }

    @FXML
    void initialize() {
        fieldsController.bind(form);
        number.textProperty()
                .bind(scope.select(Words.numberOf(id))
                        .map(text -> text.startsWith("#") ? "Issue " + text : "New issue"));
        message.textProperty().bind(form.message());
        message.visibleProperty()
                .bind(message.textProperty()
                        .isNotEmpty()
                        .and(conflicts.textProperty().isEmpty()));
        conflicts.textProperty().bind(form.select(EditorController::conflictsOf, ""));
        conflict.visibleProperty().bind(conflicts.textProperty().isNotEmpty());
        save.disableProperty().bind(form.is(OpenForm::isDirty).not());
        discard.disableProperty().bind(form.is(OpenForm::isDirty).not());
    }

    private static Selector<String> conflictsOf(OpenForm<Issue> open) {
        return open.conflicts()
                .flatMap(fields -> Selector.all(
                        fields.stream().map(field -> theirs(open, field)).toList()))
                .flatMap(lines ->
                        open.isGone().map(gone -> gone ? "This issue has been deleted." : String.join("\n", lines)));
    }

    private static Selector<String> theirs(OpenForm<Issue> open, Field<Issue, ?> field) {
        if (field.name().startsWith(Forms.CHECKLIST.name())) {
            return Selector.constant("Someone else has changed the same step of the checklist.");
        }
        return Selector.combine(open.theirs(field), Tables.PROJECTS.all(), (value, projects) -> {
            Object shown = value instanceof Long project
                    ? projects.get(project).orElse(null)
                    : value instanceof Enum<?> constant ? Words.of(constant) : value;
            return "Someone else has changed the " + field.name() + " to "
                    + (shown == null ? "nothing." : "“" + Words.shortened(shown.toString()) + "”.");
        });
    }

    @FXML
    void save() {
        leaveButton();
        form.submit();
    }

    @FXML
    void discard() {
        leaveButton();
        form.discard();
    }

    @FXML
    void takeTheirs() {
        leaveButton();
        form.dispatch(OpenForm::takeTheirs);
    }

    @FXML
    void keepMine() {
        leaveButton();
        form.dispatch(OpenForm::keepMine);
    }

    /** It is about to be disabled, and JavaFX would then select the title, which the next key replaces. */
    private void leaveButton() {
        number.requestFocus();
    }
}
