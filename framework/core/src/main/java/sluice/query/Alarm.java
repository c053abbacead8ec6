package sluice.query;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.store.Store;
import sluice.store.Subscription;

/** A timer that goes on for as long as it is wanted for the same reason. Store's thread only. */
final class Alarm {
    private final Store store;
    private final Runnable task;
    private Optional<?> reason = Optional.empty();
    private @Nullable Subscription timer;

    Alarm(Store store, Runnable task) {
        this.store = store;
        this.task = task;
    }

    /** Stops it if there is no reason, and starts it anew for another one. */
    void keep(Optional<?> wanted, Supplier<Duration> delay) {
        if (wanted.equals(reason)) {
            return;
        }
        stop();
        reason = wanted;
        if (wanted.isPresent()) {
            timer = store.schedule(delay.get(), () -> {
                stop();
                task.run();
            });
        }
    }

    void stop() {
        if (timer != null) {
            timer.close();
        }
        timer = null;
        reason = Optional.empty();
    }
}
