package sluice.records.internal.model;

import java.lang.reflect.RecordComponent;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.KeyOrder;

/** Merges two changes of a list of records that have an {@code id}, such as the lines of an order. Any thread. */
public final class RowLists {
    /** @param id the place of that component */
    private record Kind(Shape<Object> shape, int id) {}

    private static final ClassValue<Optional<Kind>> KINDS = new ClassValue<>() {
        @Override
        @SuppressWarnings("unchecked") // It is given rows of that class.
        protected Optional<Kind> computeValue(Class<?> type) {
            int id = type.isRecord()
                    ? Stream.of(type.getRecordComponents())
                            .map(RecordComponent::getName)
                            .toList()
                            .indexOf("id")
                    : -1;
            try {
                return id < 0 ? Optional.empty() : Optional.of(new Kind(new Shape<>((Class<Object>) type), id));
            } catch (IllegalArgumentException inAClosedPackage) {
                return Optional.empty();
            }
        }
    };

    private final Shape<Object> shape;
    private final int id;
    private final Map<Object, Object> base = new LinkedHashMap<>();
    private final Map<Object, Object> mine = new LinkedHashMap<>();
    private final Map<Object, Object> theirs = new LinkedHashMap<>();

    private RowLists(Kind kind) {
        this.shape = kind.shape;
        this.id = kind.id;
    }

    /** Returns nothing unless all three are such lists. */
    public static Optional<RowLists> of(@Nullable Object base, @Nullable Object mine, @Nullable Object theirs) {
        if (!(base instanceof List<?> old && mine instanceof List<?> own && theirs instanceof List<?> other)) {
            return Optional.empty();
        }
        List<Class<?>> types = Stream.of(old, own, other)
                .flatMap(List::stream)
                .<Class<?>>map(row -> row == null ? Void.class : row.getClass())
                .distinct()
                .toList();
        return (types.size() == 1 ? KINDS.get(types.get(0)) : Optional.<Kind>empty())
                .map(RowLists::new)
                .filter(it -> it.fill(it.base, old) && it.fill(it.mine, own) && it.fill(it.theirs, other));
    }

    private boolean fill(Map<Object, Object> byId, List<?> rows) {
        rows.forEach(row -> byId.put(shape.get(row, id), row));
        return byId.size() == rows.size() && !byId.containsKey(null);
    }

    /** Returns the list with both changes, unless they clash. */
    public Optional<Object> merged() {
        boolean clash = changedByBoth().anyMatch(key -> !shape.areAlike(mine.get(key), theirs.get(key)))
                || KeyOrder.clash(keysOf(base), keysOf(mine), keysOf(theirs))
                || addedBy(mine, theirs)
                        .anyMatch(own -> addedBy(theirs, mine).anyMatch(other -> mayBeStoredAs(own, other)));
        return clash
                ? Optional.empty()
                : Optional.of(KeyOrder.merged(keysOf(base), keysOf(mine), keysOf(theirs)).stream()
                        .map(key -> isChanged(key, mine) ? mine.get(key) : theirs.get(key))
                        .filter(Objects::nonNull)
                        .toList());
    }

    /** Returns whether they merge, and are about different rows. */
    public boolean areApart() {
        return changedByBoth().findAny().isEmpty() && merged().isPresent();
    }

    private Stream<Object> changedByBoth() {
        return Stream.concat(base.keySet().stream(), mine.keySet().stream())
                .filter(key -> isChanged(key, mine) && isChanged(key, theirs));
    }

    private boolean isChanged(Object key, Map<Object, Object> side) {
        return !shape.areAlike(base.get(key), side.get(key));
    }

    private Stream<Object> addedBy(Map<Object, Object> side, Map<Object, Object> other) {
        return side.keySet().stream()
                .filter(key -> !base.containsKey(key) && !other.containsKey(key))
                .map(side::get);
    }

    /**
     * After a lost reply, a row of theirs may be mine under the server's id. Texts tell best, since numbers may be
     * computed.
     */
    private boolean mayBeStoredAs(Object own, Object other) {
        BitSet filled = shape.filledIn(own);
        filled.clear(id);
        BitSet texts = shape.holding(String.class);
        texts.and(filled);
        return (texts.isEmpty() ? filled : texts)
                .stream().allMatch(field -> Shape.isLike(shape.get(own, field), shape.get(other, field)));
    }

    private static List<Object> keysOf(Map<Object, Object> rows) {
        return List.copyOf(rows.keySet());
    }
}
