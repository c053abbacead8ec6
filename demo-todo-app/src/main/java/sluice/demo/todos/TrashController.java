package sluice.demo.todos;

import javafx.fxml.FXML;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import sluice.fx.ViewScope;
import sluice.store.Selector;

/** The offer to undo a deletion. */
final class TrashController {
    private static final Selector<String> TEXT = Trash.LAST.map(todos -> todos.size() == 1
            ? "Deleted “" + todos.get(0).title() + "”"
            : String.format("Deleted %,d todos", todos.size()));

    private final ViewScope scope;

    @FXML
    private Pane bar;

    @FXML
    private Label text;

    TrashController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        bar.visibleProperty().bind(scope.select(Trash.LAST).map(todos -> !todos.isEmpty()));
        text.textProperty().bind(scope.select(TEXT));
    }

    @FXML
    void undo() {
        scope.dispatch(Trash.restoreLast(scope.store().state()));
    }

    @FXML
    void dismiss() {
        scope.dispatch(Trash.LAST.reset());
    }
}
