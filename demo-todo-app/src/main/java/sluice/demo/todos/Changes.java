package sluice.demo.todos;

import static sluice.async.None.NONE;

import java.util.List;
import java.util.Map;
import sluice.async.None;
import sluice.async.Patch;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.live.Feed;

/** What the built-in server pushes, whoever has made the change. Usable on any thread. */
public final class Changes {
    /** One event of the server's. */
    public sealed interface Change {
        /** Returns what it does to the list. */
        Patch patch();
    }

    private record Saved(String id, String title, boolean done, long created) implements Change {
        @Override
        public Patch patch() {
            return Todos.LIST.patch(NONE, all -> all.put(new Todo(id, title, done, created)));
        }
    }

    private record Deleted(String id) implements Change {
        @Override
        public Patch patch() {
            return Todos.LIST.patch(NONE, all -> all.remove(id));
        }
    }

    /** Keeps the list equal to the server's while it is observed. */
    public static final Feed<None, Change> FEED = Feed.of(
                    "changes",
                    Http.<None, Change>events(
                            Map.of("saved", Saved.class, "deleted", Deleted.class), none -> Endpoint.get("changes")))
            .updates((none, change) -> change.patch())
            .afterGap(none -> List.of("todos"));

    private Changes() {}
}
