package sluice.async.internal.outbox;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.Outbox.Unsent;
import sluice.async.Outbox.Write;
import sluice.store.Subscription;

/** One place in the outbox's line, which outlasts the runs that try to send it. Store's thread only. */
final class QueuedWrite {
    enum Stage {
        /** On disk, but this program cannot make it out. */
        UNREADABLE,
        /** To be sent. Without a run it is parked, or could not be resumed. */
        WAITING,
        /** One of the {@link KeptWrites}. It keeps its place until the disk says so too. */
        KEPT,
        /** Answered or discarded. It keeps its place until it is off the disk, so a crash repeats one write at most. */
        LEAVING
    }

    final Delivery delivery = new Delivery();

    /** Whether an earlier launch made it, and so perhaps an earlier release. */
    final boolean restored;

    /** The journal's name for it, which changes if it becomes readable. */
    String id = "";

    Stage stage = Stage.UNREADABLE;
    String action = "";
    Optional<String> user = Optional.empty();

    @Nullable
    Write<?> write;

    @Nullable
    Durable<?, ?> sending;

    /** Whether an attempt at it may have been made, in this launch or an earlier one. */
    boolean wasSent;
    /** Whether it has been on disk. */
    boolean stored;

    /** Whether it was rejected because it could not be saved, so that nothing needs to wait for its removal. */
    boolean neverStored;

    /** Whether its last save failed without ending it: it was parked just then, or had got an owner. */
    boolean unsaved;

    /** Whether it leaves with an answer, and not by being discarded. */
    boolean answered;

    @Nullable
    Throwable reason;

    boolean stuck;
    int revision;
    int reviews;

    @Nullable
    Subscription nextReview;

    int refusals;

    QueuedWrite(WriteLog.Found found, boolean restored) {
        this.restored = restored;
        this.stored = restored;
        become(found);
    }

    void become(WriteLog.Found found) {
        if (found instanceof WriteLog.Whole whole) {
            Write<?> known = whole.write();
            stage = whole.kept() ? Stage.KEPT : Stage.WAITING;
            write = known;
            revision = whole.revision();
            id = known.id();
            action = known.action().name();
            user = known.user();
            reason = null;
        } else if (found instanceof WriteLog.Unreadable unreadable) {
            id = unreadable.id();
            action = unreadable.action();
            user = unreadable.user();
            reason = unreadable.reason();
        }
        stuck = stage == Stage.UNREADABLE;
    }

    /** Gives it another argument, under the same idempotency key. */
    @SuppressWarnings("unchecked") // It is an argument of that action.
    void revise(Object argument, boolean kept) {
        AsyncAction<Object, ?> own =
                (AsyncAction<Object, ?>) requireNonNull(write).action();
        become(new WriteLog.Whole(new Write<>(id, user, own, argument), revision, kept));
    }

    /** Returns whether it stands in the line of this owner. One that is nobody's stands in everyone's. */
    boolean concerns(Optional<String> owner) {
        return user.isEmpty() || user.equals(owner);
    }

    boolean hasKeeper() {
        return write != null && KeptWrites.keeperOf(write.action()).isPresent();
    }

    /** A write that has its answer is listed only if it holds up the others. */
    boolean isListed() {
        return (stage != Stage.LEAVING && stage != Stage.KEPT) || stuck;
    }

    Unsent describe() {
        return new Unsent(
                id, action, Optional.ofNullable(write).map(Write::argument), Optional.ofNullable(reason), stuck);
    }

    IllegalStateException stuckBy(Throwable cause) {
        return new IllegalStateException(
                "A durable write of '" + action + "' is stuck: " + cause
                        + ". Later writes wait behind it. See Outbox.unsent().",
                cause);
    }
}
