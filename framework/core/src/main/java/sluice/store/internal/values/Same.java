package sluice.store.internal.values;

import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The one test of whether a value has changed. It is {@code equals}, but for classes whose own {@code equals} may pass
 * over fields, as that of a JPA entity does: those must agree field by field as well. Any thread.
 */
public final class Same {
    /** Through its relations one entity may reach a whole database. Beyond so many, it counts as changed. */
    private static final int MOST_RELATED = 500;

    /** So much is not compared. Taking it for changed costs a notification, and an overflow would cost the action. */
    private static final int DEEPEST = 400;

    private @Nullable IdentityHashMap<Object, Object> met;

    private Same() {}

    public static boolean as(@Nullable Object one, @Nullable Object other) {
        return one == other
                || (one != null
                        && other != null
                        && one.equals(other)
                        && (Anatomy.of(one.getClass()).isExact || agreeSafely(one, other)));
    }

    public static boolean all(@Nullable Object[] these, @Nullable Object[] those) {
        boolean same = these.length == those.length;
        for (int at = 0; same && at < these.length; at++) {
            same = as(these[at], those[at]);
        }
        return same;
    }

    private static boolean agreeSafely(Object one, Object other) {
        try {
            return new Same().agree(one, other, 0);
        } catch (RuntimeException unreadable) {
            return false; // As a lazy collection is, outside its session.
        }
    }

    /** For two values that are known to be equal. */
    private boolean agree(@Nullable Object one, @Nullable Object other, int depth) {
        if (one == other || one == null || other == null) {
            return one == other;
        }
        Anatomy anatomy = Anatomy.of(one.getClass());
        if (anatomy.isExact) {
            return true;
        }
        if (depth > DEEPEST) {
            return false;
        }
        if (anatomy.isContainer) {
            return contentsAgree(one, other, depth + 1);
        }
        if (!anatomy.isReadable || one.getClass() != other.getClass()) {
            return false;
        }
        if (anatomy.equalsSeesAll) {
            return partsAgree(anatomy, one, other, depth);
        }
        if (met != null) { // Entities refer to each other in circles.
            return met.put(one, other) == other
                    || (met.size() <= MOST_RELATED && partsAgree(anatomy, one, other, depth));
        }
        met = new IdentityHashMap<>(2);
        met.put(one, other);
        boolean same = partsAgree(anatomy, one, other, depth);
        met = null;
        return same;
    }

    private boolean partsAgree(Anatomy anatomy, Object one, Object other, int depth) {
        for (int field = 0; field < anatomy.size(); field++) {
            Object mine = anatomy.read(field, one);
            Object theirs = anatomy.read(field, other);
            if (!(anatomy.equalsSeesAll ? agree(mine, theirs, depth + 1) : fieldsAgree(mine, theirs, depth + 1))) {
                return false;
            }
        }
        return true;
    }

    private boolean fieldsAgree(@Nullable Object mine, @Nullable Object theirs, int depth) {
        if (mine instanceof Object[] these && theirs instanceof Object[] those) {
            boolean same = these.length == those.length;
            for (int at = 0; same && at < these.length; at++) {
                same = fieldsAgree(these[at], those[at], depth + 1);
            }
            return same;
        }
        return Objects.deepEquals(mine, theirs) && agree(mine, theirs, depth);
    }

    private boolean contentsAgree(Object one, Object other, int depth) {
        if (one instanceof Optional<?> mine && other instanceof Optional<?> theirs) {
            return agree(mine.orElse(null), theirs.orElse(null), depth);
        }
        if (one instanceof Map.Entry<?, ?> mine && other instanceof Map.Entry<?, ?> theirs) {
            return agree(mine.getKey(), theirs.getKey(), depth) && agree(mine.getValue(), theirs.getValue(), depth);
        }
        if (one instanceof Map<?, ?> mine && other instanceof Map<?, ?> theirs) {
            return contentsAgree(mine.keySet(), theirs.keySet(), depth)
                    && mine.entrySet().stream()
                            .allMatch(entry -> agree(entry.getValue(), theirs.get(entry.getKey()), depth));
        }
        if (one instanceof Set<?> mine && other instanceof Set<?> theirs) {
            return membersAgree(mine, theirs, depth);
        }
        if (one instanceof Collection<?> mine && other instanceof Collection<?> theirs) {
            Iterator<?> those = theirs.iterator();
            for (Object element : mine) {
                if (!those.hasNext() || !agree(element, those.next(), depth)) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean membersAgree(Set<?> mine, Set<?> theirs, int depth) {
        if (mine.stream().allMatch(member -> member == null || Anatomy.of(member.getClass()).isExact)) {
            return true;
        }
        Map<Object, Object> twins = new HashMap<>();
        theirs.forEach(member -> twins.put(member, member));
        return mine.stream().allMatch(member -> agree(member, twins.get(member), depth));
    }
}
