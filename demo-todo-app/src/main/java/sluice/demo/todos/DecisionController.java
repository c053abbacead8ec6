package sluice.demo.todos;

import static sluice.demo.todos.Todos.TODOS;

import java.util.Optional;
import java.util.function.Function;
import javafx.fxml.FXML;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import sluice.fx.ViewScope;
import sluice.records.Unsaved;
import sluice.store.Action;
import sluice.store.Selector;

/** Asks about the first change that the server has refused, or that clashes with someone else's. */
final class DecisionController {
    private static final Selector<Optional<Unsaved<String, Todo>>> FIRST = TODOS.unsaved()
            .where(row -> row.status() != Unsaved.Status.WAITING)
            .map(rows -> rows.stream().findFirst());

    private final ViewScope scope;

    @FXML
    private Pane bar;

    @FXML
    private Label text;

    DecisionController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        text.textProperty()
                .bind(scope.select(FIRST)
                        .map(row -> row.map(DecisionController::explain).orElse("")));
        bar.visibleProperty().bind(text.textProperty().isNotEmpty());
    }

    private static String explain(Unsaved<String, Todo> row) {
        String title = "“" + row.mine().or(row::theirs).map(Todo::title).orElse("") + "”";
        if (row.status() == Unsaved.Status.REFUSED) {
            return "The server refused your change of " + title + ". " + row.reason();
        }
        if (row.mine().isEmpty()) {
            return "You deleted " + title + ", but someone else has changed it.";
        }
        return row.theirs()
                .map(theirs -> "Someone else has changed " + title + " to “" + theirs.title() + "”.")
                .orElse("Someone else has deleted " + title + ".");
    }

    @FXML
    void keep() {
        decide(TODOS::keepMine, TODOS::retry);
    }

    @FXML
    void giveUp() {
        decide(TODOS::keepTheirs, TODOS::discard);
    }

    private void decide(Function<String, Action> conflict, Function<String, Action> refusal) {
        scope.get(FIRST)
                .ifPresent(row -> scope.dispatch(
                        (row.status() == Unsaved.Status.CONFLICT ? conflict : refusal).apply(row.key())));
    }
}
