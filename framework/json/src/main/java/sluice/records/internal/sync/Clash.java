package sluice.records.internal.sync;

import org.jspecify.annotations.Nullable;
import sluice.records.Backend;

/** A conflict that only the user can settle. */
final class Clash extends Backend.ConflictException {
    private static final long serialVersionUID = 1;

    /** The server's row, or null if it has none. */
    final transient @Nullable Object theirs;

    Clash(String message, @Nullable Object theirs) {
        super(message);
        this.theirs = theirs;
    }
}
