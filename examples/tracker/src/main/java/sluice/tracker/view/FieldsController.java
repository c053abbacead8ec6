package sluice.tracker.view;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import javafx.fxml.FXML;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.DatePicker;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.Spinner;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import sluice.fx.BoundForm;
import sluice.fx.ViewScope;
import sluice.store.Selector;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Project;
import sluice.tracker.model.Tables;

/** The fields of an issue, for a tab and for the dialog. */
final class FieldsController {
    private static final Selector<List<Long>> CHOICES = Tables.PROJECTS
            .all()
            .map(all -> all.stream()
                    .map(Project::id)
                    .filter(id -> id != Project.ROOT)
                    .toList());

    private final ViewScope scope;

    @FXML
    private TextField title;

    @FXML
    private ChoiceBox<Long> project;

    @FXML
    private ChoiceBox<Issue.Status> status;

    @FXML
    private ToggleGroup priority;

    @FXML
    private Spinner<Integer> points;

    @FXML
    private DatePicker due;

    @FXML
    private TextArea description;

    @FXML
    private VBox steps;

    @FXML
    private Hyperlink addStep;

    @FXML
    private Label stepsMessage;

    @FXML
    private Label titleMessage;

    @FXML
    private Label projectMessage;

    @FXML
    private Label pointsMessage;

    @FXML
    private Label dueMessage;

    @FXML
    private Label descriptionMessage;

    FieldsController(ViewScope scope) {
        this.scope = scope;
    }

    void bind(BoundForm<Issue> form) {
        project.converterProperty()
                .bind(scope.select(Tables.PROJECTS.all())
                        .map(all -> Words.shownAs(
                                id -> all.get(id).map(Project::name).orElse("Choose…"))));
        project.setItems(scope.list(CHOICES, id -> id));
        status.setConverter(Words.shownAs(Words::of));
        status.getItems().setAll(Issue.Status.values());
        form.bind(title, Forms.TITLE);
        form.bind(project, Forms.PROJECT);
        form.bind(status, Forms.STATUS);
        form.bind(priority, Forms.PRIORITY, List.of(Issue.Priority.values()));
        form.bind(points, Forms.POINTS);
        form.bind(due, Forms.DUE);
        form.bind(description, Forms.DESCRIPTION);
        form.bindRows(steps, Forms.CHECKLIST, FieldsController::step);
        addStep.setOnAction(event -> {
            form.dispatch(open -> open.add(Forms.CHECKLIST, new Issue.Step(UUID.randomUUID(), "", false)));
            steps.getChildren()
                    .get(steps.getChildren().size() - 1)
                    .lookup(".text-field")
                    .requestFocus();
        });
        Map.of(
                        titleMessage,
                        Forms.TITLE,
                        projectMessage,
                        Forms.PROJECT,
                        pointsMessage,
                        Forms.POINTS,
                        dueMessage,
                        Forms.DUE,
                        descriptionMessage,
                        Forms.DESCRIPTION,
                        stepsMessage,
                        Forms.CHECKLIST)
                .forEach((label, field) -> label.textProperty().bind(form.message(field)));
    }

    private static Node step(BoundForm<Issue> row, UUID id) {
        CheckBox done = new CheckBox();
        done.setAccessibleText("Done");
        row.bind(done, Forms.CHECKLIST.at(id, Forms.DONE));
        TextField text = new TextField();
        text.setAccessibleText("Step");
        text.setPromptText("What is to be done");
        row.bind(text, Forms.CHECKLIST.at(id, Forms.STEP));
        HBox.setHgrow(text, Priority.ALWAYS);
        Button remove = new Button("×");
        remove.setAccessibleText("Remove step");
        remove.getStyleClass().addAll("flat", "small");
        remove.setOnAction(event -> row.dispatch(open -> open.remove(Forms.CHECKLIST, id)));
        HBox line = new HBox(done, text, remove);
        line.getStyleClass().addAll("line", "step");
        return line;
    }
}
