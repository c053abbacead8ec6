package sluice.fx.internal.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.Scene;
import javafx.scene.control.Cell;
import javafx.scene.control.Control;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.Labeled;
import javafx.scene.control.TextInputControl;
import javafx.scene.control.skin.VirtualFlow;
import org.jspecify.annotations.Nullable;

/** A cell edit, carried across a change of rows, which makes JavaFX cancel it. FX thread only. */
public final class RunningEdit {
    private final Control control;
    private final IntConsumer edit;
    private final @Nullable Node focusOwner;
    private final boolean editorHadFocus;
    private final @Nullable String text;
    private final int anchor;
    private final int caret;

    /** @param edit starts the edit again at a row, or ends it for -1 */
    public RunningEdit(Control control, int row, IntConsumer edit) {
        this.control = control;
        this.edit = edit;
        TextInputControl editor = editor(row);
        Scene scene = control.getScene();
        this.focusOwner = scene == null ? null : scene.getFocusOwner();
        this.editorHadFocus = editor == null || editor == focusOwner;
        this.text = editor == null ? null : editor.getText();
        this.anchor = editor == null ? 0 : editor.getAnchor();
        this.caret = editor == null ? 0 : editor.getCaretPosition();
    }

    /** During a commit the control still names the row, but its cell has stopped editing. */
    public static boolean isBeingCommitted(Control control, int editingRow) {
        IndexedCell<?> row = visibleRow(control, editingRow);
        return row != null
                && !row.isEditing()
                && row.getChildrenUnmodifiable().stream()
                        .noneMatch(child -> child instanceof Cell<?> cell && cell.isEditing());
    }

    private static @Nullable IndexedCell<?> visibleRow(Control control, int row) {
        VirtualFlow<?> flow = Viewport.flowOf(control);
        return flow == null ? null : flow.getVisibleCell(row);
    }

    public void cancel() {
        edit.accept(-1);
    }

    public void resumeAt(int row) {
        control.layout();
        edit.accept(row);
        TextInputControl editor = editor(row);
        if (editor != null && text != null) {
            // A new editor selects all its text when it gets its skin, so that has to happen first.
            control.applyCss();
            if (!text.equals(editor.getText())) {
                editor.replaceText(0, editor.getLength(), text); // Unlike setText, this can be undone.
            }
            editor.selectRange(anchor, caret);
        }
        if (!editorHadFocus && focusOwner != null) {
            focusOwner.requestFocus();
        }
    }

    private @Nullable TextInputControl editor(int editingRow) {
        IndexedCell<?> row = visibleRow(control, editingRow);
        return row == null ? null : editorIn(row, false);
    }

    /** Goes through graphics too, which are not children of a cell until its skin has caught up. */
    private static @Nullable TextInputControl editorIn(Node node, boolean inEditingCell) {
        if (node instanceof TextInputControl input) {
            return inEditingCell ? input : null;
        }
        boolean editing = node instanceof Cell<?> cell ? cell.isEditing() : inEditingCell;
        List<Node> children =
                new ArrayList<>(node instanceof Parent parent ? parent.getChildrenUnmodifiable() : List.of());
        if (node instanceof Labeled labeled && labeled.getGraphic() != null) {
            children.add(labeled.getGraphic());
        }
        for (Node child : children) {
            TextInputControl found = editorIn(child, editing);
            if (found != null) {
                return found;
            }
        }
        return null;
    }
}
