package sluice.fx.internal.rows;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.ScrollToEvent;
import javafx.scene.control.skin.ComboBoxListViewSkin;
import javafx.scene.control.skin.VirtualFlow;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.fx.internal.scope.NextInput;

/**
 * Keeps the same rows on screen when others come and go above them. It scrolls once before the next frame, however many
 * changes there were, since that takes a layout. FX thread only.
 */
public final class Viewport {
    private final Control owner;
    /** The owner, or the list in its open drop-down. */
    private Control control;

    private final Runnable beforeFrame = this::restore;
    /** Input must meet the rows where the user sees them, and what it scrolls must not be taken back. */
    private final NextInput beforeInput = NextInput.untilCancelled(this::restore);
    /** The rows that were on screen and have not moved since, with their distance from its edge. */
    private final Map<Object, Double> anchors = new LinkedHashMap<>();

    private ToIntFunction<Object> rowOf = key -> -1;
    private double position;
    private @Nullable Scene waitingIn;

    public Viewport(Control control) {
        this.owner = control;
        this.control = control;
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

    public @SuppressWarnings("unchecked") // The anchors are keys of these rows.
    <K> void beforeChange(Update<K, ?> update, int editedRow) {
        Entities<K, ?> before = update.before;
        Entities<K, ?> after = update.after;
        beforeChange(
                row -> row < before.size() ? before.keyAt(row) : null,
                key -> after.indexOf((K) key),
                keys -> update.retainStaying((Set<K>) keys),
                editedRow);
    }

    /**
     * Notes what is on screen.
     *
     * @param keyAt gives the key of a row before the change, or null
     * @param newRowOf gives the row of a key after it
     * @param retainStaying takes out the keys whose rows go, or move among the others
     * @param editedRow the row that must stay where it is on screen even if it moves among the others, or -1
     */
    public void beforeChange(
            IntFunction<@Nullable Object> keyAt,
            ToIntFunction<Object> newRowOf,
            Consumer<Set<Object>> retainStaying,
            int editedRow) {
        if (waitingIn == null) {
            control = owner instanceof ComboBox<?> box
                            && box.isShowing()
                            && box.getSkin() instanceof ComboBoxListViewSkin<?> skin
                            && skin.getPopupContent() instanceof Control list
                    ? list
                    : owner;
        }
        VirtualFlow<?> flow = flowOf(control);
        if (waitingIn == null && flow != null && control.getScene() != null) {
            position = flow.getPosition();
            // At the very top the view stays there, so that rows added above are seen; but not at an edit's cost.
            if (position > 0 || editedRow >= 0) {
                note(flow, keyAt);
                beforeInput.request();
            }
            waitingIn = control.getScene();
            waitingIn.addPreLayoutPulseListener(beforeFrame);
            Platform.requestNextPulse();
        }
        Object edited = editedRow < 0 ? null : keyAt.apply(editedRow);
        Double offset = edited == null ? null : anchors.get(edited);
        if (edited != null && offset != null) {
            anchors.clear();
            anchors.put(edited, offset);
        } else if (!anchors.isEmpty()) {
            retainStaying.accept(anchors.keySet());
        }
        rowOf = anchors.isEmpty() ? key -> -1 : newRowOf;
    }

    private void note(VirtualFlow<?> flow, IntFunction<@Nullable Object> keyAt) {
        IndexedCell<?> first = flow.getFirstVisibleCell();
        IndexedCell<?> last = flow.getLastVisibleCell();
        if (first == null || last == null) {
            return;
        }
        for (int row = first.getIndex(); row <= last.getIndex(); row++) {
            IndexedCell<?> cell = flow.getVisibleCell(row);
            Object key = cell == null ? null : keyAt.apply(row);
            if (cell != null && key != null) {
                anchors.put(key, offsetOf(flow, cell));
            }
        }
    }

    private static double offsetOf(VirtualFlow<?> flow, IndexedCell<?> cell) {
        return flow.isVertical() ? cell.getLayoutY() : cell.getLayoutX();
    }

    public void restore() {
        beforeInput.cancel();
        if (waitingIn != null) {
            waitingIn.removePreLayoutPulseListener(beforeFrame);
            waitingIn = null;
        }
        VirtualFlow<?> flow = flowOf(control);
        Optional<Map.Entry<Object, Double>> anchor =
                anchors.entrySet().stream().findFirst().map(Map.Entry::copyOf);
        anchors.clear();
        int row = anchor.map(kept -> rowOf.applyAsInt(kept.getKey())).orElse(-1);
        rowOf = key -> -1;
        if (flow == null || anchor.isEmpty() || row < 0 || flow.getPosition() != position) {
            return;
        }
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
