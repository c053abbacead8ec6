package sluice.form.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Merges what two people have made of one list of keys. Any thread. */
public final class KeyOrder {
    private KeyOrder() {}

    /** Returns the keys of both. Those in both stand as they have them, unless I have moved some. */
    public static <K> List<K> merged(List<K> base, List<K> mine, List<K> theirs) {
        return areInOrder(base, mine) ? filledIn(theirs, mine) : filledIn(mine, theirs);
    }

    /** Returns whether both have moved keys, and not alike. */
    public static <K> boolean clash(List<K> base, List<K> mine, List<K> theirs) {
        return !areInOrder(base, mine) && !areInOrder(base, theirs) && !areInOrder(mine, theirs);
    }

    /** Returns whether the keys that two lists share are in the same order. */
    public static <K> boolean areInOrder(List<K> one, List<K> other) {
        return one.equals(other) || shared(one, other).equals(shared(other, one));
    }

    private static <K> List<K> shared(List<K> keys, List<K> others) {
        return keys.stream().filter(Set.copyOf(others)::contains).toList();
    }

    /** A key that the first list lacks comes before the one that follows it in the second. */
    private static <K> List<K> filledIn(List<K> leading, List<K> other) {
        Set<K> known = Set.copyOf(leading);
        Map<K, List<K>> before = new HashMap<>();
        List<K> last = new ArrayList<>();
        for (K key : other) {
            if (!known.contains(key)) {
                last.add(key);
            } else if (!last.isEmpty()) {
                before.put(key, List.copyOf(last));
                last.clear();
            }
        }
        List<K> all = new ArrayList<>();
        for (K key : leading) {
            all.addAll(before.getOrDefault(key, List.of()));
            all.add(key);
        }
        all.addAll(last);
        return all;
    }
}
