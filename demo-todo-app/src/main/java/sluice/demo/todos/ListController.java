package sluice.demo.todos;

import static sluice.demo.todos.Todos.TODOS;

import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.fxml.FXML;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.ProgressIndicator;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import sluice.demo.status.Backend;
import sluice.fx.ViewScope;
import sluice.store.Selector;

/** The rows, their keys, and what stands in their place when there are none. */
final class ListController {
    private static final Selector<Emptiness> EMPTINESS = Selector.combine(
            TODOS.state(),
            TODOS.all().count(),
            Selector.combine(Filters.SHOWN, Filters.SEARCH, Emptiness::ofFilter),
            Backend.address(),
            Emptiness::of);

    private final ViewScope scope;

    @FXML
    private ListView<Todo> list;

    @FXML
    private ProgressIndicator loading;

    @FXML
    private Label headline;

    @FXML
    private Label detail;

    @FXML
    private Button retry;

    ListController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        scope.bindItems(list, Filters.VISIBLE, Todo::id);
        list.setCellFactory(view -> new TodoCell(scope));
        scope.on(Todos.Added.class, added -> reveal(added.todo()));
        Focus.LIST.goesTo(scope, list);
        list.addEventFilter(KeyEvent.KEY_PRESSED, this::keyPressed); // A filter, or Space would start an edit.
        list.focusedProperty().addListener((focused, was, is) -> {
            if (is && list.getSelectionModel().isEmpty()) {
                list.getSelectionModel().select(Math.max(0, list.getFocusModel().getFocusedIndex()));
            }
        });

        ObservableValue<Emptiness> why = scope.select(EMPTINESS);
        loading.visibleProperty().bind(why.map(Emptiness::loading));
        headline.textProperty().bind(why.map(Emptiness::headline));
        detail.textProperty().bind(why.map(Emptiness::detail));
        retry.visibleProperty().bind(why.map(Emptiness::failed));
    }

    private void reveal(Todo todo) {
        int row = list.getItems().indexOf(todo);
        if (row >= 0) {
            list.scrollTo(row);
        }
    }

    @FXML
    void rename(ListView.EditEvent<Todo> edit) {
        scope.dispatch(TODOS.update(
                edit.getNewValue().id(),
                todo -> todo.withTitle(edit.getNewValue().title())));
    }

    private void keyPressed(KeyEvent key) {
        Todo todo = list.getSelectionModel().getSelectedItem();
        if (todo == null || key.getTarget() != list) {
            return;
        }
        if (key.getCode() == KeyCode.SPACE) {
            scope.dispatch(Todos.tick(todo));
        } else if (key.getCode() == KeyCode.DELETE || key.getCode() == KeyCode.BACK_SPACE) {
            scope.dispatch(Trash.delete(List.of(todo)));
        } else {
            return;
        }
        list.getSelectionModel().select(list.getFocusModel().getFocusedIndex());
        key.consume();
    }

    @FXML
    void retry() {
        scope.dispatch(TODOS.refetch());
    }
}
