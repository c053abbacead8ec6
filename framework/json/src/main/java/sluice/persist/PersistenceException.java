package sluice.persist;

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
}
