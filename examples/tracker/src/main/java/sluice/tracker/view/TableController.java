package sluice.tracker.view;

import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import javafx.fxml.FXML;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import sluice.fx.BoundItems;
import sluice.fx.ViewScope;
import sluice.fx.control.Columns;
import sluice.records.Records;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Tables;
import sluice.tracker.model.Workspace;

/**
 * The issues at hand, searched and sorted here. A double click or Enter opens one, and the bar edits those selected.
 */
final class TableController {
    /** Each is a write of its own. */
    private static final int MOST_AT_ONCE = 1000;

    private static final Selector<String> WHY_EMPTY = Selector.combine(
            Tables.ISSUES.state(),
            Tables.PROJECTS.state(),
            (issues, projects) -> issues.data().isPresent() && projects.data().isPresent()
                    ? "No issue matches."
                    : issues.error().isPresent() ? "The issues load when the server is back." : "Loading…");

    private final ViewScope scope;
    private final ViewScope.Local<Set<Long>> selected;
    private final Selector<List<Long>> chosen;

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
    private TableColumn<Issue, LocalDate> due;

    @FXML
    private Label emptiness;

    @FXML
    private Label count;

    @FXML
    private MenuButton setStatus;

    @FXML
    private Button delete;

    TableController(ViewScope scope) {
        this.scope = scope;
        this.selected = scope.local(Set.of());
        // A selected row that the search hides must not be edited unseen.
        this.chosen = Selector.combine(
                selected,
                Workspace.FOUND,
                (ids, rows) -> ids.stream().filter(rows::containsKey).toList());
    }

    @FXML
    void initialize() {
        Columns.show(id, Issue::id).setCellFactory(column -> numberCell());
        id.setComparator(Workspace.BY_AGE);
        Columns.show(title, Issue::title);
        Columns.show(status, Issue::status).setCellFactory(column -> new BadgeCell<>());
        Columns.show(priority, Issue::priority).setCellFactory(column -> new BadgeCell<>());
        Columns.show(due, issue -> issue.due().orElse(LocalDate.MAX)).setCellFactory(column -> dayCell());
        table.setRowFactory(view -> clickableRow());
        table.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);

        BoundItems<Long, Issue> items = scope.bindItems(table, Workspace.FOUND, Issue::id);
        items.bindMultipleSelection(selected, selected::set);
        scope.remember(table, "issues");
        emptiness
                .textProperty()
                .bind(items.isCatchingUp()
                        .flatMap(busy -> scope.select(busy ? Selector.constant("Loading…") : WHY_EMPTY)));

        count.textProperty()
                .bind(scope.select(
                        Selector.combine(chosen.map(List::size), Workspace.FOUND.count(), TableController::counted)));
        setStatus.disableProperty().bind(scope.select(chosen.map(ids -> ids.isEmpty() || ids.size() > MOST_AT_ONCE)));
        delete.disableProperty().bind(setStatus.disableProperty());
        for (Issue.Status next : Issue.Status.values()) {
            MenuItem item = new MenuItem(Words.of(next));
            item.setOnAction(event -> forEachChosen(key -> Tables.ISSUES.update(key, issue -> issue.withStatus(next))));
            setStatus.getItems().add(item);
        }
    }

    private static String counted(int chosen, int all) {
        return chosen == 0
                ? Words.counted(all, "issue")
                : chosen > MOST_AT_ONCE
                        ? "Select at most %,d".formatted(MOST_AT_ONCE)
                        : "%,d of %,d".formatted(chosen, all);
    }

    /** One batch is one step of undo. */
    private void forEachChosen(Function<Long, Action> action) {
        scope.dispatch(Action.batch(scope.get(chosen).stream().map(action).toList()));
    }

    @FXML
    void delete() {
        String question = "Delete " + Words.counted(scope.get(chosen).size(), "issue")
                + "? Undo brings an issue back, but not its drafts, comments and files.";
        if (Words.agreesTo("Delete", question, table.getScene().getWindow())) {
            forEachChosen(key -> Action.batch(
                    givenUp(Tables.COMMENTS, comment -> comment.issue() == key),
                    givenUp(Tables.ATTACHMENTS, file -> file.issue() == key),
                    Tables.ISSUES.delete(key),
                    Workspace.forget(key)));
        }
    }

    private <V> Action givenUp(Records<Long, V> additions, Predicate<V> isOfIssue) {
        return Action.batch(scope.get(additions.unsaved()).stream()
                .filter(change -> change.mine().filter(isOfIssue).isPresent())
                .map(change -> additions.discard(change.key()))
                .toList());
    }

    @FXML
    void keyPressed(KeyEvent key) {
        if (key.getCode() == KeyCode.ENTER && table.getSelectionModel().getSelectedItem() != null) {
            scope.dispatch(
                    Workspace.open(table.getSelectionModel().getSelectedItem().id()));
        } else if (key.getCode() == KeyCode.DELETE) {
            delete.fire();
        }
    }

    private TableCell<Issue, Long> numberCell() {
        TableCell<Issue, Long> cell = new TableCell<>();
        cell.textProperty().bind(scope.select(cell.itemProperty(), Words::numberOf, ""));
        return cell;
    }

    /** An issue without a date sorts last. */
    private static TableCell<Issue, LocalDate> dayCell() {
        TableCell<Issue, LocalDate> cell = new TableCell<>();
        cell.textProperty()
                .bind(cell.itemProperty().map(day -> day.equals(LocalDate.MAX) ? "" : Words.DAY.format(day)));
        return cell;
    }

    private TableRow<Issue> clickableRow() {
        TableRow<Issue> row = new TableRow<>();
        row.setOnMouseClicked(click -> {
            if (!row.isEmpty() && click.getClickCount() == 2) {
                scope.dispatch(Workspace.open(row.getItem().id()));
            }
        });
        return row;
    }
}
