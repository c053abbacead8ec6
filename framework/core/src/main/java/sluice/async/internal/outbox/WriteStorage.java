package sluice.async.internal.outbox;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import sluice.async.Outbox.Journal;
import sluice.async.Outbox.Write;
import sluice.async.Worker;
import sluice.async.internal.commit.Committer;
import sluice.async.internal.commit.WriteChange;
import sluice.async.internal.commit.WriteChange.Kind;
import sluice.async.internal.outbox.QueuedWrite.Stage;
import sluice.async.internal.run.Backoff;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Hint;
import sluice.store.State;
import sluice.store.Store;
import sluice.store.internal.Checks;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.threads.Chores;

/**
 * Tells the committer which writes differ from the disk, and looks again at those that are stuck. Store's thread only.
 */
final class WriteStorage {
    private static final Backoff REVIEWS = new Backoff().with(it -> {
        it.firstWait = Duration.ofSeconds(30);
        it.longestWait = Duration.ofMinutes(5);
        it.jitter = 0;
    });

    private final Store store;
    private final WriteQueue queue;
    private final Committer committer;
    private final Set<QueuedWrite> uncommitted = new LinkedHashSet<>();
    private final AtomicBoolean claimed = new AtomicBoolean();
    private volatile @Nullable Journal journal;
    private boolean released;

    WriteStorage(Store store, WriteQueue queue) {
        this.store = store;
        this.queue = queue;
        this.committer = Committer.of(store);
        Lifecycle.of(store).join(Lifecycle.Phase.RELEASE, () -> released = true, Lifecycle.Change.CLOSE);
    }

    /** Any thread. */
    void claim() {
        Checks.that(
                claimed.compareAndSet(false, true),
                "A store has one outbox. Register all durable actions in one Persistence.");
    }

    void open(Journal opened) {
        journal = opened;
        committer.setOutbox(this::changes, opened instanceof WriteLog log ? log.place() : null);
    }

    void requireOpen(Definition<?, ?> action) {
        if (released) {
            throw new IllegalStateException("The store is closing");
        }
        if (journal == null && KeptWrites.keeperOf(action.action()).isEmpty()) {
            throw new IllegalStateException("'" + action
                    + "' is durable, but this store has nowhere to keep it. Add a Persistence with writes(...).");
        }
    }

    /** Has a write saved as it is now, or removed if it is leaving. */
    void commit(QueuedWrite queued) {
        if (journal == null) {
            committer.setOutbox(this::changes, null);
        }
        uncommitted.add(queued);
        committer.now();
    }

    /** Until then, a crash could lose its result, or have it sent again as another user. */
    boolean holds(QueuedWrite queued) {
        return !uncommitted.contains(queued);
    }

    private List<WriteChange> changes() {
        return uncommitted.stream()
                .map(queued -> queued.stage == Stage.LEAVING ? removal(queued) : saving(queued))
                .toList();
    }

    private WriteChange saving(QueuedWrite queued) {
        Write<?> write = requireNonNull(queued.write);
        Kind kind = queued.stored || queued.sending == null ? Kind.CHANGED : Kind.NEW;
        WriteLog.Whole whole = new WriteLog.Whole(write, queued.revision, queued.stage == Stage.KEPT);
        return new WriteChange(kind, isInMemory(queued) ? () -> {} : saveOf(write, whole), (failure, reported) -> {
            if (queued.stage == Stage.LEAVING) {
                return;
            }
            if (failure == null) {
                saved(queued, write);
            } else if (!queued.stored && queued.stage == Stage.KEPT) {
                committer.after(Committer.RETRY); // Its run has been told, and it holds up nothing.
            } else if (!queued.stored && queued.sending != null) {
                queued.neverStored = true;
                queued.sending.run.reject(failure);
            } else {
                queued.unsaved = true;
                failed(queued, failure, reported);
            }
            queue.sendNext();
        });
    }

    private boolean isInMemory(QueuedWrite queued) {
        return queued.hasKeeper()
                && !(journal instanceof WriteLog log
                        && log.takes(requireNonNull(queued.write).action()));
    }

