package sluice.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import javafx.scene.control.ListView;
import org.openjdk.jmh.annotations.Param;
import sluice.collection.Entities;

/** Edits one row of a list view. */
public class PlainList extends ListWork {
    @Param({"sluice", "setAll", "hand-wired", "hand-wired, no state"})
    String way;

    private Entities<Integer, Row> state = Row.ROWS.initial();

    @Override
    Runnable fill(ListView<Row> view, Supplier<Row> edits) {
        if (way.equals("sluice")) {
            return bound(view, Row.ALL, edits);
        }
        state = Row.many(SIZE);
        List<Row> model = new ArrayList<>(state.asList());
        view.getItems().setAll(model);
        if (way.equals("setAll")) {
            return () -> {
                Row row = edits.get();
                model.set(row.id(), row);
                view.getItems().setAll(model);
            };
        }
        boolean keepsState = way.equals("hand-wired");
        return () -> {
            Row row = edits.get();
            if (keepsState) {
                state = state.put(row);
            }
            view.getItems().set(row.id(), row);
        };
    }
}
