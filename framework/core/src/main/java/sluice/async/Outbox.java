package sluice.async;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.store.Feature;
import sluice.store.Selector;
import sluice.store.Slice;

/**
 * The queue of {@link AsyncAction#durable} runs. They are sent one at a time, in the order of dispatch, and at least
 * once: after a crash, the write that was under way is sent again with the same idempotency key. Usable on any thread.
 */
public final class Outbox {
    static final Slice<Integer> WAITING = Slice.of("sluice/outbox", 0).automatic();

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

    /** Where writes are kept. Called on a background thread, one call at a time. */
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
        return WAITING;
    }

    /**
     * Returns a feature that keeps writes in a journal and resumes those found in it. Persistence adds this for you.
     */
    public static Feature backedBy(Journal journal, List<? extends Write<?>> found) {
        requireNonNull(journal, "journal");
        List<Write<?>> writes = List.copyOf(found);
        return setup -> {
            WriteQueue queue = Runner.of(setup.store()).outbox;
            queue.use(journal);
            setup.store().execute(() -> queue.restore(writes));
            setup.onClose(queue::close);
        };
    }
}