    private <A extends @Nullable Object> Chores.Write saveOf(Write<A> write, WriteLog.Whole whole) {
        Journal target = requireNonNull(journal);
        if (!(target instanceof WriteLog log)) {
            return () -> target.save(write);
        }
        Worker<A, ?> worker = store.service(write.action().worker());
        State state = store.state();
        return () -> log.save(whole, uploadsOf(worker, write.argument(), state));
    }

    @SuppressWarnings("unchecked") // It takes the worker's argument.
    private static <A extends @Nullable Object> Optional<List<Path>> uploadsOf(
            Worker<A, ?> worker, A argument, State state) {
        try {
            return worker instanceof Uploader<?> known
                    ? Optional.of(((Uploader<A>) known).filesOf(argument, state))
                    : Optional.empty();
        } catch (RuntimeException | Error tooEarly) {
            return Optional.empty(); // It may need what a write before it brings.
        }
    }

    /** Returns where the copy of each file that a write uploads is. Any thread. */
    Map<Path, Path> copiesOf(String id) {
        return journal instanceof WriteLog log ? log.copiesOf(id) : Map.of();
    }

    private void saved(QueuedWrite queued, Write<?> write) {
        if (queued.write == write) {
            uncommitted.remove(queued);
        }
        if (queued.unsaved) {
            queued.unsaved = false;
            queued.stuck = false;
            queued.reason = null;
            queue.changed(queued);
        }
        boolean isNew = !queued.stored;
        queued.stored = true;
        if (isNew && queued.sending != null) {
            queued.sending.stored();
        }
        if (queued.stage == Stage.KEPT && holds(queued)) {
            queue.leaveLine(queued);
        }
    }

    private WriteChange removal(QueuedWrite queued) {
        Journal target = journal;
        String id = queued.id;
        Kind kind = queued.answered && !queued.neverStored
                ? Kind.ANSWERED
                : queued.hasKeeper() ? Kind.CHANGED : Kind.DISCARDED;
        return new WriteChange(
                kind,
                target == null || isInMemory(queued) ? () -> {} : () -> target.remove(id),
                (failure, reported) -> {
                    if (failure == null || queued.neverStored) {
                        uncommitted.remove(queued);
                        queue.left(queued);
                    } else {
                        failed(queued, failure, reported);
                    }
                });
    }

    private void failed(QueuedWrite queued, Throwable failure, boolean reported) {
        mark(queued, failure, !reported);
        committer.after(Committer.RETRY);
    }

    void stick(QueuedWrite queued, Throwable reason) {
        mark(queued, reason, true);
        reviewLater(queued);
    }

    private void mark(QueuedWrite queued, Throwable reason, boolean report) {
        if (report && !queued.stuck) {
            store.report(queued.stuckBy(reason));
        }
        queued.stuck = true;
        queued.reason = reason;
        queue.relist();
    }

    void reviewLater(QueuedWrite queued) {
        if (queued.nextReview == null) {
            Duration wait = REVIEWS.waitAfter(++queued.reviews, Hint.TEMPORARY, 0);
            queued.nextReview = store.schedule(wait, () -> {
                queued.nextReview = null;
                review(queued);
            });
        }
    }

    /** The cause may have passed: a full disk, a file that another program held, or one that was removed by hand. */
    void review(QueuedWrite queued) {
        if (!queued.stuck) {
            return;
        }
        if (!holds(queued)) {
            committer.now();
        } else if (queued.stage == Stage.UNREADABLE) {
            reread(queued);
        } else {
            queue.resume();
        }
    }

    private void reread(QueuedWrite queued) {
        WriteLog log = (WriteLog) requireNonNull(journal);
        String id = queued.id;
        committer.chores.read(() -> log.reread(id)).thenAccept(found -> store.execute(() -> foundAgain(queued, found)));
    }

    private void foundAgain(QueuedWrite queued, Optional<WriteLog.Found> found) {
        if (queued.stage != Stage.UNREADABLE) {
            return;
        }
        if (found.isEmpty()) {
            queue.left(queued);
            return;
        }
        queued.become(found.get());
        queue.kept.note(queued);
        if (queued.stage == Stage.KEPT) {
            queue.leaveLine(queued);
        }
        if (queued.stuck) {
            reviewLater(queued);
        }
        queue.resume();
    }
}
