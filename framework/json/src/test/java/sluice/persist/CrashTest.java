package sluice.persist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.persist.BackEnd.savingIn;

import java.io.BufferedReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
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

    @Test
    void afterFiftyKillsEveryFileOpensAndNoQueuedWriteIsLost(@TempDir Path folder) throws Exception {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>();
        for (int launch = 0; launch < 50; launch++) {
            Process child = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-XX:+UseSerialGC",
                            "-cp",
                            System.getProperty("java.class.path"),
                            Child.class.getName(),
                            folder.toString(),
                            String.valueOf(launch * 10_000))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            try (BufferedReader output = child.inputReader(UTF_8)) {
                for (int count = 1 + random.nextInt(40); count > 0; count--) {
                    lines.add(requireNonNull(output.readLine(), "The child ended by itself"));
                }
                if (launch == 0) {
                    assertThatThrownBy(() -> TestStore.of(persistence(folder)))
                            .hasMessageContaining("in use by another running instance");
                }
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
        assertThat(queued).hasSizeGreaterThan(200);
        assertThat(numbers).isSorted().containsAll(queued);
        assertThat(sent.stream().map(words -> words[1] + words[2]).distinct()).hasSameSizeAs(Set.copyOf(numbers));
    }
}
