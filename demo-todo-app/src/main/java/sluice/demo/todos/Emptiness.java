package sluice.demo.todos;

import sluice.async.AsyncState;
import sluice.async.None;
import sluice.demo.status.Notices;

/** Why the list has no rows. */
record Emptiness(String headline, String detail, boolean loading, boolean failed) {
    static Emptiness of(AsyncState<None> todos, int count, Emptiness ofFilter, String server) {
        if (count > 0) {
            return ofFilter;
        }
        if (todos.data().isEmpty()) {
            return todos.error()
                    .map(error -> new Emptiness(
                            "Could not load your todos from " + server,
                            Notices.plainly(error),
                            todos.isPending(),
                            !todos.isPending()))
                    .orElse(new Emptiness("Loading your todos…", "", true, false));
        }
        return calm("Nothing to do yet", "Type a todo above and press Enter.");
    }

    static Emptiness ofFilter(Filters.Shown shown, String search) {
        if (!search.isBlank()) {
            return calm("No match for “" + search.strip() + "”", "Press Escape in the search field to see everything.");
        }
        return shown == Filters.Shown.DONE
                ? calm("Nothing ticked yet", "Ticked todos appear here.")
                : calm("All done", "Every todo is ticked.");
    }

    private static Emptiness calm(String headline, String detail) {
        return new Emptiness(headline, detail, false, false);
    }
}
