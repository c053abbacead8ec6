package sluice.async.internal.outbox;

/** A failure that waiting for the back end will not mend, and that must not end a durable write either. */
public final class StuckException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public StuckException(String message, Throwable cause) {
        super(message, cause);
    }
}
