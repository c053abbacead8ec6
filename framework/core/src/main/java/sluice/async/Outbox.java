package sluice.async;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.outbox.UnsentList;
import sluice.async.internal.outbox.WriteLog;
import sluice.async.internal.outbox.WriteQueue;
import sluice.collection.EntitySelector;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Selector;
import sluice.store.internal.Instruction;

/**
 * The queue of {@link AsyncAction#durable} runs. They are sent one at a time, in the order of dispatch, and at least
 * once: after a crash, the write that was under way is sent again with the same idempotency key. Usable on any thread.
 */
public final class Outbox {

    private Outbox() {}

    /**
     * One run as it is stored. Immutable.
     *
     * @param id its idempotency key
     * @param user whose it is; a write made while the data has no {@link Session#owner} becomes the first user's
     * @param action what to run
     * @param argument the argument
     * @param <A> the type of the argument
     */
    public record Write<A extends @Nullable Object>(
            String id, Optional<String> user, AsyncAction<A, ?> action, A argument) {}

    /**
     * A write that has not gone through yet. Immutable.
     *
     * @param id what {@link #retry} and {@link #discard} know it by
     * @param action the name of its action, or "" if its file does not say
     * @param argument its argument, if that can be read
     * @param reason why its last attempt failed, or why it is stuck; empty while it merely waits for its turn
     * @param stuck whether waiting for the back end will not help: it cannot be read or resumed, or it was answered and
     *     the outcome cannot be saved. It holds up those behind it until the cause is gone or it is discarded.
     */
    public record Unsent(
            String id, String action, Optional<Object> argument, Optional<Throwable> reason, boolean stuck) {}

    /**
     * Where writes are kept. Called on a background thread, one call at a time. It is not told how often a write was
     * merged after a conflict, so after a restart such a write has its first idempotency key again.
     */
    public interface Journal {
        /** Stores a write after the others, or in the place of the one with its id, and returns once it is safe. */
        void save(Write<?> write) throws IOException;

        /** Removes a write, if it is there. */
        void remove(String id) throws IOException;
    }

    /**
     * Returns a selector of how many of the current user's writes are not yet confirmed, the one being sent included.
     */
    public static Selector<Integer> waiting() {
        return UnsentList.COUNT;
    }

    /**
     * Returns a selector of the writes that {@link #waiting} counts, by id, in the order in which they will be sent.
     */
    public static EntitySelector<String, Unsent> unsent() {
        return UnsentList.ALL;
    }

    /**
     * Returns the action that tries a write, and those ahead of it, again now rather than after their wait. It does
     * nothing unless {@link #unsent} lists the id.
     */
    public static Action retry(String id) {
        requireNonNull(id, "id");
        return Instruction.of("outbox/retry", store -> WriteQueue.of(store).retry(id));
    }

    /**
     * Returns the action that gives up a write for good: its run is cancelled, its patch vanishes, and those behind it
     * go on. One that was sent may have arrived all the same. It does nothing unless {@link #unsent} lists the id.
     */
    public static Action discard(String id) {
        requireNonNull(id, "id");
        return Instruction.of("outbox/discard", store -> WriteQueue.of(store).discard(id));
    }

    /**
     * Returns a feature that keeps writes in a journal and resumes those found in it. Persistence adds this for you.
     */
    public static Feature backedBy(Journal journal, List<? extends Write<?>> found) {
        requireNonNull(journal, "journal");
        List<WriteLog.Found> writes = journal instanceof WriteLog log
                ? log.found()
                : found.stream()
                        .<WriteLog.Found>map(write -> new WriteLog.Whole(write, 0))
                        .toList();
        return setup -> WriteQueue.of(setup.store()).keepIn(journal, writes);
    }
}
