package sluice.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.persist.Desk.COMMENTS;
import static sluice.persist.Desk.ISSUES;
import static sluice.persist.Desk.retitle;
import static sluice.records.testing.TestClient.Kind.PUSH;
import static sluice.records.testing.TestClient.Kind.REPLY;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.collection.Entities;
import sluice.live.Feed;
import sluice.persist.Desk.Comment;
import sluice.persist.Desk.Issue;
import sluice.testing.ManualFeed;
import sluice.testing.ManualWorker;

class OrderTest extends AtDesk {
    @Test
    void aLatePushUndoesNoNewerSave() {
        line.hold(PUSH);
        commentLine.hold(PUSH);
        for (String text : List.of("b", "c")) {
            test.dispatch(retitle(1, text));
            test.dispatch(COMMENTS.update("a", comment -> comment.withText(text)));
        }
        List<Entities<Long, Issue>> laterIssues = test.values(ISSUES.all());
        List<Entities<String, Comment>> laterComments = test.values(COMMENTS.all());
        line.release();
        commentLine.release();

        assertThat(laterIssues).hasSize(1);
        assertThat(laterComments).hasSize(1);
        assertThat(commentTexts()).containsExactly("c");
    }

    @Test
    void aLateReplyHidesNoNewerPush() {
        line.hold(REPLY);
        test.dispatch(retitle(1, "Mine"));
        issues.update(1L, issue -> issue.withTitle("Newer"));
        line.release();
        commentLine.hold(REPLY);
        test.dispatch(COMMENTS.update("a", comment -> comment.withText("mine")));
        held(commentLine, "REPLY read").deliver();
        comments.update("a", comment -> comment.withText("newer"));
        held(commentLine, "REPLY update").deliver();

        assertInStep("Newer open", "Two open");
        assertThat(commentTexts()).containsExactly("newer");
    }

    @Test
    void aLateLoadRevivesNoRowAndDropsNoNewOne() {
        commentLine.hold(REPLY);
        test.dispatch(COMMENTS.refetch());
        comments.delete("a");
        comments.put(new Comment("b", 1, "second"));
        held(commentLine, "REPLY list").deliver();

        assertThat(commentTexts()).containsExactly("second");
    }

    @Test
    void aLatePushRevivesNoRow() {
        line.hold(PUSH);
        issues.update(1L, issue -> issue.withTitle("Late"));
        issues.update(2L, issue -> issue.withTitle("Late"));
        issues.delete(1L);
        issues.delete(2L);
        held(line, "PUSH delete 1").deliver();
        held(line, "PUSH delete 2").drop();
        test.dispatch(ISSUES.refetch());
        line.release();

        assertThat(seen.stream().map(Entities::size)).containsExactly(0, 2, 1, 0);
    }

    @Test
    void aServerThatHasGoneBackIsBelievedOnceTheRowIsRead() {
        test.dispatch(retitle(1, "Newer"));
        line.hold(PUSH);
        issues.delete(1L);
        issues.put(new Issue(1, "From a backup", "open", 1));
        test.dispatch(ISSUES.refetch());

        assertInStep("Two open", "From a backup open");
        assertThat(line.calls()).endsWith("list", "read 1");
    }

    record Deleted(long id) {}

    @Test
    void aFeedGoesInWithOneCallAndReloadsAfterAGap() {
        Feed<None, Object> feed = Feed.of("pushes", Feed.<None, Object>publisher(none -> subscriber -> {}))
                .into(ISSUES, Deleted.class, Deleted::id);
        ManualFeed<None, Object> pushes = test.hold(feed);
        test.values(feed.observe(NONE));
        pushes.push(NONE, new Issue(1, "Pushed", "open", 2));
        pushes.push(NONE, new Deleted(2));
        pushes.push(NONE, "something else");
        assertThat(shown()).containsExactly("Pushed open");
        assertThatThrownBy(() -> pushes.push(NONE, new Issue(0, "No id", "open", 1)))
                .rootCause()
                .hasMessageContaining("without a key");

        pushes.drop(NONE);
        test.advance(Duration.ofSeconds(2));
        assertInStep("One open", "Two open");
    }

    @Test
    void anActionOfTheApplicationsShowsAndConfirmsRowsByPatches() {
        AsyncAction<Long, Issue> close = AsyncAction.of(
                        "close",
                        (Long key, AsyncContext context) -> issues.rows().get(0))
                .optimistic(key -> ISSUES.patch(key, issue -> issue.withStatus("closing")))
                .updates((key, closed) -> ISSUES.put(closed));
        ManualWorker<Long, Issue> server = test.hold(close);
        test.values(close.error());
        line.hold(PUSH);

        test.dispatch(close.with(1L));
        assertThat(shown()).contains("One closing");
        server.next().fail(new IOException("No"));
        assertThat(shown()).contains("One open");

        test.dispatch(close.with(1L));
        server.next().succeed(issues.update(1L, issue -> issue.withStatus("closed")));
        assertInStep("One closed", "Two open");
    }
}
