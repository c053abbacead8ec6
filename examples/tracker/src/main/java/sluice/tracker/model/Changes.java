package sluice.tracker.model;

import java.util.List;
import java.util.Map;
import sluice.async.None;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.live.Feed;

/** What the server pushes, whoever has made the change. Usable on any thread. */
public final class Changes {
    /** A record as it is now. */
    public sealed interface Change permits Issue, Comment {}

    /** Keeps all that is cached up to date while it is observed. */
    public static final Feed<None, Change> FEED = Feed.of(
                    "changes",
                    Http.events(
                            Change.class,
                            Map.of("issue", Issue.class, "comment", Comment.class),
                            Endpoint.get("events")))
            .updates(Issue.class, (none, issue) -> Issues.ONE.patch(issue.id(), issue::orNewer))
            .updates(Issue.class, (none, issue) -> Issues.inRows(issue.id(), issue::orNewer))
            .updates(Comment.class, (none, comment) -> Comments.put(comment))
            .invalidates((none, change) -> change instanceof Issue ? List.of(Tags.LISTS) : List.of())
            .afterGap(Tags.EVERYTHING);

    private Changes() {}
}
