package sluice.form.internal;

import java.util.List;
import java.util.Map;

/**
 * The edits that one submit has taken out of the draft. They go back if it is refused. Immutable.
 *
 * @param writeId the id of its durable write, or ""; for a new row of a table, the text of its key
 * @param messages once it is refused, why: by path, and under "" for the whole
 * @param built the values that the form's constructor has made of edits, where they differ
 * @param rows the keys of each list, in the order in which they were sent
 */
public record Submission(
        Stage stage,
        String writeId,
        ByPath<Edit> edits,
        Map<String, Message> messages,
        ByPath<Edit> built,
        Map<String, List<String>> rows) {
    /** How far a submission is. */
    public enum Stage {
        /** It is being checked or sent. There is at most one such. */
        SENDING,
        /** It waits in the outbox. */
        QUEUED,
        /** It was refused while the user was entering another new record, and waits for that to be finished. */
        REFUSED,
        /** A table holds the write, and the draft has taken over its changes. */
        ADOPTED
    }

    public static Submission of(Stage stage, String writeId, ByPath<Edit> edits) {
        return new Submission(stage, writeId, edits, Map.of(), ByPath.empty(), Map.of());
    }

    public Submission at(Stage next, String id, Map<String, Message> why) {
        return new Submission(next, id, edits, why, built, rows);
    }

    public Submission with(ByPath<Edit> others) {
        return new Submission(stage, writeId, others, messages, built, rows);
    }
}
