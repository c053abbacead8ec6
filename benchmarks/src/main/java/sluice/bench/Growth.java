package sluice.bench;

import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Param;
import sluice.fx.ViewScope;

/** Edits one row of a bound list, at several sizes. */
public class Growth extends Work {
    @Param({"1000", "10000", "100000", "1000000"})
    String way;

    @Override
    Runnable prepare() {
        int size = Integer.parseInt(way);
        ViewScope scope = Row.scopeOn(size);
        scope.list(Row.ALL, Row::id).addListener(listListener());
        Supplier<Row> edits = Row.edits(size);
        return () -> scope.dispatch(Row.PUT.with(edits.get()));
    }
}
