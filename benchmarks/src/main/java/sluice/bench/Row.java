package sluice.bench;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.fx.FxStore;
import sluice.fx.ViewScope;
import sluice.store.ActionCreator;
import sluice.store.Slice;

/** The entity of all benchmarks, and a repeatable stream of edits to it. */
record Row(int id, int score) {
    static final Slice<Entities<Integer, Row>> ROWS = Slice.of("rows", Entities.keyedBy(Row::id));
    static final ActionCreator<Row> PUT = ROWS.action("put", Entities::put);
    static final EntitySelector<Integer, Row> ALL = EntitySelector.of(ROWS);

    static Entities<Integer, Row> many(int count) {
        SplittableRandom random = new SplittableRandom(1);
        return ROWS.initial()
                .putAll(IntStream.range(0, count)
                        .mapToObj(id -> new Row(id, random.nextInt()))
                        .toList());
    }

    /** Rows at random, so that no benchmark lives in the processor's cache by editing one again and again. */
    static Supplier<Row> edits(int count) {
        SplittableRandom random = new SplittableRandom(2);
        return () -> new Row(random.nextInt(count), random.nextInt());
    }

    static ViewScope scopeOn(int count) {
        return ViewScope.of(
                FxStore.builder().add(setup -> setup.preload(ROWS, many(count))).build());
    }
}
