package sluice.persist;

import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.records.Backend;
import sluice.records.Records;
import sluice.store.Command;

/** The tables of the tests of Records. */
public final class Desk {
    public record Issue(long id, String title, String status, long version) {
        public Issue withId(long other) {
            return new Issue(other, title, status, version);
        }

        public Issue withTitle(String other) {
            return new Issue(id, other, status, version);
        }

        public Issue withStatus(String other) {
            return new Issue(id, title, other, version);
        }
    }

    public record Comment(String id, long issue, String text) {
        public Comment withIssue(long other) {
            return new Comment(id, other, text);
        }

        public Comment withText(String other) {
            return new Comment(id, issue, other);
        }
    }

    public static final ServerIds<Long> IDS = ServerIds.ofLongs("issues");

    public static final Records<Long, Issue> ISSUES = Records.of(
                    "issues", Issue.class, Issue::id, Desk.<Long, Issue>nowhere())
            .idsFromServer(IDS, Issue::withId)
            .versionedBy(Issue::version);

    /** With keys of the client's, and no versions. */
    public static final Records<String, Comment> COMMENTS = Records.of(
                    "comments", Comment.class, Comment::id, Desk.<String, Comment>nowhere())
            .refersTo(ISSUES, Comment::issue, Comment::withIssue);

    private Desk() {}

    /** A back end for a TestClient to replace. */
    public static <K, V> Backend<K, V> nowhere() {
        return new Stub<>();
    }

    /** A back end that cannot be reached, of which a test overrides what it needs. */
    public static class Stub<K, V> implements Backend<K, V> {
        @Override
        public List<V> list(AsyncContext context) throws Exception {
            throw new ConnectException();
        }

        @Override
        public Optional<V> read(K key, AsyncContext context) throws Exception {
            throw new ConnectException();
        }

        @Override
        public Optional<V> insert(V row, AsyncContext context) throws Exception {
            throw new ConnectException();
        }

        @Override
        public Optional<V> update(K key, V before, V after, AsyncContext context) throws Exception {
            throw new ConnectException();
        }

        @Override
        public void delete(K key, V before, AsyncContext context) throws Exception {
            throw new ConnectException();
        }
    }

    public static Command<None> retitle(long id, String title) {
        return ISSUES.update(id, issue -> issue.withTitle(title));
    }

    public static Command<None> move(long id, String status) {
        return ISSUES.update(id, issue -> issue.withStatus(status));
    }

    /** Returns each as "title status". */
    public static List<String> texts(Iterable<Issue> issues) {
        List<String> texts = new ArrayList<>();
        issues.forEach(issue -> texts.add(issue.title + " " + issue.status));
        return texts;
    }

    /** Copies a folder as a crash would leave it. */
    static Path crashed(Path folder, Path copy) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(one -> !one.toString().endsWith("-shm")).toList()) {
                Files.copy(file, copy.resolve(folder.relativize(file).toString()));
            }
        }
        return copy;
    }
}
