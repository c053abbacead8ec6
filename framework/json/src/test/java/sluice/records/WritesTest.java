package sluice.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.persist.Desk.COMMENTS;
import static sluice.persist.Desk.IDS;
import static sluice.persist.Desk.ISSUES;
import static sluice.persist.Desk.move;
import static sluice.persist.Desk.retitle;
import static sluice.persist.Desk.texts;
import static sluice.records.Unsaved.Status.REFUSED;
import static sluice.records.Unsaved.Status.WAITING;
import static sluice.records.testing.TestClient.Kind.PUSH;
import static sluice.records.testing.TestClient.Kind.REPLY;
import static sluice.records.testing.TestClient.Kind.REQUEST;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.persist.Desk;
import sluice.persist.Desk.Comment;
import sluice.persist.Desk.Issue;
import sluice.records.testing.TestServer;
import sluice.store.Action;
import sluice.store.Reset;

class WritesTest extends AtDesk {
    @Test
    void writesShowAtOnceAndGoOutInOrder() {
        line.setOnline(false);
        long id = IDS.temporary();
        test.dispatch(Action.batch(ISSUES.insert(new Issue(id, "New", "open", 0)), move(1, "done"), ISSUES.delete(2L)));
        CompletableFuture<None> last = test.run(move(id, "done"));

        assertThat(shown()).containsExactly("One done", "New done");
        assertThat(seen.stream().map(Entities::size)).containsExactly(0, 2, 2, 2);
        assertThat(unsaved(1).status()).isEqualTo(WAITING);
        assertThat(unsaved(1).fields()).containsExactly("status");
        assertThat(unsaved(2).mine()).isEmpty();
        assertThat(last).isNotDone();
        comeBack();

        assertInStep("One done", "New done");
        assertThat(line.calls()).containsSubsequence("insert", "update 1", "delete 2", "update 3");
        assertThat(last).isCompleted();
        assertThat(test.get(ISSUES.all()).keyAt(1)).isEqualTo(id);
        assertThat(test.get(IDS.real(id))).contains(3L);
    }

    @Test
    void aVersionedUpdateIsOneCall() {
        test.dispatch(move(1, "done"));
        test.dispatch(retitle(1, "Uno"));

        assertThat(line.calls()).containsExactly("list", "update 1", "update 1");
    }

    @Test
    void anUnsentInsertWithItsDeleteSendsNothing() {
        line.setOnline(false);
        long id = IDS.temporary();
        test.dispatch(ISSUES.insert(new Issue(id, "New", "open", 0)));
        test.dispatch(move(id, "done"));
        assertThat(test.run(ISSUES.delete(id))).isCompleted();
        comeBack();

        assertInStep("One open", "Two open");
        assertThat(line.calls()).containsOnly("list");
    }

    @Test
    void anInsertThatMayHaveArrivedIsDeletedOnTheServer() {
        line.hold(REPLY);
        long id = IDS.temporary();
        test.dispatch(ISSUES.insert(new Issue(id, "New", "open", 0)));
        held(line, "REPLY insert").drop();
        test.dispatch(ISSUES.delete(id));
        line.release();
        test.advance(Duration.ofSeconds(2));

        assertInStep("One open", "Two open");
    }

    @Test
    void aRefusedEditStaysWithItsReasonAndTravelsInNoLaterWrite() {
        line.hold(REQUEST);
        CompletableFuture<None> refused = test.run(retitle(1, "bad"));
        test.dispatch(move(1, "done"));
        line.release();

        assertThat(refused).isCompletedExceptionally();
        assertThat(texts(issues.rows())).contains("One done");
        assertThat(shown()).contains("bad done");
        assertThat(unsaved(1).status()).isEqualTo(REFUSED);
        assertThat(unsaved(1).reason()).isEqualTo("Not a title");
        assertThat(test.get(Outbox.waiting())).isZero();
        assertThat(test.actions(AsyncAction.anyRejected())).hasSize(1);

        test.dispatch(ISSUES.discard(1L));
        assertInStep("One done", "Two open");
    }

    @Test
    void aCorrectionSendsAllThatWasRefused() {
        test.dispatch(ISSUES.update(1L, issue -> issue.withTitle("bad").withStatus("done")));

        assertThat(test.run(retitle(1, "good"))).isCompleted();
        assertInStep("good done", "Two open");
    }

