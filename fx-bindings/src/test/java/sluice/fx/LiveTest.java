package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.SubmissionPublisher;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.ListView;
import javafx.scene.control.TabPane;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.VBox;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.async.Worker;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.form.Field;
import sluice.form.Form;
import sluice.live.Feed;
import sluice.query.Query;
import sluice.store.Slice;

/** A new record in a list, a tab and a form, while a push and then its real id arrive. */
class LiveTest extends FxTest {
    record Note(long id, String text, Long reference) {}

    static final ServerIds<Long> IDS = ServerIds.ofLongs("notes")
            .in(Note.class, Note::id, (note, id) -> new Note(id, note.text, note.reference))
            .echoedIn(Note.class, Note::id, Note::reference);
    static final Entities<Long, Note> EMPTY = Entities.keyedBy(Note::id);
    static final Query<None, Entities<Long, Note>> LIST = Query.of("notes", (none, context) -> EMPTY);
    static final EntitySelector<Long, Note> NOTES =
            EntitySelector.of(LIST.data(NONE).map(data -> data.orElse(EMPTY)));
    static final Slice<Optional<Long>> SELECTED = Slice.of("selected", Optional.empty());
    static final Field<Note, String> TEXT = Field.of("text", Note::text);

    @Test
    void theRowItsSelectionItsTabAndItsDraftCarryOn() throws Exception {
        CompletableFuture<Note> reply = new CompletableFuture<>();
        CompletableFuture<Note> sent = new CompletableFuture<>();
        AsyncAction<Note, Note> create = AsyncAction.of(
                        "create", Worker.staged((Note note, AsyncContext context) -> reply))
                .assigns(IDS, Note::id, Note::id)
                .optimistic(note -> LIST.patch(NONE, EMPTY, all -> all.put(note)));
        AsyncAction<Note, Boolean> save = AsyncAction.of("save", (note, context) -> sent.complete(note));
        Form<Long, Note> edit = Form.of(
                        "edit", NOTES::byKey, List.of(TEXT), (note, draft) -> new Note(note.id, draft.get(TEXT), null))
                .submitsTo(save);
        SubmissionPublisher<Note> server = new SubmissionPublisher<>();
        Feed<None, Note> feed = Feed.of("notes", Feed.publisher((None none) -> server))
                .updates((none, note) -> LIST.patch(NONE, all -> all.put(note)));
        ListView<Note> list = new ListView<>();
        TabPane tabs = new TabPane();
        List<TextField> made = new ArrayList<>();
        long id = IDS.temporary();
        ObservableValue<Feed.Status> status = call(() -> scope.listen(feed, NONE));
        show(() -> {
            store.add(SELECTED, IDS);
            scope.query(LIST, NONE);
            scope.bindItems(list, NOTES, Note::id).bindSelection(SELECTED, SELECTED::set);
            scope.bindTabs(
                    tabs,
                    SELECTED.map(open -> open.stream().toList()),
                    key -> View.of(store, inTab -> {
                        TextField field = new TextField();
                        BoundForm<Note> form = inTab.form(edit, key);
                        form.bind(field, TEXT);
                        field.setOnAction(event -> form.submit());
                        made.add(field);
                        return new VBox(field);
                    }));
            scope.dispatch(create.with(new Note(id, "a", id)));
            scope.dispatch(SELECTED.set(Optional.of(id)));
            list.setPrefHeight(100);
            return new VBox(tabs, list);
        });
        until(() -> status.getValue() == Feed.Status.OPEN);
        robot.clickOn(made.get(0)).type(KeyCode.END).write("b");
        List<Object> changes = new ArrayList<>();
        fx(() -> list.getSelectionModel().selectedIndexProperty().addListener((index, was, is) -> changes.add(is)));

        server.submit(new Note(7, "a", id));
        until(() -> store.get(IDS.real(id)).isPresent());
        reply.complete(new Note(7, "a", id));
        until(() -> !store.get(create.isPending()));
        robot.write("c").type(KeyCode.ENTER);

        assertThat(sent.get()).isEqualTo(new Note(7, "abc", null));
        assertThat(call(() -> List.copyOf(list.getItems())))
                .extracting(Note::id)
                .containsExactly(id);
        assertThat(made).hasSize(1);
        assertThat(changes).isEmpty();
    }
}
