package sluice.demo.todos;

import static java.time.Duration.ofSeconds;
import static sluice.async.None.NONE;

import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.http.StatusException;
import sluice.json.Json;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Selector;

/** The todos on the server, and the writes that change them. Usable on any thread. */
public final class Todos {

    /** The list's type, for saving it. */
    public static final TypeToken<Entities<String, Todo>> TYPE = new TypeToken<>() {};

    /** How the list maps to JSON. */
    public static final Json JSON = Json.of(Json.gsonBuilder()
            .registerTypeAdapterFactory(Json.entities(Todo.class, Todo::id))
            .create());

    /** All todos. */
    public static final Query<None, Entities<String, Todo>> LIST = Query.of(
                    "todos", Http.worker(Decoder.entitiesOf(Todo.class, Todo::id), Endpoint.get("todos")))
            .provides("todos")
            .staleAfter(ofSeconds(5))
            .pollEvery(ofSeconds(15));

    /** Adds a todo. */
    public static final AsyncAction<Todo, Todo> CREATE = AsyncAction.of("todo/create", Todos::create)
            .keyedBy(Todo::id)
            .optimistic(todo -> LIST.patch(NONE, Entities.keyedBy(Todo::id), all -> all.put(todo)))
            .durable();

    /** Renames or ticks a todo. */
    public static final AsyncAction<Todo.Change, Todo> CHANGE = AsyncAction.of(
                    "todo/change",
                    Http.worker(
                            Todo.class,
                            (Todo.Change change) -> Endpoint.patch("todos/{id}", change.id())
                                    .json(new Fields(change.title(), change.done()))))
            .keyedBy(Todo.Change::id)
            .optimistic(change -> LIST.patch(NONE, all -> all.update(change.id(), change::applyTo)))
            .updates((change, saved) -> LIST.patch(NONE, all -> all.put(saved)))
            .durable();

    /** Deletes the todo with an id. */
    public static final AsyncAction<String, None> DELETE = AsyncAction.of("todo/delete", Worker.doing(Todos::delete))
            .optimistic(id -> LIST.patch(NONE, all -> all.remove(id)))
            .durable();

    static final EntitySelector<String, Todo> ALL = Query.rows(LIST, NONE, Todo::id);

    /** What the store needs for the list and its views. */
    public static final Feature FEATURE = setup -> setup.add(Filters.SHOWN, Filters.SEARCH, Trash.LAST);

    /** So that a network's login page does not pass for a successful delete. */
    private static final Decoder<Optional<JsonObject>> JSON_OR_NOTHING =
            Decoder.of(new TypeToken<Optional<JsonObject>>() {});

    private record Fields(@Nullable String title, @Nullable Boolean done) {}

    private Todos() {}

    static Selector<Boolean> isUnsaved(Todo todo) {
        return Selector.combine(CREATE.isPending(todo.id()), CHANGE.isPending(todo.id()), Boolean::logicalOr);
    }

    static Action tick(Todo todo) {
        return CHANGE.with(new Todo.Change(todo.id(), null, !todo.done()));
    }

    // A durable write can arrive twice, and json-server knows no idempotency keys. So these two workers take "it is
    // already there" and "it is already gone" for success.

    private static Todo create(Todo todo, AsyncContext context) throws Exception {
        try {
            return Http.call(context, Todo.class, Endpoint.post("todos").json(todo));
        } catch (StatusException failed) {
            if (failed.status() != 500) {
                throw failed;
            }
            List<Todo> twins = Http.call(
                    context, Decoder.listOf(Todo.class), Endpoint.get("todos").query("id", todo.id()));
            return twins.stream()
                    .filter(twin -> twin.id().equals(todo.id()))
                    .findAny()
                    .orElseThrow(() -> failed);
        }
    }

    private static void delete(String id, AsyncContext context) throws Exception {
        try {
            Http.call(context, JSON_OR_NOTHING, Endpoint.delete("todos/{id}", id));
        } catch (StatusException failed) {
            if (failed.status() != 404) {
                throw failed;
            }
        }
    }
}
