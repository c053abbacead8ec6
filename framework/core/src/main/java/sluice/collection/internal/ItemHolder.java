package sluice.collection.internal;

import java.util.List;
import java.util.function.UnaryOperator;

/** A value of a higher package that holds items, as a page does. Any thread. */
public interface ItemHolder<T> {
    /** Returns one of the same class, with each of its lists of items changed. */
    Object edit(UnaryOperator<List<T>> change);
}
