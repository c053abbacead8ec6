package sluice.records.internal.sync;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Presentable;

/**
 * What is kept of one page of a subset, with the server's ids. Immutable.
 *
 * @param since when it was asked for, on the table's clock
 * @param unmatched those of the keys whose rows the local rule would not have found
 * @param edge its last row, beyond which the next page begins
 */
public record Listed<K, V>(
        long since,
        List<K> keys,
        Set<K> unmatched,
        @Nullable V edge) implements Presentable {
    @Override
    public Map<String, ?> facts() {
        return Map.of("keys", keys);
    }

    @Override
    public String toString() {
        return keys.toString();
    }
}
