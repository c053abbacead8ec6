package sluice.demo.todos;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * One thing to do. Immutable.
 *
 * @param id made by the client, so that a todo can be edited before the server has heard of it
 * @param title what to do
 * @param done whether it is ticked
 * @param created in epoch milliseconds; it orders the list, so that a restored todo returns to its place
 */
public record Todo(String id, String title, boolean done, long created) {
    /** Another program's todo may lack a title. */
    public Todo {
        title = requireNonNullElse(title, "");
    }

    /**
     * The fields to change in one todo. Those that are null are left alone.
     *
     * @param id which todo
     * @param title its new title
     * @param done whether it is now ticked
     */
    public record Change(
            String id, @Nullable String title, @Nullable Boolean done) {
        Todo applyTo(Todo todo) {
            return new Todo(
                    id, requireNonNullElse(title, todo.title), requireNonNullElse(done, todo.done), todo.created);
        }
    }
}
