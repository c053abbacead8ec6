package sluice.fx.inspector;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.run.Definition;
import sluice.collection.Entities;
import sluice.query.Pages;
import sluice.store.internal.Presentable;

/** A value on one line, at a cost that does not depend on its size. */
final class Summary {
    private static final int LONGEST = 120;

    private static final Pattern SECRET =
            Pattern.compile("password|secret|token|authorization|cookie", Pattern.CASE_INSENSITIVE);

    static final String HIDDEN = "***";

    private Summary() {}

    /** Whether what has this name, be it a slice, an action, a field or a key, is not shown. */
    static boolean isSecret(String name) {
        return SECRET.matcher(name).find();
    }

    static String of(@Nullable Object value) {
        return shortened(describe(value, 2));
    }

    static String ofFacts(Presentable value) {
        Map<String, ?> facts = factsOf(value);
        return facts.isEmpty()
                ? "untouched"
                : shortened(facts.entrySet().stream().map(Summary::describe).collect(Collectors.joining(", ")));
    }

    private static String describe(Map.Entry<String, ?> fact) {
        if (fact.getValue() instanceof Enum<?> status) {
            return status.name().toLowerCase(Locale.ROOT);
        }
        return fact.getKey() + " "
                + (fact.getValue() instanceof Entities<?, ?> keys ? keys.size() : describe(fact.getValue(), 2));
    }

    /** Returns those that have something to say. */
    static Map<String, ?> factsOf(Presentable value) {
        Map<String, ?> facts = new LinkedHashMap<>(value.facts());
        facts.values()
                .removeIf(fact -> fact.equals(Optional.empty())
                        || (fact instanceof Map<?, ?> map && map.isEmpty())
                        || (fact instanceof Iterable<?> all && !all.iterator().hasNext()));
        return facts;
    }

    private static String shortened(String whole) {
        String text = whole.replace('\n', ' ');
        return text.length() > LONGEST ? text.substring(0, LONGEST) + "…" : text;
    }

    private static String describe(@Nullable Object value, int depth) {
        if (value instanceof Optional<?> optional) {
            return describe(optional.orElse(null), depth);
        }
        if (value instanceof Entities<?, ?> entities) {
            return count(entities.size(), "entity", "entities");
        }
        if (value instanceof Pages<?> pages) {
            return count(
                            pages.pages().stream()
                                    .mapToInt(page -> page.items().size())
                                    .sum(),
                            "item",
                            "items") + " on " + count(pages.pages().size(), "page", "pages");
        }
        if (value instanceof Throwable error) {
            return requireNonNullElse(error.getMessage(), error.toString());
        }

        if (value instanceof Collection<?> collection) {
            return count(collection.size(), "item", "items");
        }
        if (value instanceof Map<?, ?> map) {
            return count(map.size(), "entry", "entries");
        }
        if (value instanceof Record record) {
            return record.getClass().getSimpleName()
                    + (depth <= 1
                            ? ""
                            : fields(record).entrySet().stream()
                                    .map(field -> field.getKey() + "=" + describe(field.getValue(), depth - 1))
                                    .collect(Collectors.joining(", ", "(", ")")));
        }
        if (value instanceof String text) {
            return "\"" + text.substring(0, Math.min(text.length(), LONGEST)) + "\"";
        }
        return value == null ? "none" : value.toString();
    }

    static String count(int size, String one, String many) {
        return String.format(Locale.ROOT, "%,d %s", size, size == 1 ? one : many);
    }

    static Map<String, @Nullable Object> fields(Record record) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (RecordComponent component : record.getClass().getRecordComponents()) {
            Method accessor = component.getAccessor();
            if (!accessor.trySetAccessible()) {
                return Map.of("hidden", "open " + record.getClass().getPackageName() + " to sluice.fx");
            }
            try {
                boolean hidden = isSecret(component.getName())
                        || (component.getName().matches("argument|result") && Definition.hidesArgument(record));
                fields.put(component.getName(), hidden ? HIDDEN : accessor.invoke(record));
            } catch (ReflectiveOperationException failure) {
                fields.put(component.getName(), requireNonNullElse(failure.getCause(), failure));
            }
        }
        return fields;
    }
}
