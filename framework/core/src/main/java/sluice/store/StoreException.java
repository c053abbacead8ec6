package sluice.store;

/**
 * A failure inside a store, as given to {@link Store.Builder#onError} on the store's thread. The message names what
 * failed; the cause, if any, is what it threw.
 */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1;

    StoreException(String message) {
        super(message);
    }

    StoreException(String message, Throwable cause) {
        super(message + ": " + cause, cause);
    }
}
