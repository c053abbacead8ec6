package sluice.fx.internal.rows;

import java.util.List;
import java.util.function.IntPredicate;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.ComboBoxBase;
import javafx.scene.control.Control;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.MenuButton;
import javafx.scene.control.Tooltip;
import javafx.scene.input.InputMethodEvent;
import javafx.stage.PopupWindow;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.insides.Callers;
import sluice.fx.internal.insides.Inside;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;

/**
 * What the user is doing inside a row and could not go on with if its cell got another one: a menu or drop-down is
 * open, or an input method is composing. The rows wait for its end. FX thread only.
 */
public final class Interaction {
    private record Popup(int row, ObservableValue<Boolean> showing, Runnable hide) {}

    private final Control control;
    private final NextInput onEnd;
    private final InvalidationListener ended = this::ended;
    private @Nullable Node composingIn;

    public Interaction(Ties ties, Control control, Runnable onEnd) {
        this.control = control;
        this.onEnd = new NextInput(onEnd);
        ties.add(Tie.filtering(control, InputMethodEvent.INPUT_METHOD_TEXT_CHANGED, event -> {
            composingIn =
                    event.getComposed().isEmpty() ? null : control.getScene().getFocusOwner();
            if (composingIn == null) {
                this.onEnd.request();
            }
        }));
    }

    private void ended(Observable value) {
        value.removeListener(ended);
        onEnd.request();
    }

    /** Returns whether an update must wait. That is of no use if the row itself goes. */
    public boolean holdsBack(IntPredicate staysInView) {
        Node editor = composingIn;
        if (editor != null
                && editor.getScene() != null
                && editor.getScene().getFocusOwner() == editor
                && staysInView.test(rowOf(editor))) {
            await(editor.focusedProperty());
            return true;
        }
        composingIn = null;
        Popup popup = openPopup();
        // What the user's own choice in the popup has changed shows at once, since its handler may go on to use it.
        if (popup == null || (Inside.EVENTS.holds() && Callers.isHandlingEvent())) {
            return false;
        }
        if (!staysInView.test(popup.row)) {
            popup.hide.run();
            return false;
        }
        await(popup.showing);
        return true;
    }

    private void await(ObservableValue<Boolean> value) {
        value.removeListener(ended);
        value.addListener(ended);
    }

    private int rowOf(Node node) {
        int row = -1;
        for (Node above = node; above != null && above != control; above = above.getParent()) {
            row = above instanceof IndexedCell<?> cell ? cell.getIndex() : row;
        }
        return row;
    }

    private @Nullable Popup openPopup() {
        List<Window> windows = Window.getWindows();
        for (int i = 0; i < windows.size(); i++) {
            if (windows.get(i) instanceof PopupWindow popup && !(popup instanceof Tooltip)) {
                Node owner = ownerOf(popup, control);
                int row = owner == null ? -1 : rowOf(owner);
                if (row >= 0 || (owner != null && control instanceof ChoiceBox)) {
                    return new Popup(row, popup.showingProperty(), popup::hide);
                }
            }
        }
        return null;
    }

    private static @Nullable Node ownerOf(PopupWindow popup, Node node) {
        if (popup.getOwnerNode() == node
                || (node instanceof Control control && control.getContextMenu() == popup)
                || (node instanceof ComboBoxBase<?> box && box.isShowing())
                || (node instanceof ChoiceBox<?> choice && choice.isShowing())
                || (node instanceof MenuButton button && button.isShowing())) {
            return node;
        }
        if (node instanceof Parent parent && node.isVisible()) {
            for (Node child : parent.getChildrenUnmodifiable()) {
                Node owner = ownerOf(popup, child);
                if (owner != null) {
                    return owner;
                }
            }
        }
        return null;
    }
}
