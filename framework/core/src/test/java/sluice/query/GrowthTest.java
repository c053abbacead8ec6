package sluice.query;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Invalidate;
import sluice.async.None;
import sluice.async.Patch;
import sluice.async.Worker;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.Effect;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.Subscription;
import sluice.testing.TestStore;

/** Ten times as much costs about ten times as much, and what is finished is let go. */
class GrowthTest {
    record Row(int id, int revision) {}

    static final Entities<Integer, Row> EMPTY = Entities.keyedBy(Row::id);

    final AtomicLong work = new AtomicLong();
    TestStore test = TestStore.of();

    /** A key that counts how often it is looked at. */
    final class Key extends Number {
        private static final long serialVersionUID = 1;
        final int id;

        Key(int id) {
            this.id = id;
        }

        @Override
        public boolean equals(Object other) {
            return work.incrementAndGet() > 0 && other instanceof Key key && key.id == id;
        }

        @Override
        public int hashCode() {
            work.incrementAndGet();
            return id;
        }

        @Override
        public int intValue() {
            return id;
        }

        @Override
        public long longValue() {
            return id;
        }

        @Override
        public float floatValue() {
            return (float) id;
        }

        @Override
        public double doubleValue() {
            return id;
        }
    }

    @AfterEach
    void close() {
        test.close();
    }

    private void assertLinear(IntConsumer scenario) {
        long[] costs = IntStream.of(100, 1000)
                .mapToLong(size -> {
                    test.close();
                    test = TestStore.of(Effect.on(AsyncAction.anyRejected(), (failed, store) -> {}));
                    work.set(0);
                    scenario.accept(size);
                    return work.get();
                })
                .toArray();
        assertThat(costs[0]).isPositive();
        assertThat(costs[1]).isLessThan(costs[0] * 15);
    }

    private <R> Patch counted(Query<None, R> query, UnaryOperator<R> change) {
        return query.patch(NONE, data -> work.incrementAndGet() > 0 ? change.apply(data) : data);
    }

    @ParameterizedTest
    @ValueSource(strings = {"own rows", "five rows", "server ids"})
    void drainingAQueueInView(String kind) {
        Query<None, Entities<Integer, Row>> rows = Query.of("rows", (none, context) -> EMPTY);
        AsyncAction<Row, Row> save = AsyncAction.<Row, Row>of(
                        "save", (row, context) -> new Row(kind.equals("server ids") ? -1 - row.id : row.id, -1))
                .inOrder()
                .optimistic(row -> counted(rows, all -> all.put(row)))
                .updates((row, saved) -> counted(rows, all -> all.put(saved)));
        assertLinear(size -> {
            test.values(rows.observe(NONE));
            IntStream.range(0, size)
                    .forEach(i -> test.store().dispatch(save.with(new Row(kind.equals("five rows") ? i % 5 : i, i))));
            assertThat(test.get(rows.data(NONE)).orElseThrow().stream()).allMatch(row -> row.revision == -1);
        });
    }

    @Test
    void drainingAQueueOfAnyDataThatNobodyLooksAt() {
        Query<None, Integer> sum = Query.of("sum", (none, context) -> 0);
        AsyncAction<None, None> add = AsyncAction.of("add", context -> NONE)
                .inOrder()
                .optimistic(none -> counted(sum, total -> total + 1))
                .updates((none, done) -> counted(sum, total -> total + 2));
        assertLinear(size -> {
            test.dispatch(sum.fetch(NONE));
            IntStream.range(0, size).forEach(i -> test.store().dispatch(add.with(NONE)));
            assertThat(test.get(sum.data(NONE))).contains(size * 2);
        });
    }

    @Test
    void savingEachOfManyRowsThatShowTheirStatus() {
        AsyncAction<Key, Key> save = AsyncAction.<Key, Key>of("save", (key, context) -> key)
                .keyedBy(key -> key)
                .resetAfter(ofSeconds(1));
        assertLinear(size -> {
            IntStream.range(0, size).forEach(i -> test.values(save.isPending(new Key(i))));
            IntStream.range(0, size).forEach(i -> {
                test.dispatch(save.with(new Key(i)));
                test.advance(ofSeconds(1));
            });
        });
    }

