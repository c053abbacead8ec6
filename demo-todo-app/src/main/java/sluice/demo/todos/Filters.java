package sluice.demo.todos;

import static sluice.demo.todos.Todos.TODOS;

import java.util.Comparator;
import java.util.Locale;
import java.util.function.Predicate;
import sluice.collection.EntitySelector;
import sluice.store.Selector;
import sluice.store.Slice;

/** Which todos are on screen. Usable on any thread. */
public final class Filters {
    /** The three tabs. */
    public enum Shown {
        /** Every todo. */
        ALL,
        /** Those not ticked. */
        OPEN,
        /** Those ticked. */
        DONE
    }

    /** The chosen tab. */
    public static final Slice<Shown> SHOWN = Slice.of("shown", Shown.ALL);

    static final Slice<String> SEARCH = Slice.of("search", "");

    static final EntitySelector<String, Todo> DONE = TODOS.all().where(Todo::done);
    static final EntitySelector<String, Todo> OPEN = TODOS.all().where(todo -> !todo.done());
    static final EntitySelector<String, Todo> VISIBLE = TODOS.all()
            .sortedBy(Comparator.comparingLong(Todo::created))
            .where(Selector.combine(SHOWN, SEARCH, Filters::matching));

    private Filters() {}

    private static Predicate<Todo> matching(Shown shown, String search) {
        String wanted = search.strip().toLowerCase(Locale.ROOT);
        return todo -> (shown == Shown.ALL || todo.done() == (shown == Shown.DONE))
                && (wanted.isEmpty() || todo.title().toLowerCase(Locale.ROOT).contains(wanted));
    }
}
