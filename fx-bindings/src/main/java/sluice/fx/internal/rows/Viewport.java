package sluice.fx.internal.rows;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Control;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.ScrollToEvent;
import javafx.scene.control.skin.VirtualFlow;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;

/**
 * Keeps the same rows on screen when others come and go above them. It scrolls once before the next frame, however many
 * changes there were, since that takes a layout. FX thread only.
 */
public final class Viewport<K, V> {
    private final Control control;
    private final Supplier<Entities<K, V>> rows;
    private final Runnable beforeFrame = this::restore;
    /** The rows that were on screen and have not moved since, with their distance from its edge. */
    private final Map<K, Double> anchors = new LinkedHashMap<>();

    private @Nullable Scene waitingIn;

    public Viewport(Control control, Supplier<Entities<K, V>> rows) {
        this.control = control;
        this.rows = rows;
        control.addEventFilter(ScrollToEvent.scrollToTopIndex(), asked -> anchors.clear());
    }

    static @Nullable VirtualFlow<?> flowOf(Control control) {
        for (Node child : control.getChildrenUnmodifiable()) {
            if (child instanceof VirtualFlow<?> flow) {
                return flow;
            }
        }
        return null;
    }

    /** @param editedRow the row that must stay where it is on screen even if it moves among the others, or -1 */
    public void beforeChange(Update<K, V> update, int editedRow) {
        VirtualFlow<?> flow = flowOf(control);
        if (waitingIn == null && flow != null && control.getScene() != null) {
            // At the very top the view stays there, so that rows added above are seen; but not at an edit's cost.
            if (flow.getPosition() > 0 || editedRow >= 0) {
                note(flow, update.before);
            }
            waitingIn = control.getScene();
            waitingIn.addPreLayoutPulseListener(beforeFrame);
            Platform.requestNextPulse();
        }
        K edited = editedRow < 0 ? null : update.before.keyAt(editedRow);
        Double offset = edited == null ? null : anchors.get(edited);
        if (edited != null && offset != null) {
            anchors.clear();
            anchors.put(edited, offset);
        } else if (!anchors.isEmpty()) {
            update.retainStaying(anchors.keySet());
        }
    }

    private void note(VirtualFlow<?> flow, Entities<K, V> before) {
        IndexedCell<?> first = flow.getFirstVisibleCell();
        IndexedCell<?> last = flow.getLastVisibleCell();
        if (first == null || last == null) {
            return;
        }
        for (int row = first.getIndex(); row <= last.getIndex() && row < before.size(); row++) {
            IndexedCell<?> cell = flow.getVisibleCell(row);
            if (cell != null) {
                anchors.put(before.keyAt(row), offsetOf(flow, cell));
            }
        }
    }

    private static double offsetOf(VirtualFlow<?> flow, IndexedCell<?> cell) {
        return flow.isVertical() ? cell.getLayoutY() : cell.getLayoutX();
    }

    public void restore() {
        if (waitingIn != null) {
            waitingIn.removePreLayoutPulseListener(beforeFrame);
            waitingIn = null;
        }
        VirtualFlow<?> flow = flowOf(control);
        Optional<Map.Entry<K, Double>> anchor =
                anchors.entrySet().stream().findFirst().map(Map.Entry::copyOf);
        anchors.clear();
        if (flow == null || anchor.isEmpty()) {
            return;
        }
        int row = rows.get().indexOf(anchor.get().getKey());
        control.layout();
        // Row heights are estimated until they have been on screen, so the first jump can be a little off.
        for (int attempt = 0; attempt < 4; attempt++) {
            IndexedCell<?> cell = flow.getVisibleCell(row);
            if (cell == null) {
                flow.scrollToTop(row);
            } else if (flow.scrollPixels(offsetOf(flow, cell) - anchor.get().getValue()) == 0) {
                return;
            }
            control.layout();
        }
    }
}
