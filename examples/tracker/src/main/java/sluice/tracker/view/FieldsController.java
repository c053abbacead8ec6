package sluice.tracker.view;

import java.util.List;
import java.util.Map;
import javafx.fxml.FXML;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.DatePicker;
import javafx.scene.control.Label;
import javafx.scene.control.Spinner;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleGroup;
import sluice.fx.BoundForm;
import sluice.fx.ViewScope;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Projects;

/** The fields of an issue, for a tab and for the dialog. */
final class FieldsController {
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
                .bind(scope.select(Projects.ALL)
                        .map(all -> Words.shownAs(
                                id -> all.get(id).map(Projects.Project::name).orElse("Choose…"))));
        project.setItems(scope.list(Projects.CHOICES, id -> id));
        status.setConverter(Words.shownAs(Words::of));
        status.getItems().setAll(Issue.Status.values());
        form.bind(title, Forms.TITLE);
        form.bind(project, Forms.PROJECT);
        form.bind(status, Forms.STATUS);
        form.bind(priority, Forms.PRIORITY, List.of(Issue.Priority.values()));
        form.bind(points, Forms.POINTS);
        form.bind(due, Forms.DUE);
        form.bind(description, Forms.DESCRIPTION);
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
                        Forms.DESCRIPTION)
                .forEach((label, field) -> label.textProperty().bind(form.message(field)));
    }
}
