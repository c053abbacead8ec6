package sluice.server.tracker;

import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** @param reference the temporary id under which a client has created it */
record Issue(
        long id,
        long project,
        @NotBlank @Size(max = 120) String title,
        @NotNull @Size(max = 10_000) String description,
        @NotNull Status status,
        @NotNull Priority priority,
        @Min(0) @Max(100) int points,
        @Nullable LocalDate due,
        long version,
        @Nullable Long reference) {
    enum Status {
        OPEN,
        ACTIVE,
        REVIEW,
        DONE
    }

    enum Priority {
        LOW,
        NORMAL,
        HIGH
    }
}
