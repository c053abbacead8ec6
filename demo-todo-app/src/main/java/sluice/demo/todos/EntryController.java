package sluice.demo.todos;

import java.util.UUID;
import javafx.fxml.FXML;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import sluice.fx.ViewScope;
import sluice.store.Action;

/** The field for a new todo. */
final class EntryController {
    private final ViewScope scope;

    @FXML
    private TextField title;

    @FXML
    private Button add;

    EntryController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {

        add.disableProperty().bind(title.textProperty().map(String::isBlank));
        Focus.NEW_TODO.goesTo(scope, title);
    }

    @FXML
    void add() {
        if (!title.getText().isBlank()) {
            Todo todo = new Todo(
                    UUID.randomUUID().toString(),
                    title.getText().strip(),
                    false,
                    scope.store().now().toEpochMilli());
            scope.dispatch(Action.batch(Filters.SEARCH.reset(), Todos.add(todo)));
            title.clear();
        }
    }

    @FXML
    void keyPressed(KeyEvent key) {
        if (key.getCode() == KeyCode.DOWN) {
            scope.dispatch(Focus.LIST);
        }
    }
}
