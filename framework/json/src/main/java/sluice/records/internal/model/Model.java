package sluice.records.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.async.Worker;
import sluice.async.internal.ids.IdKind;
import sluice.collection.Entities;
import sluice.query.Query;
import sluice.records.Backend;
import sluice.records.Changes;
import sluice.records.Records;
import sluice.store.internal.Checks;
import sluice.store.internal.Settings;

/** What a {@link Records} stands for. Any thread. */
public final class Model<K, V> extends Settings<Model<K, V>> {
    /** A place in which a row holds ids that a server assigns. */
    public record IdPlace<V>(IdKind kind, Link<V> link) {}

    public final String name;
    public final Class<V> type;
    public final Shape<V> shape;
    public final Backend<? super K, V> backend;
    public final Entities<K, V> noRows;
    public @Nullable ServerIds<K> ids;
    public @Nullable BiFunction<V, K, V> withId;
    public @Nullable Function<? super V, ? extends @Nullable Comparable<?>> version;
    public @Nullable Worker<Optional<String>, Changes<K, V>> changes;
    public UnaryOperator<Query<None, ?>> loading = UnaryOperator.identity();
    public List<Link<V>> links = List.of();
    public List<IdPlace<V>> idPlaces = List.of();
    public @Nullable IdKind idKind;
    public int mostSpareRows = 10_000;
    private final Function<? super V, ? extends K> key;

    public Model(String name, Class<V> type, Function<? super V, ? extends K> key, Backend<? super K, V> backend) {
        this.name = Checks.named(name);
        this.type = type;
        this.shape = new Shape<>(type);
        this.key = requireNonNull(key, "key");
        this.backend = requireNonNull(backend, "backend");
        this.noRows = Entities.keyedBy(key);
    }

    public K keyOf(V row) {
        return noRows.keyOf(row);
    }

    public @Nullable K keyOrNull(V row) {
        return key.apply(row);
    }

    public boolean isTemporary(Object id) {
        return idKind != null && idKind.isTemporary().test(id);
    }

    /** Returns the key of a row that has come from the server. */
    public K requireKey(@Nullable V row) {
        K found = row == null ? null : key.apply(row);
        if (row == null || found == null || isTemporary(found) || isAbsentNumber(row, found)) {
            throw new IllegalStateException("The server has sent a row of '" + name + "' without a key of its own"
                    + (found instanceof Number && !isTemporary(found)
                            ? ". If 0 is a real key, give that field a class such as Long"
                            : ""));
        }
        return found;
    }

    /** Returns a row that has come from the server for a key. */
    public V requireKey(V row, K asked) {
        if (!requireKey(row).equals(asked)) {
            throw new IllegalStateException(
                    "The server has sent the row " + keyOf(row) + " of '" + name + "' for the key " + asked);
        }
        return row;
    }

    /** A primitive field that the server has left out is 0. */
    private boolean isAbsentNumber(V row, K found) {
        if (!found.equals(0L) && !found.equals(0)) {
            return false;
        }
        Object one = found instanceof Long ? (Object) 1L : (Object) 1;
        return shape.where(row, found::equals).stream()
                .filter(shape::isPrimitive)
                .anyMatch(field ->
                        shape.with(row, field, one).map(key).filter(one::equals).isPresent());
    }

    /** Returns the rows of a reply, or throws unless each has a key of its own. */
    public Entities<K, V> checked(Iterable<? extends V> rows) {
        Set<K> keys = new HashSet<>();
        for (V row : rows) {
            if (!keys.add(requireKey(row))) {
                throw new IllegalStateException(
                        "The server has sent two rows of '" + name + "' with the key " + keyOf(row));
            }
        }
        return noRows.replaceAll(rows);
    }

    public Optional<Comparable<?>> versionOf(@Nullable V row) {
        return version == null || row == null ? Optional.empty() : Optional.ofNullable(version.apply(row));
    }

    /** Returns how one row's version stands to another's, or 0 if either has none. */
    @SuppressWarnings("unchecked") // Both come from one function.
    public int compareVersions(@Nullable V one, @Nullable V other) {
        return versionOf(one)
                .flatMap(mine -> versionOf(other).map(theirs -> ((Comparable<Object>) mine).compareTo(theirs)))
                .orElse(0);
    }

    /** Returns the fields in which two rows differ, but for their version. */
    public BitSet differingContent(V one, V other) {
        BitSet fields = shape.differing(one, other);
        for (int field = fields.nextSetBit(0); version != null && field >= 0; field = fields.nextSetBit(field + 1)) {
            BitSet alone = new BitSet();
            alone.set(field);
            if (shape.with(one, alone, other)
                    .filter(probe -> !versionOf(probe).equals(versionOf(one)))
                    .isPresent()) {
                fields.clear(field);
            }
        }
        return fields;
    }
}
