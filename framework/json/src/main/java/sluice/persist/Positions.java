package sluice.persist;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import sluice.collection.Entities;
import sluice.persist.internal.Address;

/**
 * Gives stored rows their positions, which rise with their order and leave gaps, so that adding or moving a row changes
 * no other. A position is also all that a stored row is known by, so keys need no JSON.
 *
 * @param all the position of each row
 * @param vacated the positions that have lost their row
 * @param toWrite the indexes of the rows that are changed, or have a new position
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Positions(long[] all, long[] vacated, BitSet toWrite) {
    private static final long FIRST = 1L << 40;
    private static final long GAP = 1L << 20;
    private static final long NONE = 0;

    static long at(int index) {
        return FIRST + index * GAP;
    }

    static Positions fresh(int size) {
        long[] all = new long[size];
        Arrays.setAll(all, Positions::at);
        BitSet toWrite = new BitSet();
        toWrite.set(0, size);
        return new Positions(all, new long[0], toWrite);
    }

    static Positions after(long[] before, List<? extends Entities.Change<?, ?>> changes, int size) {
        BitSet leaving = new BitSet();
        BitSet arriving = new BitSet();
        BitSet toWrite = new BitSet();
        for (Entities.Change<?, ?> change : changes) {
            if (change.from() >= 0 && (change.to() < 0 || change.moved())) {
                leaving.set(change.from());
            }
            if (change.to() >= 0) {
                toWrite.set(change.to());
                arriving.set(change.to(), change.from() < 0 || change.moved());
            }
        }
        if (leaving.isEmpty() && arriving.isEmpty()) {
            return new Positions(before, new long[0], toWrite);
        }
        long[] all = carriedOver(before, leaving, arriving, size);
        LongStream.Builder vacated = LongStream.builder();
        leaving.stream().forEach(index -> vacated.add(before[index]));
        for (int index = arriving.nextSetBit(0); index >= 0; ) {
            index = arriving.nextSetBit(fill(all, index, vacated, toWrite));
        }
        return new Positions(all, vacated.build().toArray(), toWrite);
    }

    private static long[] carriedOver(long[] before, BitSet leaving, BitSet arriving, int size) {
        long[] all = new long[size];
        int from = leaving.nextClearBit(0);
        int to = arriving.nextClearBit(0);
        while (to < size) {
            int length = Math.min(runFrom(leaving, from, before.length), runFrom(arriving, to, size));
            System.arraycopy(before, from, all, to, length);
            from = leaving.nextClearBit(from + length);
            to = arriving.nextClearBit(to + length);
        }
        return all;
    }

    private static int runFrom(BitSet stops, int start, int end) {
        int stop = stops.nextSetBit(start);
        return (stop < 0 ? end : stop) - start;
    }

    /** Places the rows from an index on, with as many neighbours as it takes to find room. Returns where it ends. */
    private static int fill(long[] all, int index, LongStream.Builder vacated, BitSet toWrite) {
        for (int reach = 0; ; reach = Math.max(1, reach * 2)) {
            int from = Math.max(0, index - reach);
            int to = Math.min(all.length, index + reach);
            while (to < all.length && all[to] == NONE) {
                to++;
            }
            long steps = to - from + 1L;
            long low =
                    from > 0 ? all[from - 1] : to < all.length ? Math.max(Address.WHOLE, all[to] - steps * GAP) : FIRST;
            long step = to < all.length ? (all[to] - low) / steps : GAP;
            // A wider window must end up sparser, or it would fill again at once.
            if (step >= (reach == 0 ? 1 : Math.min(steps, GAP))) {
                for (int at = from; at < to; at++) {
                    if (all[at] != NONE) {
                        vacated.add(all[at]);
                    }
                    all[at] = low + step * (at - from + 1);
                }
                toWrite.set(from, to);
                return to;
            }
        }
    }
}
