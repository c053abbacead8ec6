package sluice.fx.internal.rows;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.Scene;
import javafx.scene.control.Cell;
import javafx.scene.control.Control;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.skin.VirtualFlow;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the focus on a row's check box or button, whose cell may be dropped or given to another row. The next Space
 * would otherwise act on that. FX thread only.
 */
public final class FocusInRow<K> {
    private final Control control;
    private final IntFunction<@Nullable K> keyAt;
    private final ToIntFunction<K> rowOf;
    private @Nullable Runnable afterLayout;

    public FocusInRow(Control control, IntFunction<@Nullable K> keyAt, ToIntFunction<K> rowOf) {
        this.control = control;
        this.keyAt = keyAt;
        this.rowOf = rowOf;
    }

    public void beforeChange() {
        Scene scene = control.getScene();
        if (afterLayout != null || scene == null || !control.isFocusWithin()) {
            return;
        }
        Node owner = scene.getFocusOwner();
        IndexedCell<?> row = null;
        for (Node above = owner; above != null && above != control; above = above.getParent()) {
            if (above instanceof Cell<?> cell && cell.isEditing()) {
                return; // An edit is carried along by itself.
            }
            row = above instanceof IndexedCell<?> cell ? cell : row;
        }
        K key = row == null || row.getIndex() < 0 ? null : keyAt.apply(row.getIndex());
        if (row != null && key != null) {
            int place = stopsIn(row).toList().indexOf(owner);
            afterLayout = () -> {
                scene.removePostLayoutPulseListener(afterLayout);
                afterLayout = null;
                if (scene.getFocusOwner() == owner || scene.getFocusOwner() == null) {
                    restore(key, place);
                }
            };
            scene.addPostLayoutPulseListener(afterLayout);
        }
    }

    private static Stream<Node> stopsIn(Node node) {
        if (!node.isVisible()) {
            return Stream.empty();
        }
        return node.isFocusTraversable() && !(node instanceof Cell)
                ? Stream.of(node)
                : node instanceof Parent parent
                        ? parent.getChildrenUnmodifiable().stream().flatMap(FocusInRow::stopsIn)
                        : Stream.empty();
    }

    private void restore(K key, int place) {
        VirtualFlow<?> flow = Viewport.flowOf(control);
        int row = rowOf.applyAsInt(key);
        if (flow == null || row < 0 || place < 0) {
            return;
        }
        IndexedCell<?> cell = flow.getVisibleCell(row);
        List<Node> stops = cell == null ? List.of() : stopsIn(cell).toList();
        (place < stops.size() ? stops.get(place) : control).requestFocus();
    }
}
