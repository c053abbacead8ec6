package sluice.tracker.view;

import javafx.fxml.FXML;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import sluice.collection.Entities;
import sluice.form.Field;
import sluice.form.OpenForm;
import sluice.fx.BoundForm;
import sluice.fx.ViewScope;
import sluice.records.Unsaved;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Tables;
import sluice.tracker.model.Workspace;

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
    private Node gone;

    @FXML
    private Button saveAsNew;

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
                        .and(conflict.visibleProperty().not())
                        .and(gone.visibleProperty().not()));
        conflicts.textProperty().bind(form.select(EditorController::conflictsOf, ""));
        conflict.visibleProperty()
                .bind(conflicts
                        .textProperty()
                        .isNotEmpty()
                        .and(gone.visibleProperty().not()));
        gone.visibleProperty()
                .bind(scope.selectBoolean(Selector.combine(
                                Tables.ISSUES.state(),
                                Tables.ISSUES.byKey(id),
                                (load, row) -> load.data().isPresent() && row.isEmpty()))
                        .or(form.is(OpenForm::isGone)));
        saveAsNew.disableProperty().bind(form.is(OpenForm::isDirty).not());
        save.disableProperty().bind(form.is(OpenForm::isDirty).not().or(gone.visibleProperty()));
        discard.disableProperty().bind(form.is(OpenForm::isDirty).not());
    }

    private static Selector<String> conflictsOf(OpenForm<Issue> open) {
        return open.conflicts()
                .flatMap(fields -> Selector.all(
                        fields.stream().map(field -> theirs(open, field)).toList()))
                .map(lines -> String.join("\n", lines));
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

    @FXML
    void close() {
        scope.dispatch(Workspace.forget(id));
    }

    /** The issue comes back under another id, and so in another tab. */
    @FXML
    void saveAsNew() {
        Entities<Long, ?> before = scope.get(Tables.ISSUES.unsaved());
        form.dispatch(OpenForm::keepMine);
        form.submit()
                .thenAccept(done -> scope.get(Tables.ISSUES.unsaved()).stream()
                        .map(Unsaved::key)
                        .filter(key -> done && !before.containsKey(key))
                        .forEach(key -> scope.dispatch(Action.batch(Workspace.CLOSE.with(id), Workspace.open(key)))));
    }

    /** It is about to be disabled, and JavaFX would then select the title, which the next key replaces. */
    private void leaveButton() {
        number.requestFocus();
    }
}
