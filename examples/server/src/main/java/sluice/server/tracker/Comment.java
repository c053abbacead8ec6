package sluice.server.tracker;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.time.Instant;

/** A new one comes without an id. */
record Comment(
        @JsonSetter(nulls = Nulls.AS_EMPTY) long id,
        long issue,
        String author,
        @NotBlank @Size(max = 2000) String text,
        Instant at) {}
