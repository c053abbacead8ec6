package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import sluice.async.Outbox.Journal;
import sluice.async.Outbox.Write;
import sluice.async.QueuedWrite.Stage;
import sluice.async.internal.WriteLog;
import sluice.store.Store;
import sluice.store.internal.Chores;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.SavedState;

/** Takes durable writes on and off the disk, and looks again at those that are stuck. Store's thread only. */
final class WriteStorage {
    private static final Retry REVIEWS = Retry.none()
            .firstWait(Duration.ofSeconds(30))
            .longestWait(Duration.ofMinutes(5))
            .jitter(0);

    private final Store store;
    private final WriteQueue queue;
    private final Lifecycle lifecycle;
    private final Chores chores;
    private final AtomicBoolean claimed = new AtomicBoolean();
    private @Nullable Journal journal;
    private boolean released;

    WriteStorage(Store store, WriteQueue queue) {
        this.store = store;
        this.queue = queue;
        this.lifecycle = Lifecycle.of(store);
        this.chores = lifecycle.newChores();
        lifecycle.join(Lifecycle.Phase.RELEASE, () -> released = true, Lifecycle.Change.CLOSE);
    }

    /** Any thread. */
    void claim() {
        if (!claimed.compareAndSet(false, true)) {
            throw new IllegalArgumentException(
                    "A store has one outbox. Register all durable actions in one Persistence.");
        }
    }

    void open(Journal opened) {
        journal = opened;
    }

    void requireOpen(AsyncAction<?, ?> action) {
        if (released) {
            throw new IllegalStateException("The store is closing");
        }
        if (journal == null) {
            throw new IllegalStateException("'" + action
                    + "' is durable, but this store has nowhere to keep it. Add a Persistence with writes(...).");
        }
    }

    void save(QueuedWrite queued, boolean isNew) {
        Journal target = requireNonNull(journal);
        Write<?> write = requireNonNull(queued.write);
        queued.saving++;
        chores.write(() -> target.save(write), failure -> {
            queued.saving--;
            Run<?, ?> run = isNew ? queued.run : null;
            if (run != null && failure == null) {
                run.queued();
            } else if (run != null && failure != null) {
                run.reject(failure);
            } else if (queued.stage == Stage.WAITING) {
                noteOutcome(queued, failure);
            } else if (failure != null) {
                store.report(failure);
            }
            queue.sendNext();
        });
    }

    private void noteOutcome(QueuedWrite queued, @Nullable Throwable failure) {
        boolean wasUnsaved = queued.unsaved;
        queued.unsaved = failure != null;
        if (failure != null) {
            stick(queued, failure, true);
        } else if (wasUnsaved) {
            queued.stuck = false;
            queued.reason = null;
            queue.changed(queued);
        }
    }

    /** If the write was answered, the saved state that the answer changed, through effects too, is stored first. */
    void remove(QueuedWrite queued) {
        lifecycle.whenSettled(() -> {
            SavedState.Mark mark = queued.mark;
            if (mark == null) {
                erase(queued);
                return;
            }
            mark.saveChanges(failure -> {
                if (failure == null) {
                    erase(queued);
                } else if (queued.mark != null) {
                    stick(queued, failure, false); // Whoever failed to save has said so.
                }
            });
        });
    }

    private void erase(QueuedWrite queued) {
        Journal target = requireNonNull(journal);
        String id = queued.id;
        chores.write(() -> target.remove(id), failure -> {
            if (failure == null) {
                queue.left(queued);
            } else {
                stick(queued, failure, true);
            }
        });
    }

    void stick(QueuedWrite queued, Throwable reason, boolean report) {
        if (report && !queued.stuck) {
            store.report(queued.stuckBy(reason));
        }
        queued.stuck = true;
        queued.reason = reason;
        queue.relist();
        reviewLater(queued);
    }

    void reviewLater(QueuedWrite queued) {
        if (queued.nextReview == null) {
            Duration wait = REVIEWS.waitAfter(++queued.reviews, requireNonNull(queued.reason), 0);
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
        switch (queued.stage) {
            case UNREADABLE -> reread(queued);
            case WAITING -> queue.resume();
            case LEAVING -> remove(queued);
        }
    }

    private void reread(QueuedWrite queued) {
        WriteLog log = (WriteLog) requireNonNull(journal);
        String id = queued.id;
        chores.read(() -> log.reread(id)).thenAccept(found -> store.execute(() -> foundAgain(queued, found)));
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
        if (queued.stuck) {
            reviewLater(queued);
        }
        queue.resume();
    }
}
