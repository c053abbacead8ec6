package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import javafx.scene.control.TextField;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.collection.EntitySelector;
import sluice.form.Field;
import sluice.form.Form;

/** What is being typed while a form is submitted. */
class FormTypingTest extends FxTest {
    static final Field<Row, String> TEXT = Field.of("text", Row::text);

    final List<String> sent = new CopyOnWriteArrayList<>();
    final CompletableFuture<None> answer = new CompletableFuture<>();
    final AsyncAction<Row, None> send = AsyncAction.of("send", Worker.staged((Row row, AsyncContext context) -> {
        sent.add(row.text());
        return answer;
    }));
    BoundForm<Row> form;
    TextField field;

    private void open(Supplier<BoundForm<Row>> bound) {
        show(() -> {
            form = bound.get();
            field = new TextField();
            form.bind(field, TEXT);
            return field;
        });
    }

    private void openNew() {
        open(() -> scope.form(
                Form.ofNew("new", new Row(0, ""), List.of(TEXT), (blank, draft) -> new Row(0, draft.get(TEXT)))
                        .submitsTo(send)));
    }

    @Test
    void aSyllableThatIsSentBeforeItIsCommittedDoesNotComeAgain() {
        openNew();
        fx(() -> compose(field, "나", ""));
        answer.complete(NONE);
        call(form::submit).join();
        fx(() -> compose(field, "다", "나"));
        fx(() -> compose(field, "", "다"));
        frame();

        assertThat(sent).containsExactly("나");
        assertThat(call(() -> field.getText())).isEqualTo("다");
    }

    @Test
    void whatIsSentWhileTheNextTextIsComposedLeavesTheField() {
        openNew();
        robot.write("one");
        CompletableFuture<Boolean> click = call(form::submit);
        fx(() -> compose(field, "나", ""));
        answer.complete(NONE);
        click.join();
        fx(() -> compose(field, "", "나"));
        frame();

        assertThat(call(() -> field.getText())).isEqualTo("나");
    }

    @Test
    void anAutosaveThatStripsTheTextLeavesTheSpaceThatWasJustTyped() {
        store.on(send.fulfilled(), done -> store.dispatch(EDIT.with(rows -> rows.put(done.argument()))));
        edit(rows -> rows.put(new Row(1, "")));
        open(() -> scope.form(
                Form.of(
                                "edit",
                                EntitySelector.of(ROWS)::byKey,
                                List.of(TEXT),
                                (row, draft) -> new Row(1, draft.get(TEXT).strip()))
                        .submitsTo(send),
                1));
        answer.complete(NONE);
        robot.write("one ");
        call(form::submit).join();
        until(() -> store.get(ROWS).at(0).text().equals("one"));
        robot.write("two");

        assertThat(call(() -> field.getText())).isEqualTo("one two");
    }
}
