package sluice.demo.todos;

import static java.time.Duration.ofMillis;
import static sluice.demo.todos.Todos.TODOS;

import javafx.fxml.FXML;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import sluice.demo.todos.Filters.Shown;
import sluice.fx.Commit;
import sluice.fx.ViewScope;
import sluice.store.Selector;

/** The tabs with their counts, and the search field. */
final class FiltersController {
    private final ViewScope scope;

    @FXML
    private ToggleButton all;

    @FXML
    private ToggleButton open;

    @FXML
    private ToggleButton done;

    @FXML
    private TextField search;

    FiltersController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        tab(all, Shown.ALL, TODOS.all().count());
        tab(open, Shown.OPEN, Filters.OPEN.count());
        tab(done, Shown.DONE, Filters.DONE.count());
        scope.bind(search, Filters.SEARCH, Filters.SEARCH::set, Commit.afterPause(ofMillis(120)));
        Focus.SEARCH.goesTo(scope, search);
    }

    private void tab(ToggleButton button, Shown shown, Selector<Integer> count) {
        String name = button.getText();
        button.textProperty().bind(scope.select(count).map(number -> String.format("%s  %,d", name, number)));
        scope.bind(button.selectedProperty(), Filters.SHOWN.map(shown::equals), selected -> Filters.SHOWN.set(shown));
    }

    @FXML
    void keyPressed(KeyEvent key) {
        if (key.getCode() == KeyCode.ESCAPE) {
            scope.dispatch(Filters.SEARCH.reset());
        } else if (key.getCode() == KeyCode.DOWN || key.getCode() == KeyCode.ENTER) {
            scope.dispatch(Focus.LIST);
        }
    }
}
