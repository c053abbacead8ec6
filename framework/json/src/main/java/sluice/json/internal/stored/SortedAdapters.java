package sluice.json.internal.stored;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonToken;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.JsonText;
import sluice.json.internal.Notices;
import sluice.json.internal.mapping.BuiltInAdapter;
import sluice.json.internal.mapping.Mapping;
import sluice.json.internal.reader.CutTextReader;

/**
 * Reads sorted sets and maps. A comparator has no JSON, so each gets that of its counterpart in an initial value, which
 * {@link AddedFields} names in a mark around the stored items.
 */
@SuppressWarnings(
        "unchecked") // Each adapter is chosen by its type, and a comparator is used on its counterpart's items.
final class SortedAdapters implements TypeAdapterFactory {
    static final String ORDER = "$order";
    static final String ITEMS = "$items";
    static final String MARKED = "{\"" + ORDER + "\":";

    private final Gson application;
    private final CopyOnWriteArrayList<Comparator<?>> comparators;
    private final boolean verbatim;

    /** @param verbatim whether the value is only to be written again, and needs no more than the order of its items */
    SortedAdapters(Gson application, CopyOnWriteArrayList<Comparator<?>> comparators, boolean verbatim) {
        this.application = application;
        this.comparators = comparators;
        this.verbatim = verbatim;
    }

    boolean covers(TypeToken<?> type) {
        Class<?> raw = type.getRawType();
        return (SortedSet.class.isAssignableFrom(raw) || SortedMap.class.isAssignableFrom(raw))
                && raw.getName().startsWith("java.")
                && type.getType() instanceof ParameterizedType
                && Mapping.of(application, type) == Mapping.BUILT_IN;
    }

    /** Returns the JSON of a sorted collection, marked if it has a comparator. */
    JsonElement marked(@Nullable Object sorted, JsonElement items) {
        Comparator<?> order = sorted instanceof SortedSet<?> set
                ? set.comparator()
                : sorted instanceof SortedMap<?, ?> map ? map.comparator() : null;
        if (order == null) {
            return items;
        }
        comparators.addIfAbsent(order);
        JsonObject mark = new JsonObject();
        mark.addProperty(ORDER, comparators.indexOf(order));
        mark.add(ITEMS, items);
        return mark;
    }

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        if (!covers(type)) {
            return null;
        }
        Class<?> raw = type.getRawType();
        Type[] arguments = ((ParameterizedType) type.getType()).getActualTypeArguments();
        TypeAdapter<T> plain = gson.getDelegateAdapter(this, type);
        TypeAdapter<?> inOrder = gson.getAdapter(TypeToken.getParameterized(
                SortedMap.class.isAssignableFrom(raw) ? LinkedHashMap.class : List.class, arguments));
        return new BuiltInAdapter<T>(plain, in -> {
            if (in.peek() == JsonToken.NULL) {
                return plain.read(in);
            }
            String text = JsonText.next(in);
            Comparator<?> given = null;
            if (text.startsWith(MARKED)) {
                Map<String, String> mark = JsonText.members(CutTextReader.of(text, in));
                given = mark.containsKey(ITEMS) ? comparators.get(Integer.parseInt(mark.get(ORDER))) : null;
                text = mark.getOrDefault(ITEMS, text);
            }
            return (T)
                    sorted(raw, requireNonNull(inOrder.read(CutTextReader.of(text, in))), (Comparator<Object>) given);
        });
    }

    private Object sorted(Class<?> type, Object items, @Nullable Comparator<Object> given) {
        List<Object> keys = new ArrayList<>(items instanceof Map<?, ?> map ? map.keySet() : (Collection<?>) items);
        // The value may have had another comparator than the initial one.
        Comparator<Object> order = given != null && rises(keys, given) ? given : null;
        if (order == null && !rises(keys, (one, other) -> ((Comparable<Object>) one).compareTo(other))) {
            if (verbatim) {
                order = asListed(keys);
            } else {
                order = given != null && keepsApart(keys, given) ? given : null;
                Notices.give(notices -> notices.reordered.add(type.getSimpleName()));
            }
        }
        if (items instanceof Map<?, ?> map) {
            Map<Object, Object> sorted = ConcurrentNavigableMap.class.isAssignableFrom(type)
                    ? new ConcurrentSkipListMap<>(order)
                    : new TreeMap<>(order);
            sorted.putAll(map);
            return sorted;
        }
        Collection<Object> sorted =
                type == ConcurrentSkipListSet.class ? new ConcurrentSkipListSet<>(order) : new TreeSet<>(order);
        sorted.addAll(keys);
        return sorted;
    }

    private static boolean rises(List<Object> keys, Comparator<Object> order) {
        try {
            return IntStream.range(1, keys.size()).allMatch(i -> order.compare(keys.get(i - 1), keys.get(i)) < 0);
        } catch (RuntimeException incomparable) {
            return false;
        }
    }

    private static boolean keepsApart(List<Object> keys, Comparator<Object> order) {
        return rises(keys.stream().sorted(order).toList(), order);
    }

    private static Comparator<Object> asListed(List<Object> keys) {
        Map<Object, Integer> places = new LinkedHashMap<>();
        keys.forEach(key -> places.putIfAbsent(key, places.size()));
        return Comparator.comparingInt((Object key) -> places.getOrDefault(key, places.size()))
                .thenComparing(String::valueOf);
    }
}
