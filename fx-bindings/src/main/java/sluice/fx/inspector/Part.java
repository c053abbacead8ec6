package sluice.fx.inspector;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.store.internal.Presentable;
import sluice.store.internal.values.Same;

/**
 * One row of the state tree: a value, and what it was before the action. Nothing below it is looked at until asked.
 *
 * @param before the earlier value, or {@link #ABSENT}
 * @param after the value, or {@link #ABSENT} if it was removed
 * @param raw whether Sluice's own values show as they are
 */
record Part(String name, @Nullable Object before, @Nullable Object after, boolean raw) {
    static final Object ABSENT = new Object();

    private static final int PAGE = 100;

    /** A stretch of a long list, so that no row ever has more than a hundred children. */
    private record Range(int from, int to, Function<Integer, Part> element) {}

    private record Group(Supplier<List<Part>> parts, String summary) {}

    static Part group(String name, String summary, boolean changed, Supplier<List<Part>> parts) {
        Group group = new Group(parts, summary);
        return new Part(name, changed ? null : group, group, false);
    }

    private Part of(String childName, @Nullable Object was, @Nullable Object is) {
        return of(childName, was, is, raw);
    }

    static Part of(String name, @Nullable Object before, @Nullable Object after, boolean raw) {
        if (Summary.isSecret(name)) {
            return new Part(
                    name, before == ABSENT ? ABSENT : Summary.HIDDEN, after == ABSENT ? ABSENT : Summary.HIDDEN, raw);
        }
        return new Part(name, plain(before), plain(after), raw);
    }

    private static @Nullable Object plain(@Nullable Object value) {
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    /** Whole values are compared by identity, since comparing their contents could take long. */
    boolean isChanged() {
        return before != after && (isWhole(after) || !Same.as(before, after));
    }

    private static boolean isWhole(@Nullable Object value) {
        return value instanceof Record
                || value instanceof Presentable
                || value instanceof Entities
                || value instanceof Collection
                || value instanceof Map;
    }

    boolean isLeaf() {
        return !isWhole(after);
    }

    String text() {
        if (before == ABSENT || after == ABSENT) {
            return name + ": " + (after == ABSENT ? "removed, was " + summary(before) : "added " + summary(after));
        }
        if (after instanceof Range || after instanceof Group) {
            return name + (after instanceof Group group ? ": " + group.summary : "");
        }
        return name + ": " + (isChanged() && isLeaf() ? summary(before) + " → " : "") + summary(after);
    }

    private String summary(@Nullable Object value) {
        return !raw && value instanceof Presentable own ? Summary.ofFacts(own) : Summary.of(value);
    }

    List<Part> children() {
        if (after instanceof Range range) {
            return page(range);
        }
        if (after instanceof Group group) {
            return group.parts.get();
        }
        if (after instanceof Presentable own && !(raw && after instanceof Record)) {
            Map<String, ?> old = (before instanceof Presentable earlier ? earlier : own).facts();
            return Summary.factsOf(own).entrySet().stream()
                    .map(fact -> of(fact.getKey(), old.get(fact.getKey()), fact.getValue()))
                    .toList();
        }
        if (after instanceof Entities<?, ?> entities) {
            return entities(entities);
        }
        if (after instanceof Map<?, ?> map) {
            List<? extends Map.Entry<?, ?>> entries = new ArrayList<>(map.entrySet());
            Map<?, ?> old = before instanceof Map<?, ?> earlier ? new HashMap<>(earlier) : map;
            return page(new Range(0, entries.size(), i -> {
                Object key = entries.get(i).getKey();
                return of(
                        Summary.of(key),
                        old.containsKey(key) ? old.get(key) : ABSENT,
                        entries.get(i).getValue());
            }));
        }
        if (after instanceof Collection<?> collection) {
            List<?> list = collection instanceof List<?> same && same instanceof RandomAccess
                    ? same
                    : new ArrayList<>(collection);
            List<?> old = before instanceof List<?> earlier ? earlier : list;
            return page(new Range(
                    0, list.size(), i -> of("[" + i + "]", i < old.size() ? old.get(i) : ABSENT, list.get(i))));
        }
        if (after instanceof Record record) {
            Map<String, @Nullable Object> now = Summary.fields(record);
            Map<String, @Nullable Object> old =
                    before instanceof Record earlier && earlier.getClass() == record.getClass()
                            ? Summary.fields(earlier)
                            : now;
            return now.keySet().stream()
                    .map(field -> of(field, old.get(field), now.get(field)))
                    .toList();
        }
        return List.of();
    }

    @SuppressWarnings("unchecked") // Comparing needs nothing but equals.
    private <K, V> List<Part> entities(Entities<K, V> now) {
        Entities<K, V> old = before instanceof Entities<?, ?> earlier ? (Entities<K, V>) earlier : now;
        List<Part> parts = new ArrayList<>();
        List<Entities.Change<K, V>> changes = now.changesFrom(old);
        if (!changes.isEmpty()) {
            List<Part> shown = page(new Range(0, changes.size(), i -> {
                Entities.Change<K, V> change = changes.get(i);
                String moved = change.moved() ? " (moved from " + change.from() + " to " + change.to() + ")" : "";
                return of(
                        Summary.of(change.key()) + moved,
                        requireNonNullElse(change.before(), ABSENT),
                        requireNonNullElse(change.after(), ABSENT));
            }));
            parts.add(group("changed", changes.size() + " of " + now.size(), true, () -> shown));
        }
        parts.addAll(page(new Range(0, now.size(), i -> {
            K key = now.keyAt(i);
            return of(Summary.of(key), old.get(key).map(Object.class::cast).orElse(ABSENT), now.at(i));
        })));
        return parts;
    }

    private static List<Part> page(Range range) {
        int step = 1;
        while (range.to - range.from > (long) step * PAGE) {
            step *= PAGE;
        }
        List<Part> parts = new ArrayList<>();
        for (int from = range.from; from < range.to; from += step) {
            Range inner = new Range(from, Math.min(from + step, range.to), range.element);
            parts.add(
                    step == 1
                            ? range.element.apply(from)
                            : new Part("[" + from + " … " + (inner.to - 1) + "]", inner, inner, false));
        }
        return parts;
    }
}
