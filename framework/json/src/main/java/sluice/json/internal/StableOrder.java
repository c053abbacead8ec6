package sluice.json.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** {@code Map.of} and {@code Set.of} iterate differently in each launch, yet a repeated request must not change. */
public final class StableOrder {
    private static final Class<?> SHUFFLED_MAP = Map.of(1, 1, 2, 2).getClass();
    private static final Set<Class<?>> SHUFFLED_SETS =
            Set.of(Set.of(1, 2).getClass(), Set.of(1, 2, 3).getClass());
    private static final Comparator<Object> BY_TEXT = Comparator.comparing(String::valueOf);

    private StableOrder() {}

    /** Returns the map, or a sorted copy if it has no order of its own. */
    public static <K, V> Map<K, V> of(Map<K, V> map) {
        if (map.getClass() != SHUFFLED_MAP) {
            return map;
        }
        Map<K, V> sorted = new LinkedHashMap<>();
        map.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(BY_TEXT))
                .forEach(entry -> sorted.put(entry.getKey(), entry.getValue()));
        return sorted;
    }

    /** Returns the collection, or a sorted copy if it is a set with no order of its own. */
    public static <T> Collection<T> of(Collection<T> many) {
        return SHUFFLED_SETS.contains(many.getClass())
                ? many.stream().sorted(BY_TEXT).collect(Collectors.toCollection(LinkedHashSet::new))
                : many;
    }
}
