package sluice.bench;

import com.tobiasdiez.easybind.EasyBind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.openjdk.jmh.annotations.Param;
import sluice.collection.Entities;
import sluice.fx.ViewScope;

/** Edits one of 10,000 rows, each with a listener of its own. */
public class BoundRows extends Work {
    private static final int SIZE = 10_000;

    @Param({"sluice", "map", "easybind", "hand-wired", "hand-wired, no state"})
    String way;

    /** Keeps what JavaFX and EasyBind would let the collector take. */
    private final List<ObservableValue<?>> values = new ArrayList<>();

    @Override
    Runnable prepare() {
        Supplier<Row> edits = Row.edits(SIZE);
        if (way.equals("sluice")) {
            ViewScope scope = Row.scopeOn(SIZE);
            listenToEach(id -> scope.select(Row.ALL.byKey(id)));
            return () -> scope.dispatch(Row.PUT.with(edits.get()));
        }
        ObjectProperty<Entities<Integer, Row>> state = new SimpleObjectProperty<>(Row.many(SIZE));
        if (!way.startsWith("hand-wired")) {
            listenToEach(id ->
                    way.equals("map") ? state.map(rows -> rows.get(id)) : EasyBind.map(state, rows -> rows.get(id)));
            return () -> state.set(state.get().put(edits.get()));
        }
        List<SimpleObjectProperty<Row>> cells =
                state.get().stream().map(SimpleObjectProperty::new).toList();
        listenToEach(cells::get);
        boolean keepsState = way.equals("hand-wired");
        return () -> {
            Row row = edits.get();
            if (keepsState) {
                state.set(state.get().put(row));
            }
            cells.get(row.id()).set(row);
        };
    }

    private void listenToEach(Function<Integer, ObservableValue<?>> valueOf) {
        IntStream.range(0, SIZE).boxed().map(valueOf).forEach(values::add);
        values.forEach(value -> value.addListener(listener()));
    }
}
