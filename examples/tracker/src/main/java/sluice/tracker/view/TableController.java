package sluice.tracker.view;

import javafx.fxml.FXML;
import javafx.scene.control.Label;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import sluice.async.AsyncState;
import sluice.fx.ViewScope;
import sluice.fx.control.Columns;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Issues;
import sluice.tracker.model.Workspace;

/** The issues, which the server sorts and pages. A click or Enter opens one. */
final class TableController {
    private final ViewScope scope;

    @FXML
    private TableView<Issue> table;

    @FXML
    private TableColumn<Issue, Long> id;

    @FXML
    private TableColumn<Issue, String> title;

    @FXML
    private TableColumn<Issue, Issue.Status> status;

    @FXML
    private TableColumn<Issue, Issue.Priority> priority;

    @FXML
    private TableColumn<Issue, String> due;

    @FXML
    private Label emptiness;

    TableController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        Columns.show(id, Issue::id).setCellFactory(column -> numberCell());
        Columns.show(title, Issue::title);
        Columns.show(status, Issue::status).setCellFactory(column -> new BadgeCell<>());
        Columns.show(priority, Issue::priority).setCellFactory(column -> new BadgeCell<>());
        Columns.show(due, issue -> issue.due().map(Words.DAY::format).orElse(""));
        table.setRowFactory(view -> clickableRow());
        scope.bindPages(table, Issues.PAGES, scope.select(Workspace.SEARCH), Issue::id)
                .bindSort(Workspace.SORT, Workspace.SORT::set);
        emptiness
                .textProperty()
                .bind(scope.select(Workspace.SEARCH.flatMap(Issues.PAGES::state).map(TableController::whyEmpty)));
    }

    private TableCell<Issue, Long> numberCell() {
        TableCell<Issue, Long> cell = new TableCell<>();
        cell.textProperty().bind(scope.select(cell.itemProperty(), Issues::numberOf, ""));
        return cell;
    }

    private TableRow<Issue> clickableRow() {
        TableRow<Issue> row = new TableRow<>();
        row.setOnMouseClicked(click -> {
            if (!row.isEmpty()) {
                open(row.getItem());
            }
        });
        return row;
    }

    @FXML
    void keyPressed(KeyEvent key) {
        if (key.getCode() == KeyCode.ENTER) {
            table.getSelectionModel().getSelectedItems().forEach(this::open);
        }
    }

    private void open(Issue row) {
        scope.dispatch(Workspace.open(row, scope.store().state()));
    }

    private static String whyEmpty(AsyncState<?> pages) {
        return pages.data().isPresent()
                ? "No issue matches."
                : pages.error().isPresent() ? "This list needs the server. It loads when that is back." : "Loading…";
    }
}
