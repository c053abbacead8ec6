package sluice.async.internal.outbox;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import sluice.async.Outbox;
import sluice.async.RetryHint;
import sluice.async.RunEvent;
import sluice.async.internal.run.Backoff;
import sluice.async.internal.run.Call;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.async.internal.status.Busy;

/** Ties a run to the write that it tries to send. Store's thread only, but for the delivery. */
public final class Durable<A extends @Nullable Object, R extends @Nullable Object> implements RunPart<A, R> {
    /** A waiting write is also the probe that finds out when the network is back. */
    private static final Duration LONGEST_OFFLINE_WAIT = Duration.ofSeconds(15);

    public final String writeId;
    final Run<A, R> run;
    final QueuedWrite queued;
    private final WriteQueue queue;
    private boolean waitsForDisk;

    Durable(Run<A, R> run, QueuedWrite queued, WriteQueue queue) {
        this.run = run;
        this.queued = queued;
        this.queue = queue;
        this.writeId = queued.id;
        run.wantForGood();
    }

    /** Returns null unless the run is durable. */
    public static @Nullable Durable<?, ?> of(Run<?, ?> run) {
        return run.part(Durable.class);
    }

    public static @Nullable String writeIdOf(Run<?, ?> run) {
        Durable<?, ?> durable = of(run);
        return durable == null ? null : durable.writeId;
    }

    /** Returns, as a run opens, whether an earlier run may have sent its write. */
    public static boolean wasSentBefore(Run<?, ?> run) {
        Durable<?, ?> durable = of(run);
        return durable != null && durable.queued.wasSent;
    }

    /** Returns whether a transport has sent the write, and not learnt the outcome. */
    public static boolean isInDoubt(Run<?, ?> run) {
        Durable<?, ?> durable = of(run);
        return durable != null && durable.queued.delivery.isInDoubt();
    }

    /** Gives the run its turn, or lets it go on now that the write is on disk again. */
    void send() {
        if (waitsForDisk) {
            waitsForDisk = false;
            run.attempts().start();
        } else {
            run.begin();
        }
    }

    void stored() {
        run.tell(new RunEvent.Queued<>(
                run.action(), run.id(), run.argument(), run.store().now()));
    }

    @Override
    public boolean mayAttempt() {
        waitsForDisk = !queue.storage.holds(queued);
        return !waitsForDisk;
    }

    @Override
    public void outgoing(Call<A> call) {
        // With another argument it is another write to the server, which may have kept its refusal under the old key.
        call.idempotencyKey = writeId + call.keyEnding + (queued.revision == 0 ? "" : "#" + queued.revision);
        queued.wasSent = true;
        call.first = () -> queued.delivery.uploads.begin(queue.storage.copiesOf(writeId));
        if (!call.step.isEmpty()) {
            call.last = queued.delivery.uploads::keepChanges;
        }
    }

    /** The write is sent again after any failure but a refusal for good. */
    @Override
    public boolean failed(Throwable error, RetryHint hint) {
        // Such is the failure of an argument that an older release saved without a field. No back end has spoken.
        boolean isBug =
                error instanceof NullPointerException || error instanceof ClassCastException || error instanceof Error;
        boolean unfit = (queued.restored && isBug) || error instanceof StuckException;
        if (!unfit && hint.isRefusal() && !isKeptByPolicy(error, hint)) {
            run.reject(error);
            return true;
        }
        if (unfit && !queued.stuck) {
            run.store().report(queued.stuckBy(error));
        }
        Busy.remove(run);
        queued.reason = error;
        queued.stuck = unfit;
        queue.changed(queued);
        run.attempts()
                .retry(
                        error,
                        hint,
                        wait -> hint.isUnreachable() && wait.compareTo(LONGEST_OFFLINE_WAIT) > 0
                                ? LONGEST_OFFLINE_WAIT
                                : wait);
        return true;
    }

    private boolean isKeptByPolicy(Throwable error, RetryHint hint) {
        Backoff retry = run.definition().retry;
        try {
            return retry.condition != null && retry.allows(++queued.refusals, error, hint);
        } catch (RuntimeException | Error fromPredicate) {
            run.store().report(fromPredicate);
            return false;
        }
    }

    /** It is not sent until the new argument is on disk. */
    @Override
    public void replaced(A argument) {
        queued.become(new WriteLog.Whole(
                new Outbox.Write<>(writeId, queued.user, run.action(), argument), queued.revision + 1));
        queued.delivery.resolve();
        queue.changed(queued);
        queue.storage.commit(queued);
    }

    @Override
    public void ended(RunEvent<A, R> event) {
        queue.ended(this, !(event instanceof RunEvent.Cancelled));
    }
}
