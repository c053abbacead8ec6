package sluice.testing;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import sluice.store.Scheduler;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Checks;

/**
 * Time that moves only when a test says so. It starts at 2030-01-01T00:00:00Z. Give it to any store with
 * {@link Store.Builder#scheduler}. Usable on any thread; due tasks run on the one that advances it.
 */
public final class VirtualClock implements Scheduler {
    private static final Duration LONGEST = Duration.ofDays(365_000);

    private record Due(Instant at, long order, Runnable task) {}

    private final NavigableSet<Due> timers =
            new TreeSet<>(Comparator.comparing(Due::at).thenComparingLong(Due::order));
    private Instant now = Instant.parse("2030-01-01T00:00:00Z");
    private long scheduled;

    /** Makes a clock. */
    public VirtualClock() {}

    @Override
    public synchronized Instant now() {
        return now;
    }

    @Override
    public synchronized Subscription schedule(Duration delay, Runnable task) {
        Duration wait = delay.isNegative() ? Duration.ZERO : delay.compareTo(LONGEST) > 0 ? LONGEST : delay;
        Due due = new Due(now.plus(wait), scheduled++, task);
        timers.add(due);
        return () -> {
            synchronized (this) {
                timers.remove(due);
            }
        };
    }

    /** Moves time on, running each task that falls due at its own moment. */
    public void advance(Duration time) {
        advance(time, () -> {});
    }

    void advance(Duration time, Runnable afterEach) {
        Checks.that(!time.isNegative(), "Time cannot go back: " + time);
        Instant end = now().plus(time);
        for (Runnable task = next(end); task != null; task = next(end)) {
            task.run();
            afterEach.run();
        }
    }

    private synchronized @Nullable Runnable next(Instant end) {
        if (timers.isEmpty() || timers.first().at.isAfter(end)) {
            now = end;
            return null;
        }
        Due due = requireNonNull(timers.pollFirst());
        now = due.at;
        return due.task;
    }
}
