package sluice.tracker.model;

import java.time.LocalDate;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One issue. Immutable.
 *
 * @param reference the temporary id under which it was created, which the server repeats
 */
public record Issue(
        long id,
        long project,
        String title,
        String description,
        Status status,
        Priority priority,
        int points,
        Optional<LocalDate> due,
        long version,
        @Nullable Long reference)
        implements Changes.Change {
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

    static Issue blank(long id) {
        return new Issue(id, 0, "", "", Status.OPEN, Priority.NORMAL, 1, Optional.empty(), 0, id);
    }

    Issue withId(long other) {
        return new Issue(other, project, title, description, status, priority, points, due, version, reference);
    }

    /** A push and a reply can overtake each other. */
    Issue orNewer(Issue other) {
        return other.version > version ? other : this;
    }

    /** What a user has made of an issue. Immutable. */
    public record Edit(Issue before, Issue after) {
        Edit withId(long id) {
            return new Edit(before.withId(id), after.withId(id));
        }

        /** Returns an issue with the fields that the user has changed. */
        Issue over(Issue other) {
            return new Issue(
                    other.id,
                    pick(other, Issue::project),
                    pick(other, Issue::title),
                    pick(other, Issue::description),
                    pick(other, Issue::status),
                    pick(other, Issue::priority),
                    pick(other, Issue::points),
                    pick(other, Issue::due),
                    other.version,
                    other.reference);
        }

        private <T> T pick(Issue other, Function<Issue, T> field) {
            return field.apply(field.apply(before).equals(field.apply(after)) ? other : after);
        }

        /** Returns the same edit of someone else's version, unless both have changed a field in different ways. */
        Optional<Edit> rebasedOn(Issue theirs) {
            Issue mineWinning = over(theirs);
            Issue theirsWinning = new Edit(before, theirs).over(mineWinning);
            return mineWinning.equals(theirsWinning) ? Optional.of(new Edit(theirs, mineWinning)) : Optional.empty();
        }
    }
}
