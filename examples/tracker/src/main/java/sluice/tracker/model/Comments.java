package sluice.tracker.model;

import java.time.Duration;
import sluice.async.AsyncAction;
import sluice.async.Patch;
import sluice.async.ServerIds;
import sluice.collection.Entities;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.query.Query;

/** The comments on the server. Usable on any thread. */
public final class Comments {
    static final ServerIds<Long> IDS = ServerIds.ofLongs("comments")
            .in(Comment.class, Comment::id, Comment::withId)
            .echoedIn(Comment.class, Comment::id, Comment::reference);

    /** Those of one issue. */
    public static final Query<Long, Entities<Long, Comment>> OF_ISSUE = Query.of(
                    "comments",
                    Http.worker(
                            Decoder.entitiesOf(Comment.class, Comment::id),
                            (Long issue) -> Endpoint.get("issues/{id}/comments", issue)))
            .provides(Tags.EVERYTHING)
            .keepFor(Duration.ofDays(1));

    static final AsyncAction<Comment, Comment> ADD = AsyncAction.of(
                    "comment",
                    Http.worker(
                            Comment.class,
                            (Comment comment) -> Endpoint.post("comments").json(comment)))
            .assigns(IDS, Comment::id, Comment::id)
            .optimistic(
                    comment -> OF_ISSUE.patch(comment.issue(), Entities.keyedBy(Comment::id), all -> all.put(comment)))
            .updates((comment, saved) -> put(saved))
            .durable();

    private Comments() {}

    static Patch put(Comment comment) {
        return OF_ISSUE.patch(comment.issue(), all -> all.put(comment));
    }
}
