package sluice.tracker.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.history.Undo;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.live.Feed;
import sluice.records.Changes;
import sluice.records.Records;
import sluice.records.Subset;
import sluice.rest.Rest;
import sluice.sqlite.Sqlite;
import sluice.store.Effect;
import sluice.store.Feature;

/** The server's tables, and how they are kept in step. Usable on any thread. */
public final class Tables {
    private record Delta(List<Issue> saved, List<Long> deleted, long next, long last) {}

    private record Deleted(long id) {}

    private record Many() {}

    private static final Rest<Comment> COMMENT_CALLS = Rest.at("comments", Comment.class);
    private static final Rest<Attachment> ATTACHMENT_CALLS =
            Rest.at("attachments", Attachment.class).withInsert(Attachment::upload);

    public static final ServerIds<Long> NUMBERS = ServerIds.ofLongs("issues");
    public static final ServerIds<Long> FILE_IDS = ServerIds.ofLongs("attachments");

    public static final Records<Long, Project> PROJECTS =
            Records.of("projects", Project.class, Project::id, Rest.at("projects", Project.class));

    public static final Records<Long, Issue> ISSUES = Records.of(
                    "issues",
                    Issue.class,
                    Issue::id,
                    Rest.at("issues", Issue.class).withPut())
            .idsFromServer(NUMBERS, Issue::withId)
            .versionedBy(Issue::version)
            .changesSince(Tables::changesSince);

    public static final Records<Long, Comment> COMMENTS = Records.of(
                    "comments", Comment.class, Comment::id, COMMENT_CALLS)
            .idsFromServer(ServerIds.ofLongs("comments"), Comment::withId)
            .refersTo(ISSUES, Comment::issue, Comment::withIssue);

    public static final Records<Long, Attachment> ATTACHMENTS = Records.of(
                    "attachments", Attachment.class, Attachment::id, ATTACHMENT_CALLS)
            .idsFromServer(FILE_IDS, Attachment::withId)
            .refersTo(ISSUES, Attachment::issue, Attachment::withIssue);

    public static final Subset<Long, Long, Comment> COMMENTS_OF = COMMENTS.subset(
                    "of",
                    COMMENT_CALLS.pages((Long issue) -> Endpoint.get("comments").query("issue", issue)))
            .locally((issue, comment) -> comment.issue() == issue);

    public static final Subset<Long, Long, Attachment> ATTACHMENTS_OF = ATTACHMENTS
            .subset(
                    "of",
                    ATTACHMENT_CALLS.pages(
                            (Long issue) -> Endpoint.get("attachments").query("issue", issue)))
            .locally((issue, attachment) -> attachment.issue() == issue);

    /** What the server pushes, whoever has made the change. */
    public static final Feed<None, Object> PUSHES = Feed.of(
                    "pushes",
                    Http.events(
                            Object.class,
                            Map.of(
                                    "issue",
                                    Issue.class,
                                    "deleted",
                                    Deleted.class,
                                    "many",
                                    Many.class,
                                    "comment",
                                    Comment.class,
                                    "attachment",
                                    Attachment.class),
                            Endpoint.get("events")))
            .into(ISSUES, Deleted.class, Deleted::id)
            .into(COMMENTS)
            .into(ATTACHMENTS);

    public static final Undo<?> UNDO = Undo.of(ISSUES);

    private Tables() {}

    /** Returns all that a store needs but its connection. */
    public static Feature savedIn(Path folder) {
        return Feature.of(
                UNDO,
                Effect.on(PUSHES.messages(), (message, store) -> {
                    if (message.content() instanceof Many) {
                        store.dispatch(ISSUES.invalidate());
                    }
                }),
                Sqlite.persistence(folder)
                        .records(PROJECTS, ISSUES, COMMENTS, ATTACHMENTS)
                        .defaults(Issue.blank(0))
                        .slices(
                                Workspace.PROJECT,
                                Workspace.EXPANDED,
                                Workspace.TEXT,
                                Workspace.TABS,
                                Workspace.CURRENT)
                        .routes(Workspace.SCREEN)
                        .layout()
                        .build());
    }

    private static Changes<Long, Issue> changesSince(Optional<String> cursor, AsyncContext context) throws Exception {
        Delta delta =
                Http.call(context, Delta.class, Endpoint.get("issues/changes").query("since", cursor.orElse("0")));
        context.progress((delta.next + 1.0) / (delta.last + 1));
        return new Changes<>(delta.saved, delta.deleted, String.valueOf(delta.next), delta.next < delta.last);
    }
}
