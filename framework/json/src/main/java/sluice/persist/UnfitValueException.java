package sluice.persist;

/** A value that can be written, but would not come back as it is. Trying again cannot help. */
final class UnfitValueException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    UnfitValueException(RuntimeException cause) {
        super(cause.getMessage(), cause);
    }
}
