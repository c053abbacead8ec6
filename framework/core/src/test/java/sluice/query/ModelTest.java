package sluice.query;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.AsyncAction;
import sluice.async.Invalidate;
import sluice.async.Network;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.RetryHint;
import sluice.async.Worker;
import sluice.collection.Entities;
import sluice.testing.TestStore;

/** Random interleavings of edits, polls, failures, invalidations and outages, against a model of the server. */
class ModelTest {
    record Cell(int key, int value) {}

    static final class Unreachable extends IOException implements RetryHint {
        private static final long serialVersionUID = 1;

        @Override
        public boolean isRetryable() {
            return true;
        }

        @Override
        public boolean isRefusal() {
            return false;
        }

        @Override
        public boolean isUnreachable() {
            return true;
        }
    }

    static final Entities<Integer, Cell> EMPTY = Entities.keyedBy(Cell::key);

    Entities<Integer, Cell> server =
            EMPTY.putAll(IntStream.range(0, 4).mapToObj(key -> new Cell(key, 0)).toList());
    /** A request on its way to the server or a reply on its way back. */
    final List<Runnable> inFlight = new ArrayList<>();

    final Set<String> journal = new LinkedHashSet<>();
    boolean online = true;

    private <T> CompletableFuture<T> call(Supplier<T> handler) {
        CompletableFuture<T> reply = new CompletableFuture<>();
        inFlight.add(() -> {
            CompletableFuture<T> outcome = online
                    ? CompletableFuture.supplyAsync(handler, Runnable::run)
                    : CompletableFuture.failedFuture(new Unreachable());
            inFlight.add(() -> outcome.whenComplete((value, error) -> {
                if (online && error == null) {
                    reply.complete(value);
                } else {
                    reply.completeExceptionally(online ? error : new Unreachable());
                }
            }));
        });
        return reply;
    }

    static LongStream seeds() {
        return LongStream.range(0, 60);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noAcceptedEditEverFlickersAndInTheEndTheScreenEqualsTheServer(long seed) {
        Random random = new Random(seed);
        Query<None, Entities<Integer, Cell>> cells = Query.<None, Entities<Integer, Cell>>of(
                        "cells", Worker.staged((none, context) -> call(() -> server)))
                .provides(none -> List.of("cells"))
                .pollEvery(ofSeconds(7));
        AsyncAction<Cell, Cell> base = AsyncAction.<Cell, Cell>of(
                        "put",
                        Worker.staged((cell, context) -> call(() -> {
                            if (cell.value % 5 == 0) {
                                throw new IllegalArgumentException("refused");
                            }
                            server = server.put(cell);
                            return cell;
                        })))
                .optimistic(cell -> cells.patch(NONE, all -> all.put(cell)))
                .durable();
        AsyncAction<Cell, Cell> put = seed % 2 == 0 ? base : base.invalidates(cell -> List.of("cells"));
        Outbox.Journal disk = new Outbox.Journal() {
            @Override
            public void save(Outbox.Write<?> write) {
                journal.add(write.id());
            }

            @Override
            public void remove(String id) {
                journal.remove(id);
            }
        };
        try (TestStore test = TestStore.of(Outbox.backedBy(disk, List.of()))) {
            test.dispatch(cells.setData(NONE, server));
            test.values(put.error());
            int[] accepted = new int[4];
            test.store()
                    .subscribe(
                            cells.observe(NONE),
                            (before, after) -> after.data()
                                    .orElseThrow()
                                    .forEach(
                                            cell -> assertThat(cell.value).isGreaterThanOrEqualTo(accepted[cell.key])));
            for (int step = 1; step < 250; step++) {
                int choice = random.nextInt(20);
                if (choice < 4) {
                    Cell cell = new Cell(random.nextInt(4), step);
                    test.dispatch(put.with(cell));
                    accepted[cell.key] = step % 5 == 0 ? accepted[cell.key] : step;
                    assertThat(test.get(cells.data(NONE)).orElseThrow().get(cell.key))
                            .contains(cell);
                } else if (choice < 15 && !inFlight.isEmpty()) {
                    inFlight.remove(random.nextInt(inFlight.size())).run();
                    test.settle();
                } else if (choice < 17) {
                    test.advance(ofMillis(random.nextInt(8000)));
                } else if (choice < 19) {
                    test.dispatch(choice == 17 ? Invalidate.of("cells") : cells.refetch(NONE));
                } else {
                    online = !online;
                    test.dispatch(Network.report(online));
                }
            }
            online = true;
            for (int round = 0; round < 5; round++) {
                test.advance(ofSeconds(20));
                while (!inFlight.isEmpty()) {
                    inFlight.remove(0).run();
                    test.settle();
                }
            }
            assertThat(test.get(cells.data(NONE))).contains(server);
            assertThat(server.stream().mapToInt(Cell::value).toArray()).isEqualTo(accepted);
            assertThat(test.get(Outbox.waiting())).isZero();
            assertThat(journal).isEmpty();
        }
    }
}