    @Test
    void leavingManyArgumentsWhileTheyLoad() {
        Query<Key, String> query = Query.of("query", Worker.staged((key, context) -> new CompletableFuture<>()));
        assertLinear(size -> {
            List<? extends Subscription> observers = IntStream.range(0, size)
                    .mapToObj(i -> test.store().subscribe(query.observe(new Key(i)), state -> {}))
                    .toList();
            test.settle();
            observers.forEach(Subscription::close);
            assertThat(test.get(query.loader().isPending())).isFalse();
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void finishedWritesLeaveNoPile(boolean behindOneThatWaits) {
        Query<None, Integer> volume = Query.of("volume", (none, context) -> 0);
        AsyncAction<Integer, Integer> save = AsyncAction.<Integer, Integer>of(
                        "save", (value, context) -> value < 0 ? context.await(new CompletableFuture<Integer>()) : value)
                .optimistic(value -> volume.patch(NONE, 0, old -> Math.max(old, value)));
        test.values(volume.data(NONE));
        test.dispatch(save.with(behindOneThatWaits ? -1 : 0));
        for (int value = 1; value <= 300; value++) {
            test.dispatch(save.with(value));
            test.advance(ofMinutes(1));
            assertThat(test.get(volume.data(NONE))).contains(value);
            assertThat(CacheInfo.of(test.store()).get(0).patches()).isLessThanOrEqualTo(behindOneThatWaits ? 65 : 0);
        }
    }

    @Test
    void cancellingEachOfManyRuns() {
        AsyncAction<Key, Key> save = AsyncAction.<Key, Key>of(
                        "save", Worker.staged((key, context) -> new CompletableFuture<>()))
                .keyedBy(key -> key);
        assertLinear(size -> {
            IntStream.range(0, size).forEach(i -> test.dispatch(save.with(new Key(i))));
            IntStream.range(0, size).forEach(i -> test.dispatch(save.cancel(new Key(i))));
            assertThat(test.get(save.isPending())).isFalse();
        });
    }

    @Test
    void invalidatingEachOfManyArgumentsByItsTag() {
        Query<Integer, Integer> query = Query.<Integer, Integer>of(
                        "query", Worker.staged((id, context) -> new CompletableFuture<>()))
                .providesByResult((id, data) -> List.of(new Key(id)));
        assertLinear(size -> {
            IntStream.range(0, size).forEach(id -> {
                test.dispatch(query.setData(id, id));
                test.values(query.observe(id));
            });
            IntStream.range(0, size).forEach(id -> test.dispatch(Invalidate.of(new Key(id))));
        });
    }

    private static void assertCollected(List<WeakReference<Object>> references) {
        for (int attempt = 0; attempt < 10 && references.stream().anyMatch(one -> !one.refersTo(null)); attempt++) {
            System.gc();
        }
        assertThat(references).isNotEmpty().allMatch(one -> one.refersTo(null));
    }

    @Test
    void oneOfManyIgnoredDispatchesIsEnoughToKeepARunGoing() {
        AsyncAction<None, None> connect = AsyncAction.<None, None>of(
                        "connect", Worker.staged((none, context) -> new CompletableFuture<>()))
                .ignoreWhileRunning();
        CompletableFuture<None> first = test.run(connect.with(NONE));
        IntStream.range(0, 1000).forEach(i -> test.dispatch(connect.with(NONE)));
        first.cancel(true);
        assertThat(test.get(connect.isPending())).isTrue();
    }

    static final Slice<Entities<Integer, Row>> ROWS = Slice.of("rows", EMPTY);

    static final class View {
        final Selector<?> sorted = EntitySelector.of(ROWS).sortedBy(this::compare);
        final Selector<?> chosen = ROWS.flatMap(all -> ROWS.map(unused -> this));

        int compare(Row a, Row b) {
            return a.id - b.id;
        }
    }

    private WeakReference<Object> openAndClose() {
        View view = new View();
        test.store()
                .subscribe(Selector.all(List.of(view.sorted, view.chosen)), value -> {})
                .close();
        return new WeakReference<>(view);
    }

    @Test
    void aClosedViewGoesThoughItsSelectorsResultsReferToIt() {
        test.store().add(ROWS);
        assertCollected(List.of(openAndClose()));
    }

    @Test
    void aConstantSelectorKeepsNothingOfAClosedStore() {
        Selector<Object> constant = ROWS.map(all -> new Object());
        test.store().add(ROWS);
        WeakReference<Object> result = new WeakReference<>(test.get(constant));
        test.close();
        assertCollected(List.of(result));
        assertThat(test.get(constant)).isNotNull();
    }

    @Test
    void aWorkerThatGoesOnKeepsNoResultThatItHasDropped() {
        List<WeakReference<Object>> results = new ArrayList<>();
        Worker<None, Object> fresh = (none, context) -> {
            context.sleep(ofSeconds(1));
            Object result = new Object();
            results.add(new WeakReference<>(result));
            return result;
        };
        Worker<None, Integer> mapped = Worker.<None, Object>staged(
                        (none, context) -> CompletableFuture.completedFuture(fresh.run(none, context)))
                .map(Object::hashCode);
        AsyncAction<None, None> loop = AsyncAction.of("loop", (AsyncContext context) -> {
            mapped.run(NONE, context);
            return context.await(new CompletableFuture<None>());
        });
        test.dispatch(loop.with(NONE));
        test.advance(ofSeconds(1));
        assertCollected(results);
    }
}
