package sluice.bench;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.openjdk.jmh.annotations.Param;
import sluice.fx.FxStore;
import sluice.fx.ViewScope;
import sluice.store.ActionCreator;
import sluice.store.Slice;
import sluice.store.Store;

/** Counts up one value with one listener, beside 50 parts of the state that do not change. */
public class Counter extends Work {
    private record Whole(int count, List<Integer> idle) {}

    @Param({"sluice", "map", "hand-wired"})
    String way;

    @Override
    Runnable prepare() {
        if (way.equals("sluice")) {
            Slice<Integer> count = Slice.of("count", 0);
            ActionCreator<Integer> add = count.action("add", Integer::sum);
            Store.Builder builder = FxStore.builder().add(count);
            IntStream.range(0, 50).forEach(i -> builder.add(setup -> setup.preload(Slice.of("idle" + i, 0), i)));
            ViewScope scope = ViewScope.of(builder.build());
            scope.select(count).addListener(listener());
            return () -> scope.dispatch(add.with(1));
        }
        if (way.equals("map")) {
            ObjectProperty<Whole> state = new SimpleObjectProperty<>(new Whole(0, Collections.nCopies(50, 0)));
            state.map(Whole::count).addListener(listener());
            return () -> state.set(new Whole(state.get().count + 1, state.get().idle));
        }
        IntegerProperty count = new SimpleIntegerProperty();
        count.addListener(listener());
        return () -> count.set(count.get() + 1);
    }
}
