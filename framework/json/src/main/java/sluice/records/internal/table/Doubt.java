package sluice.records.internal.table;

import org.jspecify.annotations.Nullable;

/**
 * A row of which order cannot tell which word is the later, so that it has to be read again.
 *
 * @param stamp a request from before that does not settle it
 * @param pushed whether the word that was not taken is a push
 * @param heard that word, or null for a deletion
 */
public record Doubt<K, V>(
        K key, long stamp, boolean pushed, @Nullable V heard) {}
