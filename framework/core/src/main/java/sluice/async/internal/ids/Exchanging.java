package sluice.async.internal.ids;

import org.jspecify.annotations.Nullable;
import sluice.async.internal.outbox.Durable;
import sluice.async.internal.outbox.StuckException;
import sluice.async.internal.run.Attempts;
import sluice.async.internal.run.Call;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;

/** Gives a run's worker real ids, and the store its own. Store's thread only. */
@SuppressWarnings("NullAway") // Arguments and results are null only where their types allow it.
public final class Exchanging<A extends @Nullable Object, R extends @Nullable Object> implements RunPart<A, R> {
    private final Run<A, R> run;
    private final IdTable table;
    private A sent;

    public Exchanging(Run<A, R> run) {
        this.run = run;
        this.table = IdTable.of(run.store());
    }

    @Override
    public boolean mayAttempt() {
        Attempts<A, R> attempts = run.attempts();
        if (attempts.argument() == null) {
            return true;
        }
        try {
            sent = table.toServer(
                            attempts.argument(),
                            Creating.temporaryOf(run),
                            Durable.of(run) != null,
                            attempts::start,
                            attempts::waitFor)
                    .orElse(null);
            return sent != null;
        } catch (StuckException untilTheyAreRead) {
            attempts.failed(untilTheyAreRead);
            return false;
        }
    }

    @Override
    public void outgoing(Call<A> call) {
        call.argument = sent;
    }

    @Override
    public R incoming(R result, boolean isFinal) {
        return isFinal && result != null ? table.fromServer(result) : result;
    }

    @Override
    public <T> T handedOn(T value) {
        return table.handedOn(value, run.attempts().argument());
    }

    @Override
    public <T> T handedBack(T value) {
        return table.withRealIds(value);
    }
}
