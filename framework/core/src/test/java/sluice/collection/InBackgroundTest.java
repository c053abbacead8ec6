package sluice.collection;

import static java.util.Comparator.comparing;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.collection.EntitiesTest.row;
import static sluice.collection.EntitySelectorTest.ALL;
import static sluice.collection.EntitySelectorTest.DESCENDING;
import static sluice.collection.EntitySelectorTest.LEAST;
import static sluice.collection.EntitySelectorTest.PUT;
import static sluice.collection.EntitySelectorTest.ROWS;
import static sluice.collection.GroupsTest.last;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.collection.EntitiesTest.Row;
import sluice.collection.EntitiesTest.RowId;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.StoreThread;
import sluice.store.Workers;

class InBackgroundTest {
    static final Entities<RowId, Row> MANY = EntitiesTest.EMPTY.putAll(
            IntStream.range(0, 5000).mapToObj(id -> row(id, id * 7919 % 1000)).toList());

    /** Does the store's work on the test's thread, and a worker's only when the test says so. */
    static final class ByHand implements StoreThread, Workers {
        final Deque<Runnable> posted = new ArrayDeque<>();
        final Deque<Runnable> work = new ArrayDeque<>();
        final Thread owner = Thread.currentThread();

        @Override
        public boolean isCurrent() {
            return Thread.currentThread() == owner;
        }

        @Override
        public void post(Runnable task) {
            posted.add(task);
        }

        @Override
        public void execute(int depth, Runnable task) {
            work.add(task);
        }

        @Override
        public int depth() {
            return 0;
        }

        @Override
        public void waitFor(CompletableFuture<?> future) {
            future.join();
        }

        void workOnce() {
            if (!work.isEmpty()) {
                // On a thread of its own, so that its outcome waits in the store's queue.
                CompletableFuture.runAsync(work.remove(), task -> new Thread(task).start())
                        .join();
            }
            while (!posted.isEmpty()) {
                posted.remove().run();
            }
        }

        void finish() {
            while (!work.isEmpty()) {
                workOnce();
            }
        }
    }

    final ByHand threads = new ByHand();
    final List<Throwable> errors = new ArrayList<>();
    final Store store = Store.builder()
            .thread(threads)
            .workers(threads)
            .onError(errors::add)
            .add(ROWS, LEAST, DESCENDING)
            .build();
    final AtomicInteger callsOutsideWorkers = new AtomicInteger();
    final Selector<Predicate<Row>> wanted = LEAST.map(least -> row -> counted(row) >= least);
    final Selector<Comparator<Row>> order = DESCENDING.map(down -> comparing(row -> counted(row) * (down ? -1 : 1)));
    final EntitySelector<RowId, Row> found = ALL.where(wanted).inBackground().sortedBy(order);
    final List<Entities<RowId, Row>> values = new ArrayList<>();

    private int counted(Row row) {
        callsOutsideWorkers.addAndGet(threads.isCurrent() ? 1 : 0);
        return row.value();
    }

    private void observe() {
        store.dispatch(ROWS.set(MANY));
        store.subscribe(found, rows -> values.add(rows));
    }

    private List<Row> expected() {
        return store.get(ROWS).stream()
                .filter(store.get(wanted))
                .sorted(store.get(order))
                .toList();
    }

    @AfterEach
    void close() {
        store.close();
        assertThat(errors).isEmpty();
    }

    @Test
    void wholeCollectionsAreLeftToWorkersAndASingleEditIsNot() {
        observe();
        assertThat(last(values)).isEmpty();
        threads.finish();
        store.dispatch(LEAST.set(500));
        store.dispatch(DESCENDING.set(true));
        assertThat(store.get(found.isCatchingUp())).isTrue();
        assertThat(last(values).size()).isEqualTo(5000);
        threads.finish();
        assertThat(callsOutsideWorkers).hasValue(0);
        store.dispatch(PUT.with(row(1, 2000)));
        assertThat(threads.work).isEmpty();
        assertThat(store.get(found.isCatchingUp())).isFalse();
        assertThat(last(values).asList()).isEqualTo(expected()).startsWith(row(1, 2000));
    }

