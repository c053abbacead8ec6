package sluice.fx.internal.form;

import java.util.List;
import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TablePosition;
import javafx.scene.control.TableView;
import javafx.scene.control.skin.VirtualFlow;
import org.jspecify.annotations.Nullable;

/** The cell of a draft's table that the user is in. FX thread only. */
@SuppressWarnings("NullAway") // JavaFX's properties carry no nullness.
final class TableCursor<K> {
    private final TableView<K> table;

    TableCursor(TableView<K> table) {
        this.table = table;
    }

    /** Returns the columns that take input. */
    List<TableColumn<K, ?>> stops() {
        return table.getVisibleLeafColumns().stream()
                .filter(column -> FormColumn.of(column) != null && FormColumn.of(column).takesInput)
                .toList();
    }

    int row() {
        return table.getFocusModel().getFocusedIndex();
    }

    @SuppressWarnings("unchecked") // It is this table's.
    @Nullable
    TableColumn<K, ?> column() {
        TablePosition<?, ?> focused = table.getFocusModel().getFocusedCell();
        return (TableColumn<K, ?>) focused.getTableColumn();
    }

    /** Follows the keyboard's focus into the table, or to a control in it that was clicked. */
    @SuppressWarnings("unchecked") // It is this table's.
    void followFocus(@Nullable Node owner) {
        if (owner == table && column() == null && !table.getItems().isEmpty() && !stops().isEmpty()) {
            table.getSelectionModel().clearAndSelect(Math.max(0, row()), stops().get(0));
        }
        for (Node node = owner; node != null; node = node.getParent()) {
            if (node instanceof RowCell<?, ?> cell && cell.getTableView() == table && !cell.isEditing()) {
                table.getSelectionModel().clearAndSelect(cell.getIndex(), (TableColumn<K, ?>) cell.getTableColumn());
            }
        }
    }

    void goTo(int row, TableColumn<K, ?> column) {
        table.requestFocus();
        table.getSelectionModel().clearAndSelect(row, column);
        focusControl();
    }

    /** Brings the cell into view, and gives the focus to its control if it has one. */
    Optional<Node> focusControl() {
        reveal();
        Optional<Node> control = table.lookupAll(".table-cell").stream()
                .filter(node -> node instanceof RowCell<?, ?> cell
                        && cell.getIndex() == row()
                        && cell.getTableColumn() == column()
                        && cell.getParent().isVisible())
                .map(cell -> ((RowCell<?, ?>) cell).getGraphic())
                .filter(graphic -> graphic != null && graphic.isFocusTraversable())
                .findFirst();
        control.ifPresent(Node::requestFocus);
        return control;
    }

    /** The next key may come before the next frame. */
    void reveal() {
        table.layout();
        if (table.lookup(".virtual-flow") instanceof VirtualFlow<?> flow) {
            flow.scrollTo(row());
        }
        table.scrollToColumn(column());
        table.applyCss();
        table.layout();
    }
}
