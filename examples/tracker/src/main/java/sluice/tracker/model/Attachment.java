package sluice.tracker.model;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import sluice.http.Endpoint;
import sluice.http.FormPart;

/** A file of an issue. It has a source until the server has it. Immutable. */
public record Attachment(
        long id,
        long issue,
        String name,
        long size,
        @Nullable Path source) {
    /** The most that the server takes. */
    public static final int MOST_BYTES = 10 << 20;

    Attachment withId(long other) {
        return new Attachment(other, issue, name, size, source);
    }

    Attachment withIssue(long other) {
        return new Attachment(id, other, name, size, source);
    }

    Endpoint upload() {
        return Endpoint.post("attachments")
                .query("issue", issue)
                .query("name", name)
                .multipart(FormPart.file("file", requireNonNull(source), "application/octet-stream"));
    }
}
