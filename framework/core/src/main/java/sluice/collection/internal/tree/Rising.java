package sluice.collection.internal.tree;

import java.util.BitSet;

/** The longest rising subsequence, in O(n log n): the entities that need not move. */
public final class Rising {
    public static final long ABSENT = Long.MIN_VALUE;

    private Rising() {}

    /** Returns the positions of its members, passing over {@link #ABSENT}. */
    public static BitSet longest(long[] values) {
        int[] tails = new int[values.length];
        int[] previous = new int[values.length];
        int length = 0;
        for (int i = 0; i < values.length; i++) {
            if (values[i] == ABSENT) {
                continue;
            }
            int low = length > 0 && values[tails[length - 1]] < values[i] ? length : 0;
            int high = length;
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (values[tails[middle]] < values[i]) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            previous[i] = low == 0 ? -1 : tails[low - 1];
            tails[low] = i;
            length = Math.max(length, low + 1);
        }
        BitSet members = new BitSet(values.length);
        for (int i = length == 0 ? -1 : tails[length - 1]; i >= 0; i = previous[i]) {
            members.set(i);
        }
        return members;
    }
}
