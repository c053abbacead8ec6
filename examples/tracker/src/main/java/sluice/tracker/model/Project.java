package sluice.tracker.model;

import org.jspecify.annotations.Nullable;

/** One project, in a tree. Immutable. */
public record Project(long id, @Nullable Long parent, String name) {
    /** The one that holds all others. */
    public static final long ROOT = 1;

    @Override
    public String toString() {
        return name;
    }
}
