package sluice.async;

/** The argument of an async action or query that needs none. Usable on any thread. */
public enum None {
    /** The only value. */
    NONE
}
