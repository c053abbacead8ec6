package sluice.records.internal.sync;

import org.jspecify.annotations.Nullable;

/**
 * How a write has gone through, with the server's ids.
 *
 * @param base the row that an update was laid over
 * @param sent what was sent, or null if that was nothing or a delete
 * @param row what the server has now, or null if it has none
 */
public record Answer<V>(
        @Nullable V base, @Nullable V sent, @Nullable V row) {
    @Override
    public String toString() {
        return row == null ? "deleted" : row.toString();
    }
}
