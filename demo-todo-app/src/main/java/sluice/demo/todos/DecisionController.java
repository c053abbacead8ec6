package sluice.demo.todos;

import static sluice.demo.todos.Todos.TODOS;

import java.util.Optional;
import javafx.fxml.FXML;
import javafx.scene.control.Label;
import sluice.async.Outbox;
import sluice.demo.status.Notices;
import sluice.fx.ViewScope;
import sluice.records.Unsaved;
import sluice.store.Action;
import sluice.store.Selector;

/** Asks about the first change that is stuck, refused or in conflict. */
final class DecisionController {
    private record Question(String text, Action keep, Action giveUp) {}

    private static final Selector<Optional<Question>> FIRST = Selector.combine(
            Notices.STUCK.map(writes -> writes.stream()
                    .findFirst()
                    .map(write -> new Question(
                            "A change could not be sent, and later ones have to wait.",
                            Outbox.retry(write.id()),
                            Outbox.discard(write.id())))),
            TODOS.unsaved().where(row -> row.status() != Unsaved.Status.WAITING),
            (stuck, rows) -> stuck.or(() -> rows.stream().findFirst().map(DecisionController::about)));

    private final ViewScope scope;

    @FXML
    private Label text;

    DecisionController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        text.textProperty()
                .bind(scope.select(FIRST).map(first -> first.map(Question::text).orElse("")));
    }

    private static Question about(Unsaved<String, Todo> row) {
        return new Question(explain(row), TODOS.keepMine(row.key()), TODOS.takeTheirs(row.key()));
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
                .map(theirs -> "You wrote " + title + ", and someone else “" + theirs.title() + "”.")
                .orElse("Someone else has deleted " + title + ".");
    }

    @FXML
    void keep() {
        scope.get(FIRST).map(Question::keep).ifPresent(scope::dispatch);
    }

    @FXML
    void giveUp() {
        scope.get(FIRST).map(Question::giveUp).ifPresent(scope::dispatch);
    }
}
