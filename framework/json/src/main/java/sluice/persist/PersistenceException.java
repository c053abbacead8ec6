package sluice.persist;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file or folder that could not be used; the message names it and the cause. Building a store throws this if the
 * folder is unusable, and all other cases reach the store's error handler. Usable on any thread.
 */
public final class PersistenceException extends RuntimeException {
    private static final long serialVersionUID = 1;

    PersistenceException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    static PersistenceException unreadable(Path file, Throwable cause, String consequence) {
        return new PersistenceException(
                "Cannot read " + file + ": " + describe(cause) + ". The file is left as it is. " + consequence, cause);
    }

    static PersistenceException unsaved(Path file, Throwable cause, String consequence) {
        return new PersistenceException("Cannot save " + file + ": " + describe(cause) + "." + consequence, cause);
    }

    /** The message of an I/O error is often a bare path, and its class is what tells the cause. */
    private static String describe(Throwable cause) {
        return cause instanceof RuntimeException && cause.getMessage() != null ? cause.getMessage() : cause.toString();
    }
}
