package sluice.records.internal.table;

import java.time.Instant;

/**
 * How something was heard from the server. Moments are those of the table's clock.
 *
 * @param since what it says was true at some time after this
 * @param now when it has arrived
 * @param oldestRequest the moment of the oldest request that has no reply yet
 */
public record Word(Source source, long since, long now, long oldestRequest, Instant at) {
    /** The ways of hearing. */
    public enum Source {
        /** From an earlier launch. */
        DISK,
        /** The list of all rows. */
        LIST,
        /** The changes since a cursor. */
        CHANGES,
        /** A page of a subset. A search index may lag behind the rows. */
        PAGE,
        PUSH,
        /** The result of an action of the application's, of whose request nothing is known. */
        RESULT,
        /** One row that was asked for. */
        READ,
        /** The answer to a write. */
        ANSWER
    }

    /** A write may have been carried out just now, while a load is only known to be no older than its request. */
    long stamp() {
        return source == Source.ANSWER ? now : since;
    }
}
