package sluice.async.internal.status;

import org.jspecify.annotations.Nullable;
import sluice.async.RunEvent;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;

/** Dispatches a run's events, from which its action's state follows. */
record Announcer<A extends @Nullable Object, R extends @Nullable Object>(Run<A, R> run, RunStates<A, R> states)
        implements RunPart<A, R> {
    @Override
    public void happened(RunEvent<A, R> event) {
        run.store().dispatch(run.definition().isSluices ? states.catchUp.with(event) : event);
    }

    @Override
    public void opening(RunEvent.Pending<A, R> event) {
        insist(event);
    }

    @Override
    public void ended(RunEvent<A, R> event) {
        insist(event);
        if (event instanceof RunEvent.Rejected<A, R> rejected) {
            Audience.of(run.store()).logIfUnseen(run, rejected.error());
        }
    }

    /** The count of runs must stay right even if middleware stops the event. */
    private void insist(RunEvent<A, R> event) {
        Object before = run.store().get(states.slice);
        happened(event);
        if (run.store().get(states.slice) == before) {
            run.store().dispatch(states.catchUp.with(event));
        }
    }
}
