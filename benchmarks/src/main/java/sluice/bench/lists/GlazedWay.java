package sluice.bench.lists;

import ca.odell.glazedlists.BasicEventList;
import ca.odell.glazedlists.FilterList;
import ca.odell.glazedlists.SortedList;
import ca.odell.glazedlists.javafx.EventObservableList;
import java.util.List;

/** A FilterList of a SortedList, which compares rows directly and not by their cells. */
final class GlazedWay implements Way {
    private final List<Item> rows;
    private final BasicEventList<Item> all = new BasicEventList<>();
    private final SortedList<Item> sorted = new SortedList<>(all, null);
    private final FilterList<Item> found = new FilterList<>(sorted);

    GlazedWay(Screen screen, List<Item> rows) {
        this.rows = rows;
        screen.setItems(new EventObservableList<>(found));
    }

    @Override
    public void show() {
        all.addAll(rows);
    }

    @Override
    public void search(String text) {
        found.setMatcher(Item.containing(text)::test);
    }

    @Override
    public void sort(Item.Column column) {
        sorted.setComparator(column.order);
    }

    @Override
    public void edit(List<Item> edits) {
        edits.forEach(item -> all.set(item.id(), item));
    }
}
