package sluice.bench;

import java.util.Locale;
import java.util.stream.IntStream;
import javafx.beans.value.ChangeListener;
import sluice.fx.ViewScope;

/** What stays on the heap for each entity, and for each bound selector with a listener. */
public final class Memory {
    private static final int COUNT = 200_000;

    private Memory() {}

    static void report() {
        long empty = used();
        ViewScope scope = Report.onFx(() -> Row.scopeOn(COUNT));
        long filled = used();
        ChangeListener<Object> listener = (value, before, after) -> {};
        Report.onFx(() -> {
            IntStream.range(0, COUNT)
                    .forEach(id -> scope.select(Row.ALL.byKey(id)).addListener(listener));
            return scope;
        });
        long bound = used();
        scope.store().close();
        System.out.printf(
                Locale.ROOT,
                "%nMemory%n  %d bytes an entity, its 24-byte record and 16-byte key included%n  %d bytes a bound byKey selector%n",
                (filled - empty) / COUNT,
                (bound - filled) / COUNT);
    }

    /** Returns the bytes of the heap that a collection leaves. */
    public static long used() {
        System.gc();
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
