package sluice.tracker.view;

import javafx.fxml.FXML;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Tab;
import sluice.form.Field;
import sluice.form.OpenForm;
import sluice.fx.BoundForm;
import sluice.fx.ViewScope;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Issues;
import sluice.tracker.model.Projects;

/** One open issue. */
final class EditorController {
    private final ViewScope scope;
    private final long id;
    private final BoundForm<Issue> form;

    @FXML
    private Tab tab;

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
                .bind(scope.select(Issues.numberOf(id))
                        .map(text -> text.startsWith("#") ? "Issue " + text : "New issue"));
        message.textProperty().bind(form.message());
        conflicts.textProperty().bind(form.select(EditorController::conflictsOf, ""));
        conflict.visibleProperty().bind(conflicts.textProperty().isNotEmpty());
        save.disableProperty().bind(form.is(OpenForm::isDirty).not());
        discard.disableProperty().bind(form.is(OpenForm::isDirty).not());
        form.askBeforeClosing(tab, () -> Words.mayDiscard(number.getScene().getWindow()));
    }

    private static Selector<String> conflictsOf(OpenForm<Issue> open) {
        return open.conflicts()
                .flatMap(fields -> Selector.all(
                        fields.stream().map(field -> theirs(open, field)).toList()))
                .map(lines -> String.join("\n", lines));
    }

    private static Selector<String> theirs(OpenForm<Issue> open, Field<Issue, ?> field) {
        return Selector.combine(open.theirs(field), Projects.ALL, (value, projects) -> {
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
        form.dispatch(open -> Action.batch(
                scope.get(open.conflicts()).stream().map(open::takeTheirs).toList()));
    }

    @FXML
    void keepMine() {
        leaveButton();
        form.dispatch(open -> Action.batch(
                scope.get(open.conflicts()).stream().map(open::keepMine).toList()));
    }

    /** It is about to be disabled, and JavaFX would then select the title, which the next key replaces. */
    private void leaveButton() {
        number.requestFocus();
    }
}
