package sluice.records.internal.model;

import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Checks;
import sluice.store.internal.values.Models;
import sluice.store.internal.values.Same;

/**
 * Takes rows apart into their fields, and makes new ones of them. A nested value counts as one field, since half of a
 * price or a period may mean nothing beside another's half; but see {@link RowLists}. Any thread.
 */
public final class Shape<V> {
    private static final Set<Class<?>> MOMENTS =
            Set.of(Instant.class, OffsetDateTime.class, ZonedDateTime.class, LocalDateTime.class, Date.class);
    private static final Pattern STAMP = Pattern.compile(
            "(?i)(last|date)?_?(created|updated|modified)_?(at|on|by|date|time)?|_?(lock|row)?_?(version|rev|revision|etag)");

    private interface Getter {
        @Nullable
        Object of(Object row) throws ReflectiveOperationException;
    }

    private record Part(String name, Class<?> type, AccessibleObject member, Getter getter) {}

    private final Class<V> type;
    private final List<Part> parts;
    private final Constructor<V> constructor;

    public Shape(Class<V> type) {
        Models.propertiesIn(type).ifPresent(advice -> {
            throw new IllegalArgumentException(advice);
        });
        this.type = type;
        this.parts = type.isRecord() ? componentsOf(type) : fieldsOf(type);
        try {
            this.constructor =
                    type.getDeclaredConstructor(parts.stream().map(Part::type).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException missing) {
            throw new IllegalArgumentException(
                    type.getName() + " has no constructor that takes its fields in their order. Make it a record.",
                    missing);
        }
        Checks.that(!parts.isEmpty(), type.getName() + " has no fields. Make it a record.");
        Checks.that(
                constructor.trySetAccessible() && parts.stream().allMatch(part -> part.member.trySetAccessible()),
                "Records cannot read the fields of " + type.getName() + ". Add \"opens " + type.getPackageName()
                        + " to sluice.json;\" to its module-info.java.");
    }

    private static List<Part> componentsOf(Class<?> record) {
        return Stream.of(record.getRecordComponents())
                .map(RecordComponent::getAccessor)
                .map(method -> new Part(method.getName(), method.getReturnType(), method, row -> method.invoke(row)))
                .toList();
    }

    private static List<Part> fieldsOf(@Nullable Class<?> type) {
        if (type == null) {
            return List.of();
        }
        List<Part> parts = new ArrayList<>(fieldsOf(type.getSuperclass()));
        for (Field field : type.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
                Checks.that(
                        Modifier.isFinal(field.getModifiers()),
                        "Rows must be immutable, but " + type.getName() + "." + field.getName()
                                + " is not final. Make the class a record.");
                parts.add(new Part(field.getName(), field.getType(), field, field::get));
            }
        }
        return parts;
    }

    public @Nullable Object get(V row, int field) {
        try {
            return parts.get(field).getter.of(row);
        } catch (ReflectiveOperationException failure) {
            throw unwrapped(failure);
        }
    }

    public boolean isPrimitive(int field) {
        return parts.get(field).type.isPrimitive();
    }

    /** Returns the fields of a class, or of its primitive type. */
    public BitSet holding(Class<?> boxed) {
        BitSet found = new BitSet();
        for (int field = 0; field < parts.size(); field++) {
            found.set(field, MethodType.methodType(parts.get(field).type).wrap().returnType() == boxed);
        }
        return found;
    }

    /** Returns the fields that a server may set with each write, going by their types and names. */
    public BitSet stamps() {
        BitSet found = new BitSet();
        for (int field = 0; field < parts.size(); field++) {
            Part part = parts.get(field);
            found.set(
                    field,
                    MOMENTS.contains(part.type) || STAMP.matcher(part.name).matches());
        }
        return found;
    }

    /** Returns a text that changes when a field is added, at any depth of records. */
    public String outline() {
        return type.isRecord()
                ? outlineOf(type, new HashSet<>())
                : parts.stream().map(Part::name).collect(Collectors.joining(",", "(", ")"));
    }

