package sluice.json.internal;

/** The cause of a refusal of a document that may well be JSON, but passes a limit. Usable on any thread. */
public final class OverLimit extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The message names the limit. */
    public OverLimit(String message) {
        super(message);
    }
}
