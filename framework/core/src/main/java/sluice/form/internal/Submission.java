package sluice.form.internal;

import java.util.Map;

/**
 * The edits that one submit has taken out of the draft. They go back if it is refused. Immutable.
 *
 * @param stage how far it is
 * @param writeId the id of its durable write, or ""
 * @param messages once it is refused, why: by field, and under "" for the whole
 */
public record Submission(Stage stage, String writeId, Map<String, Edit> edits, Map<String, Message> messages) {
    /** How far a submission is. */
    public enum Stage {
        /** It is being checked or sent. There is at most one such. */
        SENDING,
        /** It waits in the outbox. */
        QUEUED,
        /** It was refused while the user was entering another new record, and waits for that to be finished. */
        REFUSED
    }
}
