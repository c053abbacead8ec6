package sluice.demo.todos;

import static java.util.Objects.requireNonNullElse;
import static sluice.demo.todos.Todos.REST;
import static sluice.demo.todos.Todos.TODOS;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.persist.Persistence;

/** Sends the writes that versions 0.1 and 0.2 have left in the outbox. Nothing dispatches these. */
public final class EarlierWrites {
    private record Change(
            String id, @Nullable String title, @Nullable Boolean done) {
        Todo applyTo(Todo todo) {
            return todo.withTitle(requireNonNullElse(title, todo.title()))
                    .withDone(requireNonNullElse(done, todo.done()));
        }
    }

    // It may have arrived already, and json-server knows no idempotency keys.
    private static final AsyncAction<Todo, Optional<Todo>> CREATE = AsyncAction.of(
                    "todo/create",
                    (Todo todo, AsyncContext context) ->
                            REST.read(todo.id(), context).isPresent() ? Optional.of(todo) : REST.insert(todo, context))
            .optimistic(TODOS::put)
            .durable();

    private static final AsyncAction<Change, Todo> CHANGE = AsyncAction.of(
                    "todo/change",
                    Http.worker(
                            Todo.class,
                            (Change change) ->
                                    Endpoint.patch("todos/{id}", change.id).json(change)))
            .optimistic(change -> TODOS.patch(change.id, change::applyTo))
            .durable();

    private static final AsyncAction<String, None> DELETE = AsyncAction.of(
                    "todo/delete", Http.worker(None.class, (String id) -> Endpoint.delete("todos/{id}", id)))
            .optimistic(TODOS::remove)
            .durable();

    private EarlierWrites() {}

    /** Registers them. Any thread. */
    public static Persistence.Builder in(Persistence.Builder saved) {
        return saved.writes(CREATE, Todo.class).writes(CHANGE, Change.class).writes(DELETE, String.class);
    }
}
