package sluice.demo.todos;

import java.util.Locale;
import javafx.scene.Node;
import sluice.fx.ViewScope;
import sluice.store.Action;

/** Asks one part of the window to take the keyboard. */
enum Focus implements Action {
    NEW_TODO,
    SEARCH,
    LIST;

    @Override
    public String actionType() {
        return "focus/" + name().toLowerCase(Locale.ROOT);
    }

    void goesTo(ViewScope scope, Node node) {
        scope.on(Focus.class, asked -> {
            if (asked == this) {
                node.requestFocus();
            }
        });
    }
}
