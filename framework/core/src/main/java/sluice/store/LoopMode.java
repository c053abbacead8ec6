package sluice.store;

/**
 * What the store's thread is doing. Not an enum: it changes several times an action, and G1 charges for each stored
 * reference.
 */
final class LoopMode {
    /** Being built: everything waits in the inbox. */
    static final int STARTING = 0;

    static final int IDLE = 1;
    /** In middleware, a command or a task: a further dispatch nests. */
    static final int DISPATCHING = 2;
    /** In a reducer or selector: a dispatch is an error. */
    static final int PURE = 3;
    /** In a listener: a dispatch waits. */
    static final int NOTIFYING = 4;

    private LoopMode() {}
}
