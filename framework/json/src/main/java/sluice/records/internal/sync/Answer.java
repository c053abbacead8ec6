package sluice.records.internal.sync;

import org.jspecify.annotations.Nullable;

/**
 * How a write has gone through, with the server's ids.
 *
 * @param base the row that an update was laid over
 * @param sent what was sent, or null if that was nothing or a delete
 * @param row what the server has now, or null if it has none
 * @param isReply whether that is the reply to the write. One that was read may hold someone else's change.
 */
public record Answer<V>(
        @Nullable V base, @Nullable V sent, @Nullable V row, boolean isReply) {
    @Override
    public String toString() {
        return row == null ? "deleted" : row.toString();
    }
}
