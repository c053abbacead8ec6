package sluice.form.internal;

import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;

/** Values by the path of a field, such as {@code lines[7].quantity}. Immutable; a change costs O(log n). */
public final class ByPath<V> {
    private static final ByPath<Object> EMPTY =
            new ByPath<>(Entities.<String, Map.Entry<String, Object>>keyedBy(Map.Entry::getKey));

    private final Entities<String, Map.Entry<String, V>> all;

    private ByPath(Entities<String, Map.Entry<String, V>> all) {
        this.all = all;
    }

    @SuppressWarnings("unchecked") // It has no values.
    public static <V> ByPath<V> empty() {
        return (ByPath<V>) EMPTY;
    }

    public static <V> ByPath<V> of(List<Map.Entry<String, V>> entries) {
        ByPath<V> none = empty();
        return none.with(none.all.putAll(entries));
    }

    public @Nullable V get(String path) {
        return all.get(path).map(Map.Entry::getValue).orElse(null);
    }

    public boolean has(String path) {
        return all.containsKey(path);
    }

    /** Returns this with another value at a path, or for null with none. */
    public ByPath<V> put(String path, @Nullable V value) {
        return with(value == null ? all.remove(path) : all.put(Map.entry(path, value)));
    }

    public ByPath<V> putAll(ByPath<V> others) {
        return with(all.putAll(others.all));
    }

    public ByPath<V> only(BiPredicate<String, V> kept) {
        return with(all.removeIf(one -> !kept.test(one.getKey(), one.getValue())));
    }

    private ByPath<V> with(Entities<String, Map.Entry<String, V>> changed) {
        return changed == all ? this : new ByPath<>(changed);
    }

    public List<Map.Entry<String, V>> entries() {
        return all.asList();
    }

    public Stream<V> values() {
        return all.stream().map(Map.Entry::getValue);
    }

    public boolean isEmpty() {
        return all.isEmpty();
    }

    public List<String> changedFrom(ByPath<V> before) {
        return before == this
                ? List.of()
                : all.changesFrom(before.all).stream().map(Entities.Change::key).toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ByPath<?> that && all.equals(that.all);
    }

    @Override
    public int hashCode() {
        return all.hashCode();
    }

    @Override
    public String toString() {
        return all.toString();
    }
}
