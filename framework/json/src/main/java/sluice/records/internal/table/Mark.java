package sluice.records.internal.table;

import java.time.Instant;

/**
 * When a row was last heard of, under the server's key.
 *
 * @param stamp on the table's clock; a reply to a request from before may be older
 * @param wasDeleted whether it has ever been known as deleted, after which a late push could bring it back
 * @param aheadUntil until when pushes may still be older than what is known
 */
public record Mark<K>(K key, long stamp, boolean pushed, boolean wasDeleted, Instant aheadUntil) {}
