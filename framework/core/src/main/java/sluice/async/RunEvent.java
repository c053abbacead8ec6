package sluice.async;

import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.run.Definition;
import sluice.store.Action;

/**
 * A step in the life of one run, as an ordinary action. A run has one {@link Pending} and then exactly one of
 * {@link Fulfilled}, {@link Rejected} and {@link Cancelled}. Events are immutable, and dispatched on the store's
 * thread.
 *
 * @param <A> the argument
 * @param <R> the result
 */
public sealed interface RunEvent<A extends @Nullable Object, R extends @Nullable Object> extends Action.Owned {
    /** Returns the action that runs. */
    AsyncAction<A, R> action();

    /** Returns the id of the run. Ids rise within a store. */
    long runId();

    /** Returns the argument of the run. */
    A argument();

    /** Returns when this happened. */
    Instant at();

    @Override
    default Object owner() {
        return action();
    }

    @Override
    default String actionType() {
        return action().name() + "/" + getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    /** The run was accepted. It may still wait for a debounce or for its turn. */
    record Pending<A extends @Nullable Object, R extends @Nullable Object>(
            AsyncAction<A, R> action, long runId, A argument, Instant at) implements RunEvent<A, R> {
        @Override
        public String toString() {
            return Definition.text(this, "");
        }
    }

    /** The run of a durable action is on disk, and will survive a crash. */
    record Queued<A extends @Nullable Object, R extends @Nullable Object>(
            AsyncAction<A, R> action, long runId, A argument, Instant at) implements RunEvent<A, R> {
        @Override
        public String toString() {
            return Definition.text(this, "");
        }
    }

    /** The worker reported how far it is. */
    record Progress<A extends @Nullable Object, R extends @Nullable Object>(
            AsyncAction<A, R> action, long runId, A argument, Instant at, double fraction) implements RunEvent<A, R> {
        @Override
        public String toString() {
            return Definition.text(this, ", fraction=" + fraction);
        }
    }

    /** An attempt failed with {@code error}; attempt number {@code attempt} follows after {@code delay}. */
    record Retrying<A extends @Nullable Object, R extends @Nullable Object>(
            AsyncAction<A, R> action, long runId, A argument, Instant at, Throwable error, int attempt, Duration delay)
            implements RunEvent<A, R> {
        @Override
        public String toString() {
            return Definition.text(this, ", error=" + error + ", attempt=" + attempt + ", delay=" + delay);
        }
    }

    /** The run ended with a result. */
    record Fulfilled<A extends @Nullable Object, R extends @Nullable Object>(
            AsyncAction<A, R> action, long runId, A argument, Instant at, R result) implements RunEvent<A, R> {
        @Override
        public String toString() {
            return Definition.text(this, ", result=" + (Definition.hidesArgument(this) ? "***" : result));
        }
    }

    /** The run ended with an error. */
    record Rejected<A extends @Nullable Object, R extends @Nullable Object>(
            AsyncAction<A, R> action, long runId, A argument, Instant at, Throwable error) implements RunEvent<A, R> {
        @Override
        public String toString() {
            return Definition.text(this, ", error=" + error);
        }
    }

    /**
     * The run was cancelled. If {@code parked}, it is a durable write that stays on disk, and will be sent by a later
     * run: after a reset, when its user returns, or at the next launch.
     */
    record Cancelled<A extends @Nullable Object, R extends @Nullable Object>(
            AsyncAction<A, R> action, long runId, A argument, Instant at, boolean parked) implements RunEvent<A, R> {
        @Override
        public String toString() {
            return Definition.text(this, ", parked=" + parked);
        }
    }
}
