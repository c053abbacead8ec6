package sluice.persist.internal;

/** One step of a transaction. Immutable. */
public sealed interface Change {
    /** Returns what it is about. */
    Address at();

    /** Stores JSON at one address. */
    record Put(Address at, String json) implements Change {}

    /** Removes whatever is there. */
    record Remove(Address at) implements Change {}

    /** Copies whatever is there into another part, byte for byte. Only for a storage that saves by row. */
    record Copy(Address at, String toPart) implements Change {}
}
