package sluice.demo.todos;

import static sluice.demo.todos.Todos.TODOS;

import java.util.List;
import javafx.event.ActionEvent;
import javafx.fxml.FXML;
import javafx.scene.control.MenuItem;
import sluice.collection.Entities;
import sluice.fx.ViewScope;

/** The Todos menu, which also carries the keyboard shortcuts. */
final class MenuController {
    private final ViewScope scope;

    @FXML
    private MenuItem undo;

    @FXML
    private MenuItem clear;

    MenuController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        undo.disableProperty().bind(scope.select(Trash.LAST).map(List::isEmpty));
        clear.disableProperty().bind(scope.select(Filters.DONE).map(Entities::isEmpty));
    }

    @FXML
    void focus(ActionEvent event) {
        scope.dispatch(Focus.valueOf(choice(event)));
    }

    @FXML
    void show(ActionEvent event) {
        scope.dispatch(Filters.SHOWN.set(Filters.Shown.valueOf(choice(event))));
    }

    private static String choice(ActionEvent event) {
        return (String) ((MenuItem) event.getSource()).getUserData();
    }

    @FXML
    void undo() {
        scope.dispatch(Trash.restoreLast(scope.store().state()));
    }

    @FXML
    void clear() {
        scope.dispatch(Trash.deleteTicked(scope.store().state()));
    }

    @FXML
    void reload() {
        scope.dispatch(TODOS.refetch());
    }
}
