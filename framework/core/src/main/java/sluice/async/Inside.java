package sluice.async;

import java.time.Duration;
import java.util.Optional;
import sluice.async.internal.Definitions;
import sluice.store.Feature;

/** Sluice's own view of async actions, and the text of their events. */
final class Inside extends Definitions {
    @Override
    public boolean isDurable(AsyncAction<?, ?> action) {
        return action.options.durable;
    }

    @Override
    public boolean isVersioned(AsyncAction<?, ?> action) {
        return action.options.versioning != null && action.options.assigning == null;
    }

    @Override
    public boolean sharesRuns(AsyncAction<?, ?> action) {
        return action.options.overlap == Options.Overlap.IGNORE;
    }

    @Override
    public Feature idsOf(AsyncAction<?, ?> action) {
        ServerSide.Assigning<?, ?> assigning = action.options.assigning;
        return assigning == null ? Feature.of() : assigning.ids();
    }

    @Override
    public Optional<Duration> waitAfter(Retry retry, int failures, Throwable error, long seed) {
        return retry.allows(failures, error) ? Optional.of(retry.waitAfter(failures, error, seed)) : Optional.empty();
    }

    @Override
    public void conceal(AsyncAction<?, ?> action) {
        action.concealed = true;
    }

    @Override
    protected boolean isConcealed(Object action) {
        return (action instanceof RunEvent<?, ?> event && event.action().concealed)
                || (action instanceof Start<?, ?> start && start.action().concealed);
    }

    @Override
    protected boolean leadsToRun(Object action) {
        return action instanceof Start || action instanceof ChildCommand;
    }

    /** As a record's, but for a secret argument. */
    static String text(RunEvent<?, ?> event, String more) {
        return event.getClass().getSimpleName() + "[action=" + event.action() + ", runId=" + event.runId()
                + ", argument=" + (event.action().concealed ? "***" : event.argument()) + ", at=" + event.at() + more
                + "]";
    }
}
