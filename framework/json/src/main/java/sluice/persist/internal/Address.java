package sluice.persist.internal;

/**
 * Where a piece of JSON stands. A part, such as a slice, has a header and entries; an entry has a head, and its data
 * whole or by row. Immutable.
 *
 * @param part the name of the part
 * @param entry 0 for the header, or {@link #ANY}
 * @param position {@link #HEAD}, {@link #WHOLE}, a higher one for a row, or {@link #ANY}
 */
public record Address(String part, long entry, long position) {
    /** Stands for all entries or positions. */
    public static final long ANY = -1;

    /** The position of what an entry says of itself. */
    public static final long HEAD = 0;

    /** The position of data that is not stored by row. */
    public static final long WHOLE = 1;

    /** Returns that of a part's header. */
    public static Address header(String part) {
        return new Address(part, 0, HEAD);
    }

    /** Returns that of all that a part has. */
    public static Address all(String part) {
        return new Address(part, ANY, ANY);
    }
}
