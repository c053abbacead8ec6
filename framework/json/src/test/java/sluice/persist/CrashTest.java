package sluice.persist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.persist.BackEnd.savingIn;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.AsyncAction;
import sluice.async.Outbox;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.testing.TestStore;

/** Kills a real JVM while it writes. */
class CrashTest {
    static final Slice<String> TEXT = Slice.of("text", "");
    static final AsyncAction<Integer, Integer> WRITE = AsyncAction.<Integer, Integer>of(
                    "write", (number, context) -> number)
            .durable();

    @TempDir
    Path scratch;

    static Persistence persistence(Path folder) {
        return savingIn(folder)
                .slice(TEXT, String.class)
                .writes(WRITE, Integer.class)
                .saveAfter(Duration.ZERO)
                .build();
    }

    /** Queues numbered writes without end, and prints what was queued and what reached its "server". */
    public static final class Child {
        public static void main(String[] arguments) throws Exception {
            Semaphore room = new Semaphore(4);
            Store store = Store.builder()
                    .add(
                            WRITE.worker().replacedBy((number, context) -> {
                                System.out.print("sent " + number + " "
                                        + context.idempotencyKey().orElseThrow() + " .\n");
                                return number;
                            }),
                            Effect.on(
                                    WRITE.queued(),
                                    (queued, unused) -> System.out.print("queued " + queued.argument() + " .\n")),
                            Effect.on(WRITE.fulfilled(), (done, unused) -> room.release()),
                            persistence(Path.of(arguments[0])))
                    .onError(error -> System.out.print("error " + error + " .\n"))
                    .build();
            int first = Integer.parseInt(arguments[1]);
            for (int number = first; number < first + 10_000 && room.tryAcquire(30, SECONDS); number++) {
                store.dispatch(Action.batch(WRITE.with(number), TEXT.set((number + ";").repeat(5000))));
            }
        }
    }

    /** Works without end, and prints each state before it can be saved. */
    public static final class Shopping {
        public static void main(String[] arguments) {
            Shop shop = new Shop();
            shop.lastId = Long.parseLong(arguments[1]);
            Random random = new Random(shop.lastId);
            Shopper shopper = new Shopper(shop, random);
            Store store = Store.builder()
                    .add(shop.savedBy(savingIn(Path.of(arguments[0])).saveAfter(Duration.ZERO)))
                    .add(Effect.on(
                            Action.class,
                            (action, own) -> System.out.print(
                                    "state " + Picture.of(shop, own.state()).hashCode() + " .\n")))
                    .onError(error -> System.out.print("error " + error + " .\n"))
                    .build();
            for (int step = 0; step < 10_000; step++) {
                CompletableFuture<Boolean> done = new CompletableFuture<>();
                store.execute(() -> {
                    store.dispatch(shopper.next(store.state()));
                    store.schedule(Duration.ofMillis(random.nextInt(10)), () -> done.complete(true));
                });
                done.join();
            }
        }
    }

    /** Returns the whole lines that a program has printed until it was killed, at a seeded moment. */
    private List<String> killed(Class<?> main, Path folder, int first, Random random, Runnable meanwhile)
            throws Exception {
        List<String> lines = new ArrayList<>();
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "--enable-native-access=ALL-UNNAMED",
                        "-Djava.io.tmpdir=" + scratch,
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName(),
                        folder.toString(),
                        String.valueOf(first))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (BufferedReader output = child.inputReader(UTF_8)) {
            for (int count = 1 + random.nextInt(main == Child.class ? 40 : 600); count > 0; count--) {
                lines.add(requireNonNull(output.readLine(), "The child ended by itself"));
            }
            meanwhile.run();
            for (long until = System.nanoTime() + random.nextInt(3_000_000); System.nanoTime() < until; ) {
                Thread.onSpinWait();
            }
            // Through the handle, which leaves the pipe open to be read to its end.
            child.toHandle().destroyForcibly();
            child.waitFor();
            output.lines().filter(line -> line.endsWith(" .")).forEach(lines::add);
        } finally {
            child.destroyForcibly();
        }
        return lines;
    }

    @Test
    void eachKillLeavesAStateThatTheStoreOnceHad(@TempDir Path folder) throws Exception {
        Random random = new Random(2);
        List<Picture> found = new ArrayList<>(List.of(pictureIn(folder)));
        // On a busy machine many kills come before the first commit, and prove nothing.
        for (int launch = 0; Set.copyOf(found).size() <= Integer.getInteger("kills", 12); launch++) {
            assertThat(launch)
                    .as("launches for %d states", Set.copyOf(found).size())
                    .isLessThan(20 * Set.copyOf(found).size());
            List<String> lines = killed(Shopping.class, folder, launch * 10_000, random, () -> {});
            lines.add("state " + found.get(launch).hashCode() + " .");
            found.add(pictureIn(folder));

            assertThat(lines)
                    .as("The disk has %s", found.get(launch + 1))
                    .noneMatch(line -> line.startsWith("error"))
                    .contains("state " + found.get(launch + 1).hashCode() + " .");
        }
    }

    private static Picture pictureIn(Path folder) throws IOException {
        return CommitModelTest.pictureIn(WatchedDisk.filesIn(folder, "/data/"));
    }

    @Test
    void afterTwentyKillsEveryFileOpensAndNoQueuedWriteIsLost(@TempDir Path folder) throws Exception {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>();
        for (int launch = 0; launch < 20; launch++) {
            boolean isFirst = launch == 0;
            lines.addAll(killed(Child.class, folder, launch * 10_000, random, () -> {
                if (isFirst) {
                    assertThatThrownBy(() -> TestStore.of(persistence(folder)))
                            .hasMessageContaining("in use by another running instance");
                }
            }));
        }
        try (TestStore last = TestStore.of(
                WRITE.worker().replacedBy((number, context) -> {
                    lines.add("sent " + number + " " + context.idempotencyKey().orElseThrow() + " .");
                    return number;
                }),
                persistence(folder))) {
            assertThat(last.get(TEXT).split(";")).hasSize(5000);
            assertThat(last.get(Outbox.waiting())).isZero();
        }
        List<String[]> sent = lines.stream()
                .filter(line -> line.startsWith("sent"))
                .map(line -> line.split(" "))
                .toList();
        List<Integer> numbers =
                sent.stream().map(words -> Integer.valueOf(words[1])).toList();
        List<Integer> queued = lines.stream()
                .filter(line -> line.startsWith("queued"))
                .map(line -> Integer.valueOf(line.split(" ", -1)[1]))
                .toList();
        assertThat(lines).noneMatch(line -> line.startsWith("error"));
        assertThat(queued).hasSizeGreaterThan(80);
        assertThat(numbers).isSorted().containsAll(queued);
        assertThat(sent.stream().map(words -> words[1] + words[2]).distinct()).hasSameSizeAs(Set.copyOf(numbers));
    }
}
