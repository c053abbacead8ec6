package sluice.collection.internal.sort;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import sluice.store.internal.background.Cancellation;

/**
 * A stable merge sort of positions, which needs few comparisons where they are nearly in order. The JDK sorts only
 * objects by a comparator, and an object for each of a million rows makes the collector stop the FX thread.
 */
public final class IndexSort {
    private static final int BY_INSERTION = 16;
    private static final int WINS_BEFORE_GALLOPING = 6;

    private final int[] positions;
    private final int[] spare;
    private final IntBinaryOperator order;

    private IndexSort(int[] positions, IntBinaryOperator order) {
        this.positions = positions;
        this.spare = new int[positions.length / 2 + 1];
        this.order = order;
    }

    /** Returns the numbers below {@code count} in that order. Any thread. */
    public static int[] of(int count, IntBinaryOperator order) {
        int[] positions = new int[count];
        Arrays.setAll(positions, position -> position);
        new IndexSort(positions, order).sort(0, count);
        return positions;
    }

    private boolean isBefore(int a, int b) {
        return order.applyAsInt(a, b) < 0;
    }

    private void sort(int from, int to) {
        if (to - from <= BY_INSERTION) {
            Cancellation.check();
            insertEach(from, to);
            return;
        }
        int middle = (from + to) >>> 1;
        sort(from, middle);
        sort(middle, to);
        if (isBefore(positions[middle], positions[middle - 1])) {
            merge(from, middle, to);
        }
    }

    private void insertEach(int from, int to) {
        for (int next = from + 1; next < to; next++) {
            int position = positions[next];
            if (isBefore(position, positions[next - 1])) {
                int at = search(positions, from, next - 1, other -> isBefore(position, other));
                System.arraycopy(positions, at, positions, at + 1, next - at);
                positions[at] = position;
            }
        }
    }

    private void merge(int from, int middle, int to) {
        int lefts = middle - from;
        System.arraycopy(positions, from, spare, 0, lefts);
        int left = 0;
        int right = middle;
        int filled = from;
        int streak = 0;
        while (left < lefts && right < to) {
            if ((filled & 1023) == 0) {
                Cancellation.check();
            }
            int ofLeft = spare[left];
            int ofRight = positions[right];
            if (streak >= WINS_BEFORE_GALLOPING) {
                int end = gallop(spare, left, lefts, other -> isBefore(ofRight, other));
                System.arraycopy(spare, left, positions, filled, end - left);
                filled += end - left;
                left = end;
                streak = 0;
            } else if (streak <= -WINS_BEFORE_GALLOPING) {
                int end = gallop(positions, right, to, other -> !isBefore(other, ofLeft));
                System.arraycopy(positions, right, positions, filled, end - right);
                filled += end - right;
                right = end;
                streak = 0;
            } else if (isBefore(ofRight, ofLeft)) {
                positions[filled++] = positions[right++];
                streak = Math.min(streak, 0) - 1;
            } else {
                positions[filled++] = spare[left++];
                streak = Math.max(streak, 0) + 1;
            }
        }
        System.arraycopy(spare, left, positions, filled, lefts - left);
    }

    /** Like {@link #search}, in time that follows the distance of the result from {@code from}. */
    private static int gallop(int[] array, int from, int to, IntPredicate isPast) {
        int low = from;
        int step = 1;
        while (low + step <= to && !isPast.test(array[low + step - 1])) {
            low += step;
            step *= 2;
        }
        return search(array, low, Math.min(to, low + step - 1), isPast);
    }

    /** Returns the first index whose element is past the mark, or {@code to}. */
    private static int search(int[] array, int from, int to, IntPredicate isPast) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (isPast.test(array[middle])) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
