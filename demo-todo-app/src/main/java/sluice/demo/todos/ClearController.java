package sluice.demo.todos;

import javafx.fxml.FXML;
import javafx.scene.control.Button;
import sluice.collection.Entities;
import sluice.fx.ViewScope;

/** The button that deletes all ticked todos. */
final class ClearController {
    private final ViewScope scope;

    @FXML
    private Button clear;

    ClearController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        clear.disableProperty().bind(scope.select(Filters.DONE).map(Entities::isEmpty));
    }

    @FXML
    void clear() {
        scope.dispatch(Trash.deleteTicked(scope.store().state()));
    }
}
