package sluice.store.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An immutable value with many fields, which are set only on a fresh copy, before anyone else has it. */
public abstract class Settings<S extends Settings<S>> implements Cloneable {
    @SuppressWarnings("unchecked") // S is the class itself.
    public final S with(Consumer<? super S> change) {
        try {
            S copy = (S) clone();
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    public static <T> List<T> plus(List<T> list, T item) {
        return Stream.concat(list.stream(), Stream.of(requireNonNull(item))).toList();
    }
}
