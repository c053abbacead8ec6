package sluice.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import javafx.collections.ObservableList;
import javafx.scene.control.ListView;
import org.openjdk.jmh.annotations.Param;

/** Edits one row under a list view of the half that match a filter, sorted by the edited field. */
public class SortedList extends ListWork {

    private static final Comparator<Row> ORDER =
            Comparator.comparingInt(Row::score).thenComparingInt(Row::id);

    @Param({"sluice", "setAll", "hand-wired, no state"})
    String way;

    private static boolean isWanted(Row row) {
        return row.score() % 2 == 0;
    }

    @Override
    Runnable fill(ListView<Row> view, Supplier<Row> edits) {
        if (way.equals("sluice")) {
            return bound(view, Row.ALL.where(SortedList::isWanted).sortedBy(ORDER), edits);
        }
        List<Row> model = new ArrayList<>(Row.many(SIZE).asList());
        ObservableList<Row> items = view.getItems();
        Runnable showAll = () -> items.setAll(
                model.stream().filter(SortedList::isWanted).sorted(ORDER).toList());
        showAll.run();
        boolean whole = way.equals("setAll");
        return () -> {
            Row row = edits.get();
            Row old = model.set(row.id(), row);
            if (whole) {
                showAll.run();
                return;
            }
            if (isWanted(old)) {
                items.remove(Collections.binarySearch(items, old, ORDER));
            }
            if (isWanted(row)) {
                items.add(-Collections.binarySearch(items, row, ORDER) - 1, row);
            }
        };
    }
}
