package sluice.demo.todos;

import static sluice.async.None.NONE;

import java.util.Map;
import sluice.async.None;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.live.Feed;

/** What the built-in server pushes, whoever has made the change. Usable on any thread. */
public final class Changes {
    /** One event of the server's. */
    public sealed interface Change {}

    private record Saved(String id, String title, boolean done, long created) implements Change {
        Todo todo() {
            return new Todo(id, title, done, created);
        }
    }

    private record Deleted(String id) implements Change {}

    /** Keeps the list equal to the server's while it is observed. */
    public static final Feed<None, Change> FEED = Feed.of(
                    "changes",
                    Http.events(
                            Change.class,
                            Map.of("saved", Saved.class, "deleted", Deleted.class),
                            Endpoint.get("changes")))
            .updates(Saved.class, (none, saved) -> Todos.LIST.patch(NONE, all -> all.put(saved.todo())))
            .updates(Deleted.class, (none, deleted) -> Todos.LIST.patch(NONE, all -> all.remove(deleted.id)))
            .afterGap("todos");

    private Changes() {}
}
