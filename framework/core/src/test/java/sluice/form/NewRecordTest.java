package sluice.form;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Writes;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class NewRecordTest {
    record Comment(long issue, String text) {}

    static final Field<Comment, String> TEXT =
            Field.of("text", Comment::text).check(text -> !text.equals("?"), "Say more");
    static final AsyncAction<Comment, Comment> POST = AsyncAction.of(
                    "post", (Comment comment, AsyncContext context) -> comment)
            .durable();
    static final Form<Long, Comment> NEW = Form.ofNewFor(
                    "new",
                    (Long issue) -> new Comment(issue, ""),
                    List.of(TEXT),
                    (blank, draft) -> new Comment(blank.issue, draft.get(TEXT)))
            .readErrorsWith(failure -> Map.of("text", failure.getMessage()))
            .submitsTo(POST);

    final TestStore test = TestStore.of(Writes.inMemory(), Effect.on(POST.rejected(), (failed, store) -> {}));
    final ManualWorker<Comment, Comment> server = test.hold(POST);
    final OpenForm<Comment> form = NEW.at(1L);

    @AfterEach
    void close() {
        test.close();
    }

    private void submit(String text) {
        test.dispatch(Action.batch(form.set(TEXT, text), form.submit()));
    }

    @Test
    void eachKeyHasItsOwnBlankAndDraft() {
        test.dispatch(NEW.at(2L).set(TEXT, "other"));
        submit("first");

        assertThat(server.next().argument()).isEqualTo(new Comment(1, "first"));
        assertThat(test.get(NEW.unfinished())).containsExactly(2L);
    }

    @Test
    void aFieldIsWrongByACheckOrByAnErrorThatIsReadInOnesOwnWay() {
        assertThat(test.get(form.isWrong(TEXT))).isFalse();
        submit("?");
        assertThat(test.get(form.isWrong(TEXT))).isTrue();
        submit("rude");
        assertThat(test.get(form.isWrong(TEXT))).isFalse();

        server.next().fail(new IllegalArgumentException("Be kind"));

        assertThat(test.get(form.isWrong(TEXT))).isTrue();
        assertThat(test.get(form.message(TEXT))).isEqualTo("Be kind");
    }

    @Test
    void discardingAllTakesTheRefusedRecordsThatWaitToo() {
        List.of("a", "b", "c").forEach(this::submit);
        IntStream.range(0, 3).forEach(i -> server.next().fail(new IllegalArgumentException("No")));
        test.dispatch(form.discard());
        assertThat(test.get(form.value(TEXT))).isEqualTo("b");

        test.dispatch(form.discardAll());

        assertThat(test.get(NEW.unfinished())).isEmpty();
    }
}
