package sluice.tracker.model;

import java.time.Instant;

/** One comment on an issue. Its author is empty until the server has it. Immutable. */
public record Comment(long id, long issue, String author, String text, Instant at) {
    Comment withId(long other) {
        return new Comment(other, issue, author, text, at);
    }

    Comment withIssue(long other) {
        return new Comment(id, other, author, text, at);
    }
}
