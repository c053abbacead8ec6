package sluice.fx.internal.tree;

import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import javafx.beans.value.ObservableValue;
import javafx.event.EventHandler;
import javafx.scene.control.Control;
import javafx.scene.control.FocusModel;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTablePosition;
import javafx.scene.control.TreeTableView;
import javafx.scene.control.TreeView;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.rows.RowControl;
import sluice.store.Subscription;

/**
 * What a tree view and a tree table have in common. FX thread only.
 *
 * @param rememberFocus notes the focused column, and returns what puts the focus on a row
 * @param rememberEdit likewise for a running edit; -1 ends it
 * @param editing changes when an edit starts or ends
 * @param mute holds back the events of an edit that is ended and started again
 */
public record TreeControl<V>(
        Control control,
        Consumer<TreeItem<V>> setHiddenRoot,
        Supplier<MultipleSelectionModel<TreeItem<V>>> selection,
        Supplier<FocusModel<TreeItem<V>>> focus,
        ToIntFunction<TreeItem<V>> rowOf,
        IntFunction<@Nullable TreeItem<V>> itemAt,
        Supplier<IntConsumer> rememberFocus,
        Supplier<@Nullable TreeItem<V>> edited,
        ObservableValue<?> editing,
        Runnable refresh,
        Supplier<IntConsumer> rememberEdit,
        Supplier<Subscription> mute) {

    public static <V> TreeControl<V> of(TreeView<V> tree) {
        return new TreeControl<>(
                tree,
                root -> {
                    tree.setShowRoot(false);
                    tree.setRoot(root);
                },
                tree::getSelectionModel,
                tree::getFocusModel,
                tree::getRow,
                tree::getTreeItem,
                () -> tree.getFocusModel()::focus,
                tree::getEditingItem,
                tree.editingItemProperty(),
                tree::refresh,
                () -> row -> tree.edit(tree.getTreeItem(row)),
                () -> RowControl.consuming(tree, TreeView.editAnyEvent()));
    }

    public static <V> TreeControl<V> of(TreeTableView<V> table) {
        return new TreeControl<>(
                table,
                root -> {
                    table.setShowRoot(false);
                    table.setRoot(root);
                },
                table::getSelectionModel,
                table::getFocusModel,
                table::getRow,
                table::getTreeItem,
                () -> {
                    TreeTableColumn<V, ?> column =
                            columnOf(table.getFocusModel().getFocusedCell());
                    return row -> table.getFocusModel().focus(row, column);
                },
                () -> table.getEditingCell() == null
                        ? null
                        : table.getEditingCell().getTreeItem(),
                table.editingCellProperty(),
                table::refresh,
                () -> {
                    TreeTableColumn<V, ?> column = columnOf(table.getEditingCell());
                    return row -> table.edit(row, row < 0 ? null : column);
                },
                () -> mute(columnOf(table.getEditingCell())));
    }

    private static <V> @Nullable TreeTableColumn<V, ?> columnOf(@Nullable TreeTablePosition<V, ?> position) {
        return position == null ? null : position.getTableColumn();
    }

    private static <V, T> Subscription mute(@Nullable TreeTableColumn<V, T> column) {
        if (column == null) {
            return () -> {};
        }
        EventHandler<TreeTableColumn.CellEditEvent<V, T>> onStart = column.getOnEditStart();
        EventHandler<TreeTableColumn.CellEditEvent<V, T>> onCancel = column.getOnEditCancel();
        column.setOnEditStart(null);
        column.setOnEditCancel(null);
        return () -> {
            column.setOnEditStart(onStart);
            column.setOnEditCancel(onCancel);
        };
    }
}
