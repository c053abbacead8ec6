package sluice.async;

import sluice.async.internal.Definitions;

/** Sluice's own view of async actions, and the text of their events. */
final class Inside extends Definitions {
    @Override
    public boolean isDurable(AsyncAction<?, ?> action) {
        return action.options.durable;
    }

    @Override
    public boolean sharesRuns(AsyncAction<?, ?> action) {
        return action.options.overlap == Options.Overlap.IGNORE;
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

    /** As a record's, but for a secret argument. */
    static String text(RunEvent<?, ?> event, String more) {
        return event.getClass().getSimpleName() + "[action=" + event.action() + ", runId=" + event.runId()
                + ", argument=" + (event.action().concealed ? "***" : event.argument()) + ", at=" + event.at() + more
                + "]";
    }
}