    @Test
    void typingTheOldValueBackEndsARefusal() {
        test.dispatch(retitle(1, "bad"));
        test.dispatch(retitle(1, "One"));

        assertInStep("One open", "Two open");
        assertThat(line.calls()).containsOnlyOnce("update 1");
    }

    @Test
    void aRefusedEditCanBeTriedAgain() {
        test.dispatch(retitle(1, "bad"));
        issues.refuse(issue -> false, "");
        test.dispatch(ISSUES.retry(1L));

        assertInStep("bad open", "Two open");
    }

    @Test
    void theChoicesOfAConflictSettleARefusalTooAndLeaveWhatWaits() {
        test.dispatch(Action.batch(retitle(1, "bad"), retitle(2, "bad")));
        issues.refuse(issue -> false, "");
        line.hold(REQUEST);
        test.dispatch(Action.batch(ISSUES.keepMine(1L), ISSUES.takeTheirs(1L), ISSUES.takeTheirs(2L)));
        line.release();

        assertInStep("bad open", "Two open");
    }

    @Test
    void aValueThatIsTakenBackDoesNotReturnWithARowThatIsBroughtBack() {
        test.dispatch(retitle(1, "bad"));
        line.hold(REQUEST);
        test.dispatch(move(1, "done"));
        test.dispatch(retitle(1, "One"));
        issues.delete(1L);
        line.release();
        test.dispatch(ISSUES.keepMine(1L));

        assertInStep("Two open", "One done");
    }

    @Test
    void aDiscardedWriteThatHasArrivedShowsWithoutAPush() {
        line.hold(REPLY, PUSH);
        test.dispatch(retitle(1, "Uno"));
        line.hold(PUSH);
        test.dispatch(ISSUES.discard(1L));

        assertThat(shown()).containsExactly("Uno open", "Two open");
    }

    @Test
    void aLaterEditOfTheSameFieldOutlastsARefusedOrDiscardedOne() {
        line.setOnline(false);
        test.dispatch(Action.batch(retitle(1, "bad"), retitle(1, "good"), retitle(2, "b"), retitle(2, "c")));
        test.dispatch(Outbox.discard(test.get(Outbox.unsent()).keyAt(2)));
        comeBack();

        assertInStep("good open", "c open");
    }

    @Test
    void aRowWhoseDeleteIsTakenBackReturnsToItsPlace() {
        line.setOnline(false);
        test.dispatch(ISSUES.delete(1L));
        test.dispatch(ISSUES.discard(1L));

        assertThat(shown()).containsExactly("One open", "Two open");
    }

    @Test
    void aRowThatIsDeletedAndInsertedAgainComesBack() {
        commentLine.hold(PUSH);
        test.dispatch(COMMENTS.delete("a"));
        test.dispatch(COMMENTS.insert(new Comment("a", 1, "again")));
        List<Entities<String, Comment>> later = test.values(COMMENTS.all());
        commentLine.release();

        assertThat(later).hasSize(1);
        assertThat(comments.rows()).containsExactly(new Comment("a", 1, "again"));
    }

    @Test
    void manyEditsOfOneRowMerge() {
        line.setOnline(false);
        IntStream.range(0, 500).forEach(count -> test.dispatch(retitle(1, "Title " + count)));
        CompletableFuture<None> last = test.run(move(1, "done"));

        assertThat(test.get(Outbox.waiting())).isEqualTo(32);
        comeBack();
        assertInStep("Title 499 done", "Two open");
        assertThat(last).isCompleted();
    }