    private static String outlineOf(Type type, Set<Class<?>> met) {
        if (type instanceof ParameterizedType generic) {
            return Stream.concat(Stream.of(generic.getRawType()), Stream.of(generic.getActualTypeArguments()))
                    .map(inner -> outlineOf(inner, met))
                    .collect(Collectors.joining());
        }
        return type instanceof Class<?> record && record.isRecord() && met.add(record)
                ? Stream.of(record.getRecordComponents())
                        .map(part -> part.getName() + outlineOf(part.getGenericType(), met))
                        .sorted()
                        .collect(Collectors.joining(",", "(", ")"))
                : "";
    }

    /** Returns the fields whose values match. */
    public BitSet where(V row, Predicate<@Nullable Object> wanted) {
        BitSet found = new BitSet();
        for (int field = 0; field < parts.size(); field++) {
            found.set(field, wanted.test(get(row, field)));
        }
        return found;
    }

    /** Returns the fields that hold something: not null, empty, 0 or false. */
    public BitSet filledIn(V row) {
        return where(row, value -> !isBlank(value));
    }

    private static boolean isBlank(@Nullable Object value) {
        return value == null
                || value.equals(false)
                || value.equals("")
                || value.equals(Optional.empty())
                || (value instanceof Number number && number.doubleValue() == 0)
                || (value instanceof Collection<?> many && many.isEmpty());
    }

    public BitSet differing(V one, V other) {
        BitSet found = new BitSet();
        for (int field = 0; one != other && field < parts.size(); field++) {
            found.set(field, !isSame(get(one, field), get(other, field)));
        }
        return found;
    }

    /** A server gives an amount back in its own scale. */
    private static boolean isSame(@Nullable Object one, @Nullable Object other) {
        return (one instanceof BigDecimal number && other instanceof BigDecimal another)
                ? number.compareTo(another) == 0
                : (one != null && one.getClass().isArray()) ? Objects.deepEquals(one, other) : Same.as(one, other);
    }

    /** Returns whether a server may have stored one value as the other. */
    public static boolean isLike(@Nullable Object mine, @Nullable Object theirs) {
        return (mine instanceof String text && theirs instanceof String stored)
                ? text.strip().equalsIgnoreCase(stored.strip())
                : isSame(mine, theirs);
    }

    /** Returns a field of three rows as lists that can be merged, if they are. */
    public Optional<RowLists> listsIn(int field, V base, V mine, V theirs) {
        return RowLists.of(get(base, field), get(mine, field), get(theirs, field));
    }

    public boolean areAlike(@Nullable V one, @Nullable V other) {
        return (one == null || other == null)
                ? one == other
                : differing(one, other).isEmpty();
    }

    /** Returns a row with some fields of another, or nothing if its constructor refuses them together. */
    public Optional<V> with(V row, BitSet fields, V source) {
        return fields.isEmpty() ? Optional.of(row) : made(field -> get(fields.get(field) ? source : row, field));
    }

    /** Likewise, with one value. */
    public Optional<V> with(V row, int changed, Object value) {
        return made(field -> field == changed ? value : get(row, field));
    }

    private Optional<V> made(IntFunction<@Nullable Object> valueOf) {
        @Nullable Object[] values = new Object[parts.size()];
        Arrays.setAll(values, valueOf);
        V row;
        try {
            row = constructor.newInstance(values);
        } catch (InvocationTargetException refused) {
            return Optional.empty();
        } catch (ReflectiveOperationException failure) {
            throw unwrapped(failure);
        }
        for (int field = 0; !type.isRecord() && field < values.length; field++) {
            Checks.that(
                    isSame(values[field], get(row, field)),
                    "The constructor of " + type.getName() + " does not take its fields in their order");
        }
        return Optional.of(row);
    }

    public boolean has(String name) {
        return parts.stream().anyMatch(part -> part.name.equals(name));
    }

    public Set<String> namesOf(BitSet fields) {
        Set<String> names = new LinkedHashSet<>();
        fields.stream().forEach(field -> names.add(parts.get(field).name));
        return Collections.unmodifiableSet(names);
    }

    public Map<String, @Nullable Object> valuesOf(V row, BitSet fields) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        fields.stream().forEach(field -> values.put(parts.get(field).name, get(row, field)));
        return values;
    }

    private RuntimeException unwrapped(ReflectiveOperationException failure) {
        return failure.getCause() instanceof RuntimeException own
                ? own
                : new IllegalStateException("Cannot use the fields of " + type.getName(), failure);
    }
}
