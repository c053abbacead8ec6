package sluice.async.internal.ids;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.internal.ItemHolder;

/** Replaces the ids inside a value. What holds none that changes stays the same instance. Any thread. */
@SuppressWarnings("unchecked") // Each container gets back what it held, of the same classes.
final class IdWalk {
    /** Decides what becomes of ids. */
    interface Visitor {
        /** Returns what stands for an id. */
        Object id(IdKind kind, Object id);

        /** Sees each value that is no container. */
        default Object any(Object value) {
            return value;
        }
    }

    private interface Leaf {
        Object apply(Object value, @Nullable Object earlier);
    }

    private final List<IdKind> kinds;
    private final Visitor visitor;

    IdWalk(List<IdKind> kinds, Visitor visitor) {
        this.kinds = kinds;
        this.visitor = visitor;
    }

    /** Returns a visitor of the values that are no containers, which leaves the ids inside them alone. */
    static Visitor ofValues(UnaryOperator<Object> change) {
        return new Visitor() {
            @Override
            public Object id(IdKind kind, Object id) {
                return id;
            }

            @Override
            public Object any(Object value) {
                return change.apply(value);
            }
        };
    }

    Object over(Object value) {
        return over(value, null);
    }

    /** Passes over all that the value shares with an earlier one. */
    Object over(Object value, @Nullable Object earlier) {
        return inside(value, earlier, this::record);
    }

    private Object record(Object value, @Nullable Object earlier) {
        Object result = visitor.any(value);
        for (IdKind kind : kinds) {
            for (IdKind.Place place : kind.places()) {
                Object part = place.type().isInstance(result) ? place.get().apply(result) : null;
                if (part != null) {
                    Object changed = place.holdsIds()
                            ? inside(part, null, (id, unused) -> visitor.id(kind, id))
                            : over(
                                    part,
                                    earlier != null && place.type().isInstance(earlier)
                                            ? place.get().apply(earlier)
                                            : null);
                    result = changed == part ? result : place.with().apply(result, changed);
                }
            }
        }
        return result;
    }

    private static Object inside(Object value, @Nullable Object earlier, Leaf leaf) {
        if (value == earlier) {
            return value;
        }
        if (value instanceof Entities<?, ?> entities) {
            return entities((Entities<Object, Object>) entities, earlier, leaf);
        }
        if (value instanceof Optional<?> optional && optional.isPresent()) {
            Object changed = inside(optional.get(), earlier instanceof Optional<?> old ? old.orElse(null) : null, leaf);
            return changed == optional.get() ? value : Optional.of(changed);
        }
        if (value instanceof List || value instanceof Set) {
            return elements((Collection<?>) value, earlier, leaf);
        }
        if (value instanceof Map<?, ?> map) {
            return map(map, earlier instanceof Map<?, ?> old ? old : null, leaf);
        }
        if (value instanceof ItemHolder<?> holder) {
            AtomicBoolean differs = new AtomicBoolean();
            Object changed = ((ItemHolder<Object>) holder).edit(items -> {
                List<Object> now = (List<Object>) inside(items, null, leaf);
                differs.compareAndSet(false, now != items);
                return now;
            });
            return differs.get() ? changed : value;
        }
        return leaf.apply(value, earlier);
    }

    private static Object elements(Collection<?> all, @Nullable Object earlier, Leaf leaf) {
        Object[] olds = earlier instanceof Collection<?> old ? old.toArray() : new Object[0];
        int shift = olds.length - all.size();
        List<@Nullable Object> changed = null;
        int index = 0;
        for (Object element : all) {
            // After an element has come or gone, the rest line up from the end.
            Object old = index + shift >= 0 && olds.length > 0 && olds[index + shift] == element
                    ? element
                    : index < olds.length ? olds[index] : null;
            Object now = element == null ? null : inside(element, old, leaf);
            if (now != element) {
                changed = changed == null ? new ArrayList<>(all) : changed;
                changed.set(index, now);
            }
            index++;
        }
        if (changed == null) {
            return all;
        }
        return all instanceof Set
                ? Collections.unmodifiableSet(new LinkedHashSet<>(changed))
                : Collections.unmodifiableList(changed);
    }

    private static Object map(Map<?, ?> map, @Nullable Map<?, ?> earlier, Leaf leaf) {
        Map<@Nullable Object, @Nullable Object> changed = null;
        for (Map.Entry<?, ?> one : map.entrySet()) {
            Object old = earlier == null || one.getKey() == null ? null : earlier.get(one.getKey());
            Object now = one.getValue() == null ? null : inside(one.getValue(), old, leaf);
            if (now != one.getValue()) {
                changed = changed == null ? new LinkedHashMap<>(map) : changed;
                changed.put(one.getKey(), now);
            }
        }
        return changed == null ? map : Collections.unmodifiableMap(changed);
    }

    private static Object entities(Entities<Object, Object> all, @Nullable Object earlier, Leaf leaf) {
        Entities<Object, Object> result = all;
        if (earlier instanceof Entities<?, ?> old) {
            for (Entities.Change<Object, Object> change : all.changesFrom((Entities<Object, Object>) old)) {
                Object entity = change.after();
                result = entity == null ? result : replaced(result, entity, inside(entity, change.before(), leaf));
            }
        } else {
            for (Object entity : all) {
                result = replaced(result, entity, inside(entity, null, leaf));
            }
        }
        return result;
    }

    private static Entities<Object, Object> replaced(Entities<Object, Object> all, Object entity, Object now) {
        if (now == entity) {
            return all;
        }
        Object key = all.keyOf(entity);
        Object newKey = all.keyOf(now);
        if (newKey.equals(key)) {
            return all.put(now);
        }
        return (all.containsKey(newKey) ? all : all.put(now).move(newKey, all.indexOf(key))).remove(key);
    }
}
