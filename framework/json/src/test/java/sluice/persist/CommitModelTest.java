package sluice.persist;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.Outbox;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Store;
import sluice.testing.TestStore;

/**
 * The disk holds a state that the store once had. A seeded user works with slices, a query, drafts, writes and ids. The
 * process dies before each step of the disk work in turn, and then each step fails in turn. For more seeds:
 * {@code -Dseeds=100}.
 */
class CommitModelTest {
    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 4));
    }

    /** One launch, in which a step of the disk work may fail. */
    static final class Day {
        final Shop shop = new Shop();
        final WatchedDisk disk = new WatchedDisk(Map.of());
        final Launches app = new Launches();
        final TestStore test = TestStore.of(shop.savedBy(disk.savingIn("/data")));

        /** Each state that the store has had, as its listeners saw it. */
        final List<Picture> history = new ArrayList<>();

        /** How many it had had when the last write was queued, which is the oldest state that the disk may hold. */
        int promised;

        int steps;

        void work(int seed, int actions, BackEnd.Step beforeStep) {
            Random random = new Random(seed);
            Shopper shopper = new Shopper(shop, random);
            Store store = test.store();
            history.add(Picture.of(shop, store.state()));
            store.on(ActionType.of(Action.class), action -> note());
            store.on(
                    shop.create.queued(),
                    queued -> promised = firstWith(queued.argument().item()));
            disk.step = () -> {
                steps++;
                beforeStep.before();
            };
            for (int i = 0; i < actions; i++) {
                shop.online = random.nextInt(3) > 0;
                app.reporting(() -> test.dispatch(shopper.next(store.state())));
                app.reporting(() -> test.advance(ofMillis(random.nextInt(1500))));
            }
        }

        private void note() {
            Picture now = Picture.of(shop, test.store().state());
            if (!now.equals(history.get(history.size() - 1))) {
                history.add(now);
            }
        }

        private int firstWith(String item) {
            return IntStream.range(0, history.size())
                    .filter(i -> history.get(i).unsent().stream()
                            .anyMatch(order -> order.item().equals(item)))
                    .findFirst()
                    .orElseThrow();
        }

        Crash crash() {
            return new Crash(disk.files(), promised, history.size());
        }

        void assertWasOnceTheState(Crash crash) {
            assertThat(pictureIn(crash.files)).isIn(history.subList(crash.oldest, crash.newest));
        }

        void end() {
            disk.step = () -> {};
            app.reporting(test::close);
            disk.close();
        }
    }

    record Crash(Map<String, String> files, int oldest, int newest) {}

    static Picture pictureIn(Map<String, String> files) {
        Shop shop = new Shop();
        shop.online = false;
        try (WatchedDisk disk = new WatchedDisk(files);
                TestStore test = TestStore.of(shop.savedBy(disk.savingIn("/data")))) {
            return Picture.of(shop, test.store().state());
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aCrashBeforeAnyStepLeavesAStateThatTheStoreOnceHad(int seed) {
        Day day = new Day();
        List<Crash> crashes = new ArrayList<>();

        day.work(seed, 40, () -> crashes.add(day.crash()));

        assertThat(day.app.errors).isEmpty();
        assertThat(crashes).hasSizeGreaterThan(100);
        crashes.stream().distinct().forEach(day::assertWasOnceTheState);
        day.end();
    }

    /** @param seed also decides how many steps fail in a row, as they do on a full disk */
    @ParameterizedTest
    @MethodSource("seeds")
    void aFailureOfAnyStepLeavesSuchAStateAndLosesNothingOnceItHasPassed(int seed) {
        int length = seed % 2 == 0 ? 1 : 4;
        int failing = 0;
        for (boolean reached = true; reached; ) {
            int first = ++failing;
            Day day = new Day();
            List<Crash> crashes = new ArrayList<>();

            day.work(seed, 9, () -> {
                if (day.steps == first + length) {
                    crashes.add(day.crash());
                } else if (day.steps >= first && day.steps < first + length) {
                    throw new IOException("planned");
                }
            });
            reached = day.steps >= first;
            crashes.add(day.crash());
            day.disk.step = () -> {};
            day.shop.online = true;
            day.app.reporting(() -> day.test.advance(ofMinutes(2)));

            crashes.forEach(day::assertWasOnceTheState);
            assertThat(day.app.errors).allMatch(error -> error.contains("planned"));
            assertThat(day.shop.sent).doesNotHaveDuplicates();
            assertThat(day.test.get(Outbox.waiting())).isZero();
            assertThat(pictureIn(day.disk.files()))
                    .isEqualTo(Picture.of(day.shop, day.test.store().state()));
            day.end();
        }
        assertThat(failing).isGreaterThan(30);
    }
}
