package sluice.server.tracker;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A new one comes without an id. */
record Issue(
        @JsonSetter(nulls = Nulls.AS_EMPTY) long id,
        long project,
        @NotBlank @Size(max = 120) String title,
        @NotNull @Size(max = 10_000) String description,
        @NotNull Status status,
        @NotNull Priority priority,
        @Min(0) @Max(100) int points,
        @Nullable LocalDate due,
        @NotNull @Size(max = 50) List<@NotNull @Valid Step> checklist,
        long version) {
    record Step(@NotNull UUID id, @NotBlank @Size(max = 200) String text, boolean done) {}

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
