package sluice.records;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.Desk.COMMENTS;
import static sluice.persist.Desk.ISSUES;
import static sluice.persist.Desk.texts;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import sluice.async.Outbox;
import sluice.collection.Entities;
import sluice.persist.Desk.Comment;
import sluice.persist.Desk.Issue;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.testing.TestStore;

/** A store that shows two issues and their comments. */
abstract class AtDesk {
    final TestServer<Long, Issue> issues = TestServer.of(ISSUES);
    final TestServer<String, Comment> comments = TestServer.of(COMMENTS);
    final TestClient<Long, Issue> line = issues.client();
    final TestClient<String, Comment> commentLine = comments.client();
    TestStore test;
    List<Entities<Long, Issue>> seen;

    @BeforeEach
    void open() {
        issues.put(new Issue(1, "One", "open", 1));
        issues.put(new Issue(2, "Two", "open", 1));
        issues.refuse(issue -> issue.title().startsWith("bad"), "Not a title");
        comments.put(new Comment("a", 1, "first"));
        test = TestStore.of(line, commentLine);
        seen = test.values(ISSUES.all());
        test.values(COMMENTS.all());
        test.values(ISSUES.unsaved());
        test.values(COMMENTS.unsaved());
    }

    @AfterEach
    void close() {
        test.close();
    }

    List<String> shown() {
        return texts(test.get(ISSUES.all()));
    }

    List<String> commentTexts() {
        return test.get(COMMENTS.all()).stream().map(Comment::text).toList();
    }

    Unsaved<Long, Issue> unsaved(long id) {
        return test.get(ISSUES.unsaved()).get(id).orElseThrow();
    }

    void assertInStep(String... expected) {
        assertThat(texts(issues.rows())).containsExactly(expected);
        assertThat(shown()).containsExactlyInAnyOrder(expected);
        assertThat(test.get(ISSUES.unsaved())).isEmpty();
        assertThat(test.get(Outbox.waiting())).isZero();
    }

    static TestClient.Message held(TestClient<?, ?> client, String text) {
        return client.held().stream()
                .filter(message -> message.toString().startsWith(text))
                .findFirst()
                .orElseThrow();
    }

    void comeBack() {
        line.setOnline(true);
        test.advance(Duration.ofSeconds(15));
    }
}
