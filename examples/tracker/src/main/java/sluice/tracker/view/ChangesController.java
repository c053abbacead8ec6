package sluice.tracker.view;

import java.util.Comparator;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javafx.beans.value.ObservableValue;
import javafx.fxml.FXML;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import sluice.collection.EntitySelector;
import sluice.fx.ViewScope;
import sluice.records.Records;
import sluice.records.Unsaved;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.tracker.model.Attachment;
import sluice.tracker.model.Comment;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Tables;
import sluice.tracker.model.Workspace;

/** The changes that the server does not have: those that wait, were refused, or are in conflict. */
final class ChangesController {
    private static final int MOST_SHOWN = 100;

    private final ViewScope scope;

    @FXML
    private Label summary;

    @FXML
    private VBox issues;

    @FXML
    private VBox comments;

    @FXML
    private VBox attachments;

    ChangesController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        show(
                issues,
                Tables.ISSUES,
                Issue::id,
                Issue::title,
                (issue, field) -> Words.valueOf(issue, field, scope.get(Tables.PROJECTS.atHand())));
        show(comments, Tables.COMMENTS, Comment::issue, comment -> "Comment: " + comment.text(), (row, field) -> "");
        show(attachments, Tables.ATTACHMENTS, Attachment::issue, file -> "File: " + file.name(), (row, field) -> "");
        summary.textProperty()
                .bind(scope.select(Selector.combine(
                        Tables.ISSUES.unsaved().count(),
                        Tables.COMMENTS.unsaved().count(),
                        Tables.ATTACHMENTS.unsaved().count(),
                        (first, second, third) -> first + second + third == 0
                                ? "The server has all your changes."
                                : Math.max(first, Math.max(second, third)) > MOST_SHOWN
                                        ? "The first " + MOST_SHOWN + " of each kind are shown."
                                        : "What waits is sent by itself. The rest stays until you decide.")));
    }

    @FXML
    void back() {
        scope.dispatch(Workspace.SCREEN.go(Workspace.Screen.ISSUES));
    }

    private <V> void show(
            VBox box,
            Records<Long, V> table,
            Function<V, Long> issueOf,
            Function<V, String> name,
            BiFunction<V, String, String> value) {
        EntitySelector<Long, Unsaved<Long, V>> gravestFirst = table.unsaved()
                .sortedBy(Comparator.comparing((Unsaved<Long, V> change) -> change.status())
                        .reversed())
                .limit(MOST_SHOWN);
        scope.bindChildren(box, gravestFirst, Unsaved::key, (child, change) -> {
            Long key = change.getValue().key();
            Label badge = new Label();
            badge.getStyleClass().add("badge");
            badge.textProperty().bind(change.map(now -> Words.of(now.status())));
            badge.idProperty().bind(change.map(now -> now.status().name().toLowerCase(Locale.ROOT)));
            Label title = new Label();
            title.textProperty()
                    .bind(change.map(now -> now.mine()
                            .or(now::theirs)
                            .map(name)
                            .map(Words::shortened)
                            .orElse("A deleted issue")));
            Label details = new Label();
            details.getStyleClass().add("byline");
            details.setWrapText(true);
            details.textProperty().bind(change.map(now -> detailsOf(now, value)));
            VBox text = new VBox(2, title, details);
            HBox.setHgrow(text, Priority.ALWAYS);

            ObservableValue<Boolean> clashes = change.map(now -> now.status() == Unsaved.Status.CONFLICT);
            Button open = button(() ->
                    change.getValue().mine().map(issueOf).map(Workspace::open).orElse(Action.batch()));
            open.setText("Open");
            open.disableProperty().bind(change.map(now -> now.mine().isEmpty()));
            Button mine = button(() -> table.keepMine(key));
            mine.textProperty().bind(clashes.map(yes -> yes ? "Keep mine" : "Try again"));
            Button theirs = button(() -> clashes.getValue() ? table.takeTheirs(key) : table.discard(key));
            theirs.textProperty().bind(clashes.map(yes -> yes ? "Take theirs" : "Discard"));

            HBox card = new HBox(badge, text, open, mine, theirs);
            card.getStyleClass().addAll("comment", "line", "change");
            return card;
        });
    }

    private Button button(Supplier<Action> action) {
        Button button = new Button();
        button.getStyleClass().add("small");
        button.setOnAction(event -> scope.dispatch(action.get()));
        return button;
    }

    private static <V> String detailsOf(Unsaved<Long, V> change, BiFunction<V, String, String> value) {
        if (change.status() == Unsaved.Status.REFUSED) {
            return change.reason().contains("was not created") ? "Its issue is not on the server." : change.reason();
        }
        boolean clashes = change.status() == Unsaved.Status.CONFLICT;
        if (change.mine().isEmpty()) {
            return clashes ? "You have deleted it, and someone else has changed it." : "Deleted";
        }
        if (change.theirs().isEmpty()) {
            return clashes ? "Someone else has deleted it." : "New";
        }
        return change.fields().stream()
                .map(field ->
                        "The " + field + " is " + value.apply(change.mine().get(), field) + " here, and "
                                + value.apply(change.theirs().get(), field) + " on the server.")
                .collect(Collectors.joining("\n"));
    }
}
