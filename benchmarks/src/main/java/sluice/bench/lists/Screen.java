package sluice.bench.lists;

import java.util.List;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.collections.ObservableList;
import javafx.scene.Scene;
import javafx.scene.control.ListView;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.stage.Stage;

/** A table or a list view in a window of its own. FX thread only. */
final class Screen {
    enum Kind {
        TABLE,
        LIST,
        /** Sluice is given the peers' comparator instead of a {@code RowOrder}. */
        LIST_BY_COMPARATOR
    }

    final TableView<Item> table = new TableView<>();
    final ListView<Item> list = new ListView<>();
    final Kind kind;
    final boolean isTable;
    final Scene scene;
    private final Stage stage = new Stage();

    Screen(Kind kind) {
        this.kind = kind;
        this.isTable = kind == Kind.TABLE;
        for (Item.Column shown : Item.Column.values()) {
            TableColumn<Item, Object> column = new TableColumn<>(shown.name());
            column.setUserData(shown);
            column.setCellValueFactory(cell -> new ReadOnlyObjectWrapper<>(shown.value.apply(cell.getValue())));
            table.getColumns().add(column);
        }
        scene = new Scene(isTable ? table : list);
        stage.setScene(scene);
        stage.show();
        // Under some window managers a size counts only once the window is shown.
        stage.setWidth(500);
        stage.setHeight(600);
    }

    void setItems(ObservableList<Item> items) {
        (isTable ? table.itemsProperty() : list.itemsProperty()).set(items);
    }

    List<Item> items() {
        return isTable ? table.getItems() : list.getItems();
    }

    void selectThreeRows() {
        MultipleSelectionModel<Item> selection = isTable ? table.getSelectionModel() : list.getSelectionModel();
        selection.setSelectionMode(SelectionMode.MULTIPLE);
        selection.clearSelection();
        selection.selectIndices(5, items().size() / 2, items().size() - 5);
    }

    void clickHeader(Item.Column wanted) {
        table.getSortOrder().setAll(table.getColumns().filtered(column -> column.getUserData() == wanted));
    }

    void requireSorted(Item.Column column, long size) {
        List<Item> rows = List.copyOf(items());
        for (int i = 1; i < rows.size(); i++) {
            if (column.order.compare(rows.get(i - 1), rows.get(i)) > 0) {
                throw new IllegalStateException("The rows are not sorted by " + column);
            }
        }
        requireSize(size);
    }

    void requireSize(long size) {
        if (items().size() != size) {
            throw new IllegalStateException(items().size() + " rows are shown, and not " + size);
        }
    }

    void close() {
        stage.hide();
    }
}
