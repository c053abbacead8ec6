package sluice.demo.todos;

import static java.util.Objects.requireNonNullElse;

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

    /** Returns it with another title. */
    public Todo withTitle(String other) {
        return new Todo(id, other, done, created);
    }

    /** Returns it ticked or not. */
    public Todo withDone(boolean ticked) {
        return new Todo(id, title, ticked, created);
    }
}
