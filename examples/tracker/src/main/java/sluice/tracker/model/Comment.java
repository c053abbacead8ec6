package sluice.tracker.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One comment on an issue. Immutable.
 *
 * @param author empty until the server has it
 * @param reference the temporary id under which it was created, which the server repeats
 */
public record Comment(
        long id,
        long issue,
        String author,
        String text,
        Instant at,
        @Nullable Long reference) implements Changes.Change {
    Comment withId(long other) {
        return new Comment(other, issue, author, text, at, reference);
    }

    Comment withIssue(long other) {
        return new Comment(id, other, author, text, at, reference);
    }
}