    @Test
    void whatTheServerMakesOfAnEditIsNoConflictWithTheNext() {
        record Note(int id, String text, int edits) {}
        AtomicReference<Note> stored = new AtomicReference<>(new Note(1, "a", 0));
        Records<Integer, Note> notes = Records.of("notes", Note.class, Note::id, new Desk.Stub<Integer, Note>() {
            @Override
            public Optional<Note> read(Integer key, AsyncContext context) {
                return Optional.ofNullable(stored.get());
            }

            @Override
            public Optional<Note> update(Integer key, Note before, Note after, AsyncContext context) {
                stored.set(new Note(key, after.text.strip(), before.edits + 1));
                return Optional.of(stored.get());
            }

            @Override
            public void delete(Integer key, Note before, AsyncContext context) {
                stored.set(null);
            }
        });
        test.values(notes.byKey(1));

        test.dispatch(Action.batch(
                notes.update(1, note -> new Note(1, " b ", note.edits)),
                notes.update(1, note -> new Note(1, " c ", note.edits)),
                notes.delete(1)));

        assertThat(test.get(notes.unsaved())).isEmpty();
        assertThat(stored).hasNullValue();
    }

    @Test
    void editsOutlastAResetAndWaitForTheirUser() {
        test.dispatch(Session.begin("ann"));
        test.dispatch(retitle(1, "bad"));
        line.setOnline(false);
        test.dispatch(move(2, "done"));
        test.dispatch(new Reset());
        assertThat(shown()).containsExactlyInAnyOrder("bad open", "Two done");

        test.dispatch(Session.begin("bob"));
        comeBack();
        assertInStep("One open", "Two open");

        test.dispatch(Session.begin("ann"));
        assertThat(shown()).containsExactly("bad open", "Two done");
        assertThat(texts(issues.rows())).containsExactly("One open", "Two done");
        assertThat(unsaved(1).status()).isEqualTo(REFUSED);
    }

    @Test
    void aWriteAfterASignOutIsRejectedAndNotKept() {
        test.dispatch(Session.begin("ann"));
        test.dispatch(Session.end());

        assertThat(test.run(retitle(1, "Nobody's"))).isCompletedExceptionally();
        assertInStep("One open", "Two open");
    }

    @Test
    void misuseIsReportedByItsCause() {
        assertThatThrownBy(() -> test.dispatch(move(9, "done")))
                .rootCause()
                .hasMessageContaining("no row with the Long key 9");
        assertThatThrownBy(() -> test.dispatch(ISSUES.update(1L, issue -> issue.withId(5))))
                .rootCause()
                .hasMessageContaining("must not change the key");
        assertThatThrownBy(() -> test.dispatch(ISSUES.update(1L, issue -> new Issue(1, "Stale", "open", 0))))
                .rootCause()
                .hasMessageContaining("must not change the version");
        assertThatThrownBy(() -> test.dispatch(COMMENTS.insert(new Comment("a", 1, "twice"))))
                .rootCause()
                .hasMessageContaining("has a row with the key a already");
        assertInStep("One open", "Two open");
    }

    static final class Mutable {
        long id;
    }

    static final class Value {
        final long id;
        final String text;

        Value(long id, String text) {
            this.id = id;
            this.text = text;
        }
    }

    @Test
    void rowsMayBeOfAnyImmutableClass() {
        Records<Long, Value> values = Records.of("values", Value.class, value -> value.id, Desk.<Long, Value>nowhere());
        TestServer<Long, Value> server = TestServer.of(values);
        test.store().add(server.client());

        test.dispatch(values.insert(new Value(1, "a")));
        test.dispatch(values.update(1L, value -> new Value(1, "b")));

        assertThat(server.rows().get(0).text).isEqualTo("b");
        assertThatThrownBy(() -> Records.of("mutable", Mutable.class, row -> row.id, Desk.<Long, Mutable>nowhere()))
                .hasMessageContaining("Mutable.id is not final");
    }

    @Test
    void aRowThatIsChangedInPlaceIsAnErrorAndIsReadAgain() {
        record Tagged(int id, List<String> tags) {}
        Records<Integer, Tagged> rows =
                Records.of("tagged", Tagged.class, Tagged::id, new Desk.Stub<Integer, Tagged>() {
                    @Override
                    public Optional<Tagged> read(Integer key, AsyncContext context) {
                        return Optional.of(new Tagged(1, new ArrayList<>()));
                    }
                });
        test.values(rows.byKey(1));

        assertThatThrownBy(() -> test.dispatch(rows.update(1, row -> {
                    row.tags.add("x");
                    return row;
                })))
                .hasStackTraceContaining("changed its row in place");
        test.settle();
        assertThat(test.get(rows.atHand()).at(0).tags).isEmpty();
    }
}
