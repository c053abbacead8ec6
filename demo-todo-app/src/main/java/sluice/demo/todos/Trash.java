package sluice.demo.todos;

import static sluice.demo.todos.Todos.TODOS;

import java.util.List;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.store.State;

/** Deleting, and taking the last deletion back. */
final class Trash {
    static final Slice<List<Todo>> LAST = Slice.ofList("trash", Todo.class);

    private Trash() {}

    static Action delete(List<Todo> todos) {
        return Action.batch(
                LAST.set(List.copyOf(todos)),
                Action.batch(todos.stream().map(Todo::id).map(TODOS::delete).toList()));
    }

    static Action deleteTicked(State state) {
        return delete(state.get(Filters.DONE).asList());
    }

    static Action restoreLast(State state) {
        return Action.batch(
                LAST.reset(),
                Action.batch(state.get(LAST).stream()
                        .filter(todo -> !state.get(TODOS.all()).containsKey(todo.id()))
                        .map(Todos::add)
                        .toList()));
    }
}
