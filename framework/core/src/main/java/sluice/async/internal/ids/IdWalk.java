package sluice.async.internal.ids;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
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
        return inside(value, this::record);
    }

    private Object record(Object value) {
        Object result = visitor.any(value);
        for (IdKind kind : kinds) {
            for (IdKind.Place place : kind.places()) {
                Object part = place.type().isInstance(result) ? place.get().apply(result) : null;
                if (part != null) {
                    Object changed = place.holdsIds() ? inside(part, id -> visitor.id(kind, id)) : over(part);
                    result = changed == part ? result : place.with().apply(result, changed);
                }
            }
        }
        return result;
    }

    private static Object inside(Object value, UnaryOperator<Object> leaf) {
        if (value instanceof Entities<?, ?> entities) {
            return entities((Entities<Object, Object>) entities, leaf);
        }
        if (value instanceof Optional<?> optional && optional.isPresent()) {
            Object changed = inside(optional.get(), leaf);
            return changed == optional.get() ? value : Optional.of(changed);
        }
        if (value instanceof List || value instanceof Set) {
            List<@Nullable Object> changed = elements((Collection<?>) value, leaf);
            return changed == null
                    ? value
                    : value instanceof Set
                            ? Collections.unmodifiableSet(new LinkedHashSet<>(changed))
                            : Collections.unmodifiableList(changed);
        }
        if (value instanceof Map<?, ?> map) {
            return map(map, leaf);
        }
        if (value instanceof ItemHolder<?> holder) {
            AtomicBoolean differs = new AtomicBoolean();
            Object changed = ((ItemHolder<Object>) holder).edit(items -> {
                List<Object> now = (List<Object>) inside(items, leaf);
                differs.compareAndSet(false, now != items);
                return now;
            });
            return differs.get() ? changed : value;
        }
        return leaf.apply(value);
    }

    /** Returns null if none changes. */
    private static @Nullable List<@Nullable Object> elements(Collection<?> all, UnaryOperator<Object> leaf) {
        List<@Nullable Object> changed = null;
        int index = 0;
        for (Object element : all) {
            Object now = element == null ? null : inside(element, leaf);
            if (now != element) {
                changed = changed == null ? new ArrayList<>(all) : changed;
                changed.set(index, now);
            }
            index++;
        }
        return changed;
    }

    private static Object map(Map<?, ?> map, UnaryOperator<Object> leaf) {
        List<@Nullable Object> values = elements(map.values(), leaf);
        if (values == null) {
            return map;
        }
        Map<@Nullable Object, @Nullable Object> changed = new LinkedHashMap<>();
        Iterator<@Nullable Object> each = values.iterator();
        map.keySet().forEach(key -> changed.put(key, each.next()));
        return Collections.unmodifiableMap(changed);
    }

    private static Object entities(Entities<Object, Object> all, UnaryOperator<Object> leaf) {
        Entities<Object, Object> result = all;
        for (Object entity : all) {
            Object now = inside(entity, leaf);
            if (now != entity) {
                Object key = all.keyOf(entity);
                Object newKey = all.keyOf(now);
                if (newKey.equals(key)) {
                    result = result.put(now);
                } else {
                    result = (result.containsKey(newKey)
                                    ? result
                                    : result.put(now).move(newKey, result.indexOf(key)))
                            .remove(key);
                }
            }
        }
        return result;
    }
}
