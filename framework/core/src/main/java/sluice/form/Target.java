package sluice.form;

import java.util.List;
import sluice.form.internal.FormTable.Held;

/** Where one form's submits go, in one store. Store's thread only. */
interface Target<K, R> {
    /**
     * Sends a draft that has passed all checks, and ends the attempt now or later. What it throws fails the attempt.
     *
     * @param submitted the draft without what was typed since
     */
    void send(Submits<K, R>.Attempt attempt, Snapshot submitted);

    /** Gives up edits that it holds. */
    default void discard(List<Held> held) {}

    /** Returns a draft without the submissions that are over. */
    default Entry withoutEnded(Entry entry) {
        return entry;
    }

    /** Hears that saved drafts have been put into the store. */
    default void restored() {}
}
