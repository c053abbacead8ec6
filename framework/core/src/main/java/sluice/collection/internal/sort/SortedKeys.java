package sluice.collection.internal.sort;

import java.util.Arrays;
import sluice.collection.internal.sort.BulkOrder.Range;

/**
 * Unsigned keys in sorted order, each cut to the leading bits that fit into a long beside its index. So the JDK's sort
 * of longs does the work, and is stable. Immutable once made.
 */
final class SortedKeys {
    private final long[] packed;
    private final boolean descending;
    private final long least;
    private final long greatest;
    private final int indexBits;
    private final int dropped;

    /** Takes the array over. */
    SortedKeys(long[] keys, boolean descending) {
        long low = -1;
        long high = 0;
        for (long key : keys) {
            low = Long.compareUnsigned(key, low) < 0 ? key : low;
            high = Long.compareUnsigned(key, high) > 0 ? key : high;
        }
        this.packed = keys;
        this.descending = descending;
        this.least = low;
        this.greatest = high;
        this.indexBits = indexBits(keys.length);
        this.dropped = Math.max(0, indexBits + 1 - Long.numberOfLeadingZeros(high - low));
        for (int index = 0; index < keys.length; index++) {
            keys[index] = pack(keys[index]) | index;
        }
        Arrays.sort(keys);
    }

    /** Returns how many bytes of each key are sure to count, among so many keys. */
    static int wholeBytesAmong(int count) {
        return (Long.SIZE - 1 - indexBits(count)) / Byte.SIZE;
    }

    private static int indexBits(int count) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(count);
    }

    private long pack(long key) {
        return ((descending ? greatest - key : key - least) >>> dropped) << indexBits;
    }

    private long indexMask() {
        return (1L << indexBits) - 1;
    }

    boolean keepsAllBits() {
        return dropped == 0;
    }

    int indexAt(int rank) {
        return (int) (packed[rank] & indexMask());
    }

    boolean isLikeTheNext(int rank) {
        return rank + 1 < packed.length && (packed[rank] ^ packed[rank + 1]) >>> indexBits == 0;
    }

    /** Returns the ranks of the keys that are like this one; if there are none, the empty range where it belongs. */
    Range ranksOf(long key) {
        boolean isBelow = Long.compareUnsigned(key, least) < 0;
        if (isBelow || Long.compareUnsigned(key, greatest) > 0) {
            int end = isBelow == descending ? packed.length : 0;
            return new Range(end, end);
        }
        long first = pack(key);
        int from = firstFrom(first);
        // No index has all its bits set, so this finds the first of the next key.
        boolean hasAny = from < packed.length && packed[from] <= (first | indexMask());
        return new Range(from, hasAny ? firstFrom(first | indexMask()) : from);
    }

    private int firstFrom(long value) {
        int found = Arrays.binarySearch(packed, value);
        return found >= 0 ? found : -found - 1;
    }
}
