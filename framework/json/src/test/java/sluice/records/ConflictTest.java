package sluice.records;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.Desk.COMMENTS;
import static sluice.persist.Desk.ISSUES;
import static sluice.persist.Desk.move;
import static sluice.persist.Desk.retitle;
import static sluice.persist.Desk.texts;
import static sluice.records.Unsaved.Status.CONFLICT;
import static sluice.records.testing.TestClient.Kind.PUSH;

import java.util.List;
import org.junit.jupiter.api.Test;
import sluice.persist.Desk;
import sluice.persist.Desk.Comment;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.store.Action;

class ConflictTest extends AtDesk {
    private void offline(Action mine, Runnable theirs) {
        line.setOnline(false);
        test.dispatch(mine);
        theirs.run();
        comeBack();
    }

    @Test
    void changesToDifferentFieldsMerge() {
        line.hold(PUSH);
        issues.update(1L, issue -> issue.withTitle("Theirs"));
        test.dispatch(move(1, "done"));

        assertInStep("Theirs done", "Two open");
    }

    @Test
    void theSameChangeOnBothSidesIsNoConflict() {
        offline(move(1, "done"), () -> issues.update(1L, issue -> issue.withStatus("done")));

        assertInStep("One done", "Two open");
    }

    private void clashOverTheTitle() {
        offline(
                ISSUES.update(1L, issue -> issue.withTitle("Mine").withStatus("done")),
                () -> issues.update(1L, issue -> issue.withTitle("Theirs")));
    }

    @Test
    void aConflictShowsBothSidesAndHoldsUpNoOtherRow() {
        clashOverTheTitle();
        test.dispatch(move(2, "done"));

        assertThat(unsaved(1).status()).isEqualTo(CONFLICT);
        assertThat(unsaved(1).fields()).containsExactly("title");
        assertThat(unsaved(1).mine().orElseThrow().title()).isEqualTo("Mine");
        assertThat(unsaved(1).theirs().orElseThrow().title()).isEqualTo("Theirs");
        assertThat(texts(issues.rows())).containsExactly("Theirs open", "Two done");
    }

    @Test
    void keepingMineOverwritesOnlyWhatWasSeen() {
        clashOverTheTitle();
        line.hold(PUSH);
        issues.update(1L, issue -> issue.withTitle("Unseen"));
        test.dispatch(ISSUES.keepMine(1L));
        assertThat(unsaved(1).theirs().orElseThrow().title()).isEqualTo("Unseen");

        test.dispatch(ISSUES.keepMine(1L));
        assertInStep("Mine done", "Two open");
    }

    @Test
    void keepingTheirsSendsTheFieldsThatDoNotClash() {
        clashOverTheTitle();
        test.dispatch(ISSUES.takeTheirs(1L));

        assertInStep("Theirs done", "Two open");
    }

    @Test
    void typingOnSettlesAConflictOnlyByAgreeing() {
        clashOverTheTitle();

        assertThat(test.run(retitle(1, "Still mine"))).isCompletedExceptionally();
        assertThat(unsaved(1).status()).isEqualTo(CONFLICT);
        test.dispatch(retitle(1, "Theirs"));
        assertInStep("Theirs done", "Two open");
    }

    @Test
    void myDeleteAgainstTheirEditBringsTheRowBackUntilIDecide() {
        offline(ISSUES.delete(1L), () -> issues.update(1L, issue -> issue.withTitle("Theirs")));

        assertThat(shown()).containsExactly("Theirs open", "Two open");
        assertThat(unsaved(1).status()).isEqualTo(CONFLICT);
        assertThat(unsaved(1).mine()).isEmpty();
        test.dispatch(ISSUES.keepMine(1L));
        assertInStep("Two open");
    }

    @Test
    void myEditAgainstTheirDeleteKeepsTheRowUntilIDecide() {
        offline(
                Action.batch(retitle(1, "Mine"), retitle(2, "Mine too")),
                () -> List.of(1L, 2L).forEach(issues::delete));

        assertThat(shown()).containsExactlyInAnyOrder("Mine open", "Mine too open");
        assertThat(unsaved(1).theirs()).isEmpty();
        test.dispatch(Action.batch(ISSUES.keepMine(1L), ISSUES.takeTheirs(2L)));
        assertInStep("Mine open");
    }

    @Test
    void withoutVersionsTheRowIsReadBeforeItIsWritten() {
        commentLine.hold(PUSH);
        comments.update("a", comment -> comment.withText("theirs"));
        test.dispatch(COMMENTS.update("a", comment -> comment.withText("mine")));

        assertThat(comments.rows()).extracting(Comment::text).containsExactly("theirs");
        assertThat(test.get(COMMENTS.unsaved()).at(0).status()).isEqualTo(CONFLICT);
    }

    @Test
    void twoInsertsOfOneKeyAreAConflict() {
        commentLine.hold(PUSH);
        comments.put(new Comment("b", 1, "theirs"));
        test.dispatch(COMMENTS.insert(new Comment("b", 1, "mine")));
        assertThat(test.get(COMMENTS.unsaved()).at(0).fields()).containsExactly("text");

        test.dispatch(COMMENTS.keepMine("b"));
        assertThat(comments.rows()).extracting(Comment::text).containsExactly("first", "mine");
    }

    @Test
    void changesThatMakeNoValidRowTogetherAreAConflict() {
        record Trip(int id, int from, int to) {
            Trip {
                if (from > to) {
                    throw new IllegalArgumentException("It ends before it begins");
                }
            }
        }
        Records<Integer, Trip> trips = Records.of("trips", Trip.class, Trip::id, Desk.<Integer, Trip>nowhere());
        TestServer<Integer, Trip> server = TestServer.of(trips);
        TestClient<Integer, Trip> client = server.client();
        test.store().add(client);
        server.put(new Trip(1, 1, 9));
        test.values(trips.unsaved());
        client.hold(PUSH);
        server.put(new Trip(1, 1, 3));

        test.dispatch(trips.update(1, trip -> new Trip(1, 5, trip.to)));
        assertThat(test.get(trips.unsaved()).at(0).status()).isEqualTo(CONFLICT);
        test.dispatch(trips.keepMine(1));
        assertThat(server.rows()).containsExactly(new Trip(1, 5, 9));
    }
}
