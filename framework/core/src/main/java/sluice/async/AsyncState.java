package sluice.async;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where an async action or a query stands. Immutable, and usable on any thread.
 *
 * @param status pending or retrying while any run lasts, and then the outcome of the newest
 * @param data the last result, kept while reloading and after a failure; empty before the first, or if it was null
 * @param error the last failure, or that of the last attempt while retrying; cleared when a run starts
 * @param attempt the number of the current or last attempt, from 1; 0 before any
 * @param progress from 0 to 1, or -1 while it is unknown, as a progress bar expects
 * @param updatedAt when the data or error arrived
 * @param <R> the result
 */
public record AsyncState<R extends @Nullable Object>(
        Status status,
        Optional<R> data,
        Optional<Throwable> error,
        int attempt,
        double progress,
        Optional<Instant> updatedAt) {

    /** The stages of slow work. */
    public enum Status {
        /** Never run, or reset. */
        IDLE,
        /** Running, or waiting for its turn. */
        PENDING,
        /** An attempt failed, and another is awaited or running. */
        RETRYING,
        /** Ended with a result. */
        FULFILLED,
        /** Ended with an error. */
        REJECTED,
        /** Ended by cancellation. */
        CANCELLED
    }

    /** Returns the state before any run. */
    public static <R extends @Nullable Object> AsyncState<R> idle() {
        return new AsyncState<>(Status.IDLE, Optional.empty(), Optional.empty(), 0, 0, Optional.empty());
    }

    /** Returns whether work is under way, retries included. */
    public boolean isPending() {
        return status == Status.PENDING || status == Status.RETRYING;
    }

    /** Returns whether work is under way and there is no data to show yet. */
    public boolean isLoading() {
        return isPending() && data.isEmpty();
    }

    /** Returns whether work is under way behind data that can be shown. */
    public boolean isRefreshing() {
        return isPending() && data.isPresent();
    }

    /**
     * Returns whether the data only stands in for what has yet to arrive: it is kept from another argument of a query,
     * or was given before any run had ended.
     */
    public boolean isPlaceholder() {
        return data.isPresent() && updatedAt.isEmpty();
    }

    /** Returns this state with other data. */
    public AsyncState<R> withData(Optional<R> newData) {
        return new AsyncState<>(status, newData, error, attempt, progress, updatedAt);
    }
}
