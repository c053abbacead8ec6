package sluice.async;

import sluice.store.Action;

/**
 * A change shown on top of confirmed data while a run lasts. Queries make these; implement it to give a slice of your
 * own the same. The methods are called on the store's thread, and their actions share the notification of the run's own
 * event.
 */
public interface Patch {
    /** Returns the action that shows the change when the run starts. */
    Action show(long runId);

    /** Returns the action that takes it away again when the run ends, however it ends. */
    Action withdraw(long runId);

    /** Returns the action that makes it part of the confirmed data: after a success, just before withdrawing. */
    Action confirm(long runId);

    /**
     * Returns the action that changes the confirmed data at once, with no run: as {@link #confirm} does for the id 0,
     * which no run has. It goes over all that is confirmed, and pending patches stay on top. Any thread.
     */
    default Action commit() {
        return confirm(0);
    }
}
