package sluice.demo.todos;

import java.util.List;
import sluice.store.Action;
import sluice.store.Slice;

/** Deleting, and taking the last deletion back. */
final class Trash {
    static final Slice<List<Todo>> LAST = Slice.of("trash", List.of());

    private Trash() {}

    static Action delete(List<Todo> todos) {
        return Action.batch(
                LAST.set(List.copyOf(todos)),
                Action.batch(
                        todos.stream().map(Todo::id).map(Todos.DELETE::with).toList()));
    }

    static Action restore(List<Todo> todos) {
        return Action.batch(
                LAST.reset(),
                Action.batch(todos.stream().map(Todos.CREATE::with).toList()));
    }
}
