package sluice.store;

import java.util.concurrent.CompletableFuture;

/**
 * The threads on which a store's features do blocking work. Each depth has threads of its own, and a task waits only
 * for deeper ones, so waiting can never use up the threads that the awaited work needs. Any thread may call these.
 */
public interface Workers {
    /** The depth for chores that others wait for and that wait for no run, such as saving a file or getting a token. */
    int CHORES = -1;

    /** Runs {@code task} in the background, at {@link #CHORES} or a depth from 0. */
    void execute(int depth, Runnable task);

    /** Returns the depth for work that the calling thread will wait for: one more than its own, or 0 if no worker. */
    int depth();

    /** Waits until {@code future} is done, however it ends. A worker that waits here makes room for another. */
    void waitFor(CompletableFuture<?> future) throws InterruptedException;
}
