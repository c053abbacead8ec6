package sluice.fx.internal.insides;

import java.util.HashMap;
import java.util.Map;
import javafx.scene.control.Control;
import javafx.scene.control.TablePosition;
import javafx.scene.control.TablePositionBase;
import javafx.scene.control.TreeTablePosition;
import org.jspecify.annotations.Nullable;

/** Where a range that is selected with Shift begins. JavaFX keeps it among a control's properties. FX thread only. */
public final class Anchor {
    private static final String PLACE = "anchor";
    private static final String IS_DEFAULT = "isDefaultAnchor";

    private final Map<Object, Object> properties;
    private final @Nullable Object place;
    private final @Nullable Object isDefault;

    public Anchor(Control control) {
        this.properties = Inside.ANCHOR.holds() ? control.getProperties() : new HashMap<>();
        this.place = properties.get(PLACE);
        this.isDefault = properties.get(IS_DEFAULT);
    }

    /** Returns its row, or -1. */
    public int row() {
        return rowOf(place);
    }

    static int rowIn(Control control) {
        return rowOf(control.getProperties().get(PLACE));
    }

    private static int rowOf(@Nullable Object place) {
        if (place instanceof TablePositionBase<?> position) {
            return position.getRow();
        }
        return place instanceof Integer row ? row : -1;
    }

    /** Puts it back as it was, but at this row. With -1 there is none, and a range begins at the focus. */
    public void restoreAt(int row) {
        set(PLACE, row < 0 ? null : row == row() ? place : movedTo(row));
        set(IS_DEFAULT, row < 0 ? null : isDefault);
    }

    private Object movedTo(int row) {
        if (place instanceof TablePosition<?, ?> position) {
            return moved(position, row);
        }
        return place instanceof TreeTablePosition<?, ?> position ? moved(position, row) : row;
    }

    private static <S, T> Object moved(TablePosition<S, T> position, int row) {
        return new TablePosition<>(position.getTableView(), row, position.getTableColumn());
    }

    private static <S, T> Object moved(TreeTablePosition<S, T> position, int row) {
        return new TreeTablePosition<>(position.getTreeTableView(), row, position.getTableColumn());
    }

    private void set(String key, @Nullable Object value) {
        if (value == null) {
            properties.remove(key);
        } else if (properties.get(key) != value) {
            properties.put(key, value);
        }
    }
}
