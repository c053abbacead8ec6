package sluice.persist;

import org.jspecify.annotations.Nullable;
import sluice.persist.internal.Storage;

/**
 * A file, database or folder that could not be used; the message names it and the cause. Building a store throws this
 * if the folder is unusable, and all other cases reach the store's error handler. Usable on any thread.
 */
public final class PersistenceException extends RuntimeException {
    private static final long serialVersionUID = 1;

    PersistenceException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    static PersistenceException unreadable(String what, Throwable cause, String consequence) {
        return new PersistenceException(
                "Cannot read " + what + ": " + describe(cause) + ". It is left as it is. " + consequence, cause);
    }

    static PersistenceException unsaved(String what, Throwable cause, String consequence) {
        return new PersistenceException("Cannot save " + what + ": " + describe(cause) + "." + consequence, cause);
    }

    static PersistenceException reordered(String what, String type) {
        return new PersistenceException(
                "A " + type + " in " + what + " is saved, but will come back in another order. Give its comparator to"
                        + " the one in the slice's initial value, or keep it in a record and pass an example to defaults(...).",
                null);
    }

    static PersistenceException unfinished(Throwable cause) {
        return new PersistenceException(
                "Cannot clean up after a save: " + describe(cause) + ". Nothing is lost, and it is tried again.",
                cause);
    }

    /** The message of an I/O error is often a bare path, and its class is what tells the cause. */
    static String describe(Throwable cause) {
        return (cause instanceof RuntimeException || cause instanceof Storage.DamagedException)
                        && cause.getMessage() != null
                ? cause.getMessage().replaceFirst("\\.$", "")
                : cause.toString();
    }
}
