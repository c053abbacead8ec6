package sluice.bench.lists;

import java.util.List;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.collections.transformation.FilteredList;
import javafx.collections.transformation.SortedList;

/** A SortedList of a FilteredList, as JavaFX's own documentation has it. */
final class JavaFxWay implements Way {
    private final Screen screen;
    private final List<Item> rows;
    private final ObservableList<Item> all = FXCollections.observableArrayList();
    private final FilteredList<Item> found = new FilteredList<>(all);
    private final SortedList<Item> sorted = new SortedList<>(found);

    JavaFxWay(Screen screen, List<Item> rows) {
        this.screen = screen;
        this.rows = rows;
        if (screen.isTable) {
            sorted.comparatorProperty().bind(screen.table.comparatorProperty());
        }
        screen.setItems(sorted);
    }

    @Override
    public void show() {
        all.setAll(rows);
    }

    @Override
    public void search(String text) {
        found.setPredicate(Item.containing(text));
    }

    @Override
    public void sort(Item.Column column) {
        if (screen.isTable) {
            screen.clickHeader(column);
        } else {
            sorted.setComparator(column.order);
        }
    }

    @Override
    public void edit(List<Item> edits) {
        edits.forEach(item -> all.set(item.id(), item));
    }
}
