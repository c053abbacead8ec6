package sluice.fx.internal.rows;

import java.util.Set;
import javafx.application.Platform;
import javafx.event.Event;
import javafx.scene.control.Control;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.ScrollToEvent;
import javafx.scene.control.skin.VirtualFlow;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.fx.internal.scope.Tie;

/**
 * Where the user was in a view that comes back to find its rows dropped from the cache. It is used once they have been
 * loaded again. FX thread only.
 */
final class Bookmark<K, V> extends Tie {
    private final Items<K, V> items;
    private boolean justResumed;
    private boolean isSet;
    private Set<K> selected = Set.of();
    private @Nullable K top;

    Bookmark(Items<K, V> items) {
        this.items = items;
    }

    @Override
    protected void attach(boolean resuming) {
        justResumed = resuming;
        if (resuming) {
            Platform.runLater(() -> justResumed = false);
        }
    }

    @Override
    protected void detach() {}

    void around(Entities<K, V> before, Entities<K, V> after, Runnable update) {
        Control control = items.control();
        if (justResumed && after.isEmpty()) {
            isSet = true;
            VirtualFlow<?> flow = Viewport.flowOf(control);
            IndexedCell<?> first = flow == null || flow.getPosition() == 0 ? null : flow.getFirstVisibleCell();
            top = first == null || first.getIndex() >= before.size() ? null : before.keyAt(first.getIndex());
            selected = items.selected();
        }
        update.run();
        if (isSet && !after.isEmpty()) {
            isSet = false;
            if (!selected.isEmpty() && !items.selection.isBound()) {
                items.select(selected);
            }
            if (top != null && after.containsKey(top)) {
                Event.fireEvent(
                        control,
                        new ScrollToEvent<>(control, control, ScrollToEvent.scrollToTopIndex(), after.indexOf(top)));
            }
            selected = Set.of();
        }
    }
}
