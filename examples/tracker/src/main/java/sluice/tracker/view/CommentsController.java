package sluice.tracker.view;

import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import javafx.beans.value.ObservableValue;
import javafx.fxml.FXML;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import sluice.fx.BoundForm;
import sluice.fx.ViewScope;
import sluice.tracker.model.Comment;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Tables;

/** The comments of one issue as cards, and the line for a new one. */
final class CommentsController {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofLocalizedDateTime(
                    FormatStyle.MEDIUM, FormatStyle.SHORT)
            .withZone(ZoneId.systemDefault());

    private final ViewScope scope;
    private final long issue;
    private final BoundForm<Comment> form;

    @FXML
    private VBox cards;

    @FXML
    private TextField comment;

    @FXML
    private Label name;

    @FXML
    private Label message;

    CommentsController(ViewScope scope, long issue) {
        this.scope = scope;
        this.issue = issue;
        this.form = scope.form(Forms.COMMENT, issue);
    }

    @FXML
    void initialize() {
        name.textProperty().bind(scope.select(Words.heading("Comments", Tables.COMMENTS_OF.state(issue))));
        scope.bindChildren(cards, Tables.COMMENTS_OF.rows(issue), Comment::id, (child, shown) -> card(shown));
        form.bind(comment, Forms.TEXT);
        message.textProperty()
                .bind(form.message(Forms.TEXT)
                        .flatMap(own -> form.message().map(whole -> own.isEmpty() ? whole : own)));
    }

    private static Node card(ObservableValue<Comment> shown) {
        Label heading = new Label();
        heading.getStyleClass().add("byline");
        heading.textProperty()
                .bind(shown.map(
                        now -> now.author().isEmpty() ? "Not sent yet" : now.author() + " · " + TIME.format(now.at())));
        Label text = new Label();
        text.setWrapText(true);
        text.textProperty().bind(shown.map(Comment::text));
        VBox card = new VBox(heading, text);
        card.getStyleClass().add("comment");
        return card;
    }

    @FXML
    void send() {
        form.submit();
    }
}
