package sluice.collection.internal.tree;

import java.util.Arrays;

final class Splice {
    private Splice() {}

    /** Returns a copy of {@code array} with {@code inserted} in place of {@code removed} elements. */
    static Object[] of(Object[] array, int at, int removed, Object... inserted) {
        Object[] copy = new Object[array.length - removed + inserted.length];
        System.arraycopy(array, 0, copy, 0, at);
        System.arraycopy(inserted, 0, copy, at, inserted.length);
        System.arraycopy(array, at + removed, copy, at + inserted.length, array.length - at - removed);
        return copy;
    }

    /** Not by {@code clone}, which is a call into the JVM until the code has been optimised. */
    static Object[] copyOf(Object[] array) {
        return Arrays.copyOf(array, array.length, Object[].class);
    }
}
