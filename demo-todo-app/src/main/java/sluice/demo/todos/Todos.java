package sluice.demo.todos;

import static java.time.Duration.ofSeconds;

import java.util.Map;
import sluice.async.None;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.live.Feed;
import sluice.records.Records;
import sluice.rest.Rest;
import sluice.store.Action;
import sluice.store.Feature;

/** The todos on the server. Usable on any thread. */
public final class Todos {
    static final Rest<Todo> REST = Rest.at("todos", Todo.class);

    /** The table, with its edits. */
    public static final Records<String, Todo> TODOS = Records.of("todos", Todo.class, Todo::id, REST)
            .loading(query -> query.staleAfter(ofSeconds(5)).pollEvery(ofSeconds(15)));

    /** What the built-in server pushes, whoever has made the change. */
    public static final Feed<None, Object> PUSHES = Feed.of(
                    "changes",
                    Http.events(
                            Object.class,
                            Map.of("saved", Todo.class, "deleted", Deleted.class),
                            Endpoint.get("changes")))
            .into(TODOS, Deleted.class, Deleted::id);

    /** What the store needs for the list's views. */
    public static final Feature FEATURE = setup -> setup.add(Filters.SHOWN, Filters.SEARCH, Trash.LAST);

    private record Deleted(String id) {}

    /** Has the list scroll to a new todo. */
    record Added(Todo todo) implements Action {}

    private Todos() {}

    static Action add(Todo todo) {
        return Action.batch(TODOS.insert(todo), new Added(todo));
    }

    static Action tick(Todo todo) {
        return TODOS.update(todo.id(), old -> old.withDone(!todo.done()));
    }
}