    @Test
    void editsShowDuringASortAndNeitherCancelItNorGetLost() {
        observe();
        threads.finish();
        store.dispatch(DESCENDING.set(true));
        Runnable sort = threads.work.element();
        for (int id = 0; id < 300; id++) {
            store.dispatch(PUT.with(row(id, 1000 + id)));
            assertThat(last(values).at(4999)).isEqualTo(row(id, 1000 + id));
        }
        assertThat(threads.work).containsExactly(sort);
        values.clear();
        threads.finish();
        assertThat(values).hasSize(1);
        assertThat(values.get(0).asList()).isEqualTo(expected()).startsWith(row(299, 1299));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void whateverTheTimingItIsRightWheneverItSaysSo(long seed) {
        Random random = new Random(seed);
        observe();
        store.subscribe(found.isCatchingUp(), behind -> {});
        int checked = 0;
        for (int step = 0; step < 400; step++) {
            switch (random.nextInt(12)) {
                case 0 -> store.dispatch(LEAST.set(random.nextInt(4) * random.nextInt(340)));
                case 1 -> store.dispatch(DESCENDING.set(random.nextBoolean()));
                case 2, 3, 4 -> store.dispatch(ROWS.set(EntitySelectorTest.editMany(random, store.get(ROWS))));
                default -> threads.workOnce();
            }
            assertThat(store.get(found.isCatchingUp()) && threads.work.isEmpty())
                    .as("stuck")
                    .isFalse();
            if (!store.get(found.isCatchingUp())) {
                assertThat(last(values).asList().equals(expected())).isTrue();
                checked++;
            }
        }
        assertThat(checked).isGreaterThan(50);
    }

    @Test
    void aSearchThatFallsBehindAFeedTestsOnlyTheEditedRowsAgain() {
        AtomicInteger tests = new AtomicInteger();
        store.dispatch(ROWS.set(MANY));
        store.subscribe(
                ALL.where(LEAST.<Predicate<Row>>map(
                                least -> row -> least == 0 || (tests.incrementAndGet() > 0 && row.value() >= least)))
                        .inBackground(),
                rows -> values.add(rows));
        threads.finish();
        store.dispatch(LEAST.set(900));
        IntStream.range(0, 1000).forEach(id -> store.dispatch(PUT.with(row(id, -1))));
        threads.finish();
        assertThat(tests).hasValue(6000);
        assertThat(last(values).size()).isEqualTo(400);
    }

    @Test
    void aNewComparatorNeverMeetsTheRowsOfAnOldFilter() {
        Selector<Comparator<Row>> strict = LEAST.map(least -> comparing(row -> least / (row.value() >= least ? 1 : 0)));
        store.dispatch(ROWS.set(MANY));
        store.subscribe(ALL.where(wanted).sortedBy(strict).inBackground(), rows -> values.add(rows));
        threads.finish();
        store.dispatch(LEAST.set(500));
        assertThat(threads.work).hasSize(1);
        threads.finish();
        assertThat(values).extracting(Entities::size).containsExactly(0, 5000, 2500);
    }

    @Test
    void aSearchThatCameAndWentDuringTimeTravelLeavesNothingBehind() {
        observe();
        List<Boolean> behind = new ArrayList<>();
        store.subscribe(found.isCatchingUp(), now -> behind.add(now));
        threads.finish();
        store.show(store.state());
        store.dispatch(LEAST.set(500));
        store.dispatch(LEAST.set(0));
        threads.finish();
        store.show(null);
        assertThat(behind).containsExactly(true, false);
        assertThat(store.get(found.isCatchingUp())).isFalse();
    }

    @Test
    void aResetShowsNoneOfTheFormerRowsWhileTheNewOnesAreSorted() {
        observe();
        threads.finish();
        store.dispatch(LEAST.set(5));
        store.dispatch(Action.batch(new Reset(), ROWS.set(EntitiesTest.rows(3000))));
        assertThat(last(values)).isEmpty();
        values.clear();
        threads.finish();
        assertThat(values).extracting(Entities::size).containsExactly(3000);
    }

    @Test
    void aNewSearchStopsTheOldOneWithinAFewRows() throws Exception {
        CountDownLatch begun = new CountDownLatch(1);
        CompletableFuture<Integer> count = new CompletableFuture<>();
        CompletableFuture<Integer> oldTests = new CompletableFuture<>();
        AtomicInteger tests = new AtomicInteger();
        Selector<Predicate<Row>> search = LEAST.map(least -> row -> {
            if (least == 0 && tests.incrementAndGet() == 1) {
                begun.countDown();
                while (!Thread.currentThread().isInterrupted()) {
                    Thread.onSpinWait();
                }
            }
            return row.value() >= least;
        });
        Workers counting = new Workers() {
            @Override
            public void execute(int depth, Runnable task) {
                new Thread(() -> {
                            boolean isOld = begun.getCount() > 0;
                            task.run();
                            if (isOld) {
                                oldTests.complete(tests.get());
                            }
                        })
                        .start();
            }

            @Override
            public int depth() {
                return 0;
            }

            @Override
            public void waitFor(CompletableFuture<?> future) {
                future.join();
            }
        };
        try (Store real = Store.builder().workers(counting).add(ROWS, LEAST).build()) {
            real.dispatch(ROWS.set(MANY));
            real.subscribe(ALL.where(search).inBackground().count(), (before, after) -> count.complete(after));
            assertThat(begun.await(30, SECONDS)).isTrue();
            real.dispatch(LEAST.set(900));
            assertThat(count.get(30, SECONDS)).isEqualTo(500);
            assertThat(oldTests.get(30, SECONDS)).isLessThanOrEqualTo(32);
        }
    }
}
