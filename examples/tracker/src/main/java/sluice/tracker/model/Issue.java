package sluice.tracker.model;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** One issue. Immutable. */
public record Issue(
        long id,
        long project,
        String title,
        String description,
        Status status,
        Priority priority,
        int points,
        Optional<LocalDate> due,
        List<Step> checklist,
        long version) {

    /** How far it is. */
    public enum Status {
        OPEN,
        ACTIVE,
        REVIEW,
        DONE
    }

    /** How urgent it is. */
    public enum Priority {
        LOW,
        NORMAL,
        HIGH
    }

    /** One line of the checklist. With its id, two people's changes to different lines merge. Immutable. */
    public record Step(UUID id, String text, boolean done) {}

    static Issue blank(long id) {
        return new Issue(id, 0, "", "", Status.OPEN, Priority.NORMAL, 1, Optional.empty(), List.of(), 0);
    }

    Issue withId(long other) {
        return new Issue(other, project, title, description, status, priority, points, due, checklist, version);
    }

    /** Returns a copy with another status. */
    public Issue withStatus(Status other) {
        return new Issue(id, project, title, description, other, priority, points, due, checklist, version);
    }
}
