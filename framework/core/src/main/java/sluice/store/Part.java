package sluice.store;

import org.jspecify.annotations.Nullable;

/** One keyed part of another selector's result. */
final class Part<T extends @Nullable Object, K, V extends @Nullable Object> extends Selector<V> {
    final Selector<T> whole;
    final Partition<T, K, V> partition;
    final K key;

    Part(Selector<T> whole, Partition<T, K, V> partition, K key) {
        this.whole = whole;
        this.partition = partition;
        this.key = key;
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The value is the whole's own.
    @Nullable
    Object partOf(@Nullable Object value) {
        return partition.get((T) value, key);
    }

    @Override
    Selector<?>[] inputs() {
        return new Selector<?>[] {whole};
    }

    @Override
    Selector<V> withoutWork() {
        Selector<T> plain = whole.withoutWork();
        return plain == whole ? this : new Part<>(plain, partition, key);
    }
}
