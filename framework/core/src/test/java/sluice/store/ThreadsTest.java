package sluice.store;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.testing.TestStore;

class ThreadsTest {
    record Tick(int thread, int number) implements Action {}

    static final Slice<Integer> COUNT = Slice.of("count", 0).on(Tick.class, (count, tick) -> count + 1);

    /** A store thread that the test drives by hand. */
    static final class ManualThread implements StoreThread {
        final Thread thread = Thread.currentThread();
        final BlockingQueue<Runnable> posted = new LinkedBlockingQueue<>();

        @Override
        public boolean isCurrent() {
            return Thread.currentThread() == thread;
        }

        @Override
        public void post(Runnable task) {
            posted.add(task);
        }
    }

    @Test
    void manyThreadsLoseNothingAndEachKeepsItsOrder() {
        int[] expected = new int[8];
        Set<Thread> threads = new HashSet<>();
        List<Throwable> errors = new ArrayList<>();
        Store store = Store.builder().add(COUNT).onError(errors::add).build();
        store.on(ActionType.of(Tick.class), tick -> {
            threads.add(Thread.currentThread());
            assertThat(tick.number).isEqualTo(expected[tick.thread]++);
        });
        IntStream.range(0, 8)
                .mapToObj(thread -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, 25_000).forEach(i -> store.dispatch(new Tick(thread, i))),
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
        store.close();
        assertThat(errors).isEmpty();
        assertThat(store.get(COUNT)).isEqualTo(200_000);
        assertThat(expected).containsOnly(25_000);
        assertThat(threads).hasSize(1);
    }

    @Test
    void aFullQueueMakesTheProducerWaitWithOneWakeUpPendingAndValuesCoalesce() throws Exception {
        ManualThread manual = new ManualThread();
        try (Store store = Store.builder().thread(manual).add(COUNT).build()) {
            List<Integer> values = new ArrayList<>();
            store.subscribe(COUNT, (before, after) -> values.add(after));
            Thread producer =
                    new Thread(() -> IntStream.range(0, 100_000).forEach(i -> store.dispatch(new Tick(0, i))));
            producer.start();
            while (producer.getState() != Thread.State.WAITING) {
                assertThat(producer.isAlive()).isTrue();
                Thread.onSpinWait();
            }
            producer.interrupt();
            int drains = 0;
            while (store.get(COUNT) < 100_000) {
                assertThat(manual.posted.size()).isLessThanOrEqualTo(1);
                manual.posted.take().run();
                drains++;
            }
            assertThat(values).hasSizeLessThanOrEqualTo(drains).endsWith(100_000);
        }
    }

    @Test
    void whatFeaturesDispatchComesFirstEvenIfTheStoreWasBuiltElsewhere() {
        ManualThread manual = new ManualThread();
        Feature early =
                setup -> IntStream.range(0, 70_000).forEach(i -> setup.store().dispatch(new Tick(0, i)));
        try (Store store = CompletableFuture.supplyAsync(
                        () -> Store.builder().thread(manual).add(COUNT, early).build())
                .join()) {
            store.dispatch(COUNT.action("double", count -> count * 2));
            assertThat(store.get(COUNT)).isEqualTo(140_000);
        }
    }

    @Test
    void aDrainYieldsOnceItsTimeIsUp() throws Exception {
        ManualThread manual = new ManualThread();
        Middleware slow = (action, store, next) -> {
            for (long start = System.nanoTime(); System.nanoTime() - start < 5_000_000; ) {
                Thread.onSpinWait();
            }
            next.accept(action);
        };
        try (Store store = Store.builder().thread(manual).add(COUNT, slow).build()) {
            CompletableFuture.runAsync(() -> IntStream.range(0, 3).forEach(i -> store.dispatch(new Tick(0, i))))
                    .join();
            manual.posted.take().run();
            assertThat(store.get(COUNT)).isEqualTo(1);
            assertThat(manual.posted).hasSize(1);
        }
    }

    @Test
    void waitingForARunOnTheStoreThreadIsRefused() {
        AsyncAction<None, Integer> work = AsyncAction.of("work", context -> 1);
        try (TestStore test = TestStore.of()) {
            test.hold(work);
            CompletableFuture<Integer> run = test.run(work.with(NONE));
            assertThatThrownBy(run::join).hasMessageContaining("would deadlock");
            assertThatThrownBy(() -> run.get(1, SECONDS)).hasMessageContaining("would deadlock");
            assertThatThrownBy(() -> run.thenApply(value -> value).get()).hasMessageContaining("would deadlock");
        }
    }

    @Test
    void closingCancelsWorkEndsAllThreadsAndRefusesFurtherUse() throws Exception {
        Store store = Store.builder().add(COUNT).build();
        CompletableFuture<Thread> worker = new CompletableFuture<>();
        CompletableFuture<Thread> storeThread = new CompletableFuture<>();
        store.execute(() -> storeThread.complete(Thread.currentThread()));
        CompletableFuture<Object> run = store.run(AsyncAction.<Object>of("forever", context -> {
                    worker.complete(Thread.currentThread());
                    return new LinkedBlockingQueue<>().take();
                })
                .with(NONE));
        List<Thread> threads = List.of(worker.join(), storeThread.join());
        store.close();
        store.close();
        assertThat(run).isCancelled();
        for (Thread thread : threads) {
            assertThat(thread.isDaemon()).isTrue();
            thread.join();
        }
        assertThatThrownBy(() -> store.dispatch(new Tick(0, 0)))
                .hasMessage("Cannot dispatch 'Tick': the store is closed");
        assertThatThrownBy(() -> store.subscribe(COUNT, count -> {})).hasMessageContaining("closed");
        assertThatThrownBy(() -> store.add(Slice.of("late", 0))).hasMessageContaining("closed");
    }

    @Test
    void aListenerOrMiddlewareMayCloseTheStore() {
        Middleware closing = (action, store, next) -> {
            store.close();
            next.accept(action);
        };
        for (Feature closer : List.of(closing, Effect.on(Tick.class, (tick, store) -> store.close()))) {
            TestStore test = TestStore.of(COUNT, closer);
            test.dispatch(new Tick(0, 0));
            assertThat(test.get(COUNT)).isEqualTo(1);
            assertThatThrownBy(() -> test.dispatch(new Tick(0, 0))).hasMessageContaining("closed");
        }
    }
}
