package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;
import sluice.async.RunEvent;
import sluice.async.internal.outbox.Durable;
import sluice.async.internal.outbox.StuckException;
import sluice.async.internal.run.Attempts;
import sluice.async.internal.run.Call;
import sluice.async.internal.run.Failures;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Ids;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Creation;
import sluice.records.internal.table.Overlay.Pending;
import sluice.records.internal.table.Word;

/** Ties the run of a write to its edit, which may have been revised since. Store's thread only, but for the plan. */
final class Sending<K, V> implements RunPart<Edit<V>, Answer<V>> {
    /** Before all that is known: a repeat may be answered with what was true at its first attempt. */
    private static final long LONG_AGO = Clock.BEGINNING - 1;

    volatile Sender.@Nullable Plan<V> plan;

    /**
     * The edit as the last attempt has sent it, if that was with rows of someone else's, or as a form has refused it.
     */
    volatile @Nullable Edit<V> merged;

    boolean mayHaveArrived;

    /** That of the row whose edits have this one. */
    K key;

    private final Run<Edit<V>, Answer<V>> run;
    private final Replica<K, V> replica;
    private final Model<K, V> model;
    private String write = "";
    private boolean isRepeat;
    private boolean stepsAside;
    private long asked = LONG_AGO;

    Sending(Run<Edit<V>, Answer<V>> run, Replica<K, V> replica) {
        this.run = run;
        this.replica = replica;
        this.model = replica.model;
        this.key = model.keyOf(run.argument().row());
    }

    private Optional<Edit<V>> edit() {
        List<Pending<V>> edits = replica.line.editsOf(key);
        int at = Line.indexOf(write, edits);
        return at < 0 ? Optional.empty() : Optional.of(edits.get(at).edit());
    }

    @Override
    public void opening(RunEvent.Pending<Edit<V>, Answer<V>> event) {
        write = requireNonNull(Durable.writeIdOf(run));
        mayHaveArrived = Durable.wasSentBefore(run);
        replica.line.runs.put(write, this);
        Edit<V> edit = run.argument();
        key = replica.line.show(write, edit);
        if (mayHaveArrived) {
            awaitTwin(edit, false);
        }
    }

    private void awaitTwin(Edit<V> edit, boolean inFlight) {
        if (edit.isInsert() && model.ids != null) {
            replica.change(table -> table.setCreation(
                    mayHaveArrived ? Creation.of(key, table.ids.toServer(edit.row()), inFlight, edit.twin()) : null));
        }
    }

    @Override
    public boolean mayAttempt() {
        Attempts<Edit<V>, Answer<V>> attempts = run.attempts();
        if (!replica.restore.isDone()) {
            attempts.waitFor(replica.restore.whenDone(attempts::start)); // Its answer is saved with the rows.
            return false;
        }
        Edit<V> edit = edit().orElseThrow();
        if (!mayHaveArrived && replica.references.mustWait(edit)) {
            stepsAside = true;
            run.cancel();
            return false;
        }
        if (edit.isDelete() && edit.yields() && replica.undoing.wouldOrphan(key)) {
            run.cancel();
            if (!mayHaveArrived) {
                replica.undoing.giveUpRebirth(key);
            }
            return false;
        }
        try {
            return replica.references.haveRealIds(edit, attempts);
        } catch (StuckException untilTheyAreRead) {
            attempts.failed(untilTheyAreRead);
            return false;
        }
    }

    @Override
    public void outgoing(Call<Edit<V>> call) {
        Ids<K, V> ids = replica.ids();
        Edit<V> edit = edit().orElseThrow();
        Edit<V> sent = edit.mapped(ids::toServer);
        if (edit.isInsert() && model.withId != null) {
            sent = sent.with(null, model.withId.apply(sent.row(), key)); // A repeat is the same after an echo.
        }
        merged = null;
        isRepeat = mayHaveArrived;
        mayHaveArrived = true;
        asked = replica.clock.ask();
        plan = new Sender.Plan<>(
                sent, replica.table().heardInThisLaunch(ids.serverKey(key)).orElse(null), isRepeat);
        call.needsFreshData = true;
        awaitTwin(edit, true);
    }

    @Override
    public boolean failed(Throwable error, RetryHint hint) {
        replica.clock.answered(asked);
        if (plan != null) {
            plan = null;
            mayHaveArrived = isRepeat || !(Failures.neverLeft(error) || hint.isRefusal());
            edit().ifPresent(edit -> awaitTwin(edit, false));
        }
        return false;
    }

    @Override
    public void ended(RunEvent<Edit<V>, Answer<V>> event) {
        replica.clock.answered(asked);
        replica.line.runs.remove(write);
        if (event instanceof RunEvent.Cancelled<?, ?> cancelled && cancelled.parked()) {
            replica.line.cancelHandles(write);
        } else if (event instanceof RunEvent.Fulfilled<Edit<V>, Answer<V>> done) {
            boolean wasRead = done.result().sent() == null && done.result().row() != null;
            replica.outcomes.answered(
                    key,
                    write,
                    done.result(),
                    replica.clock.reply(
                            wasRead ? Word.Source.READ : Word.Source.ANSWER, isRepeat && !wasRead ? LONG_AGO : asked),
                    isRepeat);
        } else {
            if (event instanceof RunEvent.Rejected<?, ?> rejected) {
                Optional.ofNullable(merged)
                        .ifPresent(sent -> replica.outcomes.merged(
                                key, write, sent, replica.clock.reply(Word.Source.READ, asked)));
                replica.outcomes.refused(key, write, rejected.error(), replica.clock.reply(Word.Source.READ, asked));
            } else if (stepsAside) {
                replica.outcomes.steppedAside(key, write);
            } else {
                replica.outcomes.discarded(key, write);
            }
            if (mayHaveArrived) {
                replica.outcomes.leftInDoubt(key);
            }
        }
    }
}
