package sluice.server.tracker;

import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** @param reference the temporary id under which a client has created it */
record Comment(
        long id,
        long issue,
        String author,
        @NotBlank @Size(max = 2000) String text,
        Instant at,
        @Nullable Long reference) {}
