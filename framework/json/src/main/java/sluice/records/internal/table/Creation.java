package sluice.records.internal.table;

import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.Shape;

/**
 * An insert that the server may have carried out, under an id that is not known yet. New rows are held back meanwhile,
 * since one of them may be its own. Immutable.
 *
 * @param key its temporary id
 * @param row what was sent
 * @param inFlight whether the answer is about to come. Otherwise only the twin is held back.
 * @param heldBack the server's keys of those rows
 * @param twin the new row that is most like it
 */
public record Creation<K, V>(
        K key,
        V row,
        boolean inFlight,
        Entities<K, K> heldBack,
        @Nullable V twin) {
    /** A load with more new rows is not kept waiting for the sake of one. */
    private static final int MOST_OF_A_LOAD = 100;

    public static <K, V> Creation<K, V> of(K key, V row, boolean inFlight, @Nullable V twin) {
        return new Creation<>(key, row, inFlight, Entities.keyedBy(held -> held), twin);
    }

    boolean hides(K serverKey, Model<K, V> model) {
        return heldBack.containsKey(serverKey)
                || (twin != null && model.keyOf(twin).equals(serverKey));
    }

    List<K> hidden(Model<K, V> model) {
        return Stream.concat(heldBack.stream(), Stream.ofNullable(twin).map(model::keyOf))
                .toList();
    }

    Creation<K, V> meeting(V fresh, boolean pushed, Model<K, V> model) {
        boolean holdsBack = inFlight && (pushed || heldBack.size() < MOST_OF_A_LOAD);
        int likeness = likeness(fresh, model.shape);
        boolean isTwin = likeness > 0 && (twin == null || likeness >= likeness(twin, model.shape));
        return holdsBack || isTwin
                ? new Creation<>(
                        key,
                        row,
                        inFlight,
                        holdsBack ? heldBack.put(model.keyOf(fresh)) : heldBack,
                        isTwin ? fresh : twin)
                : this;
    }

    /** Counts the filled fields that are the same, if they are at least half of those beside the id. */
    private int likeness(V other, Shape<V> shape) {
        BitSet filled = shape.filledIn(row);
        int same = (int) filled.stream()
                .filter(field -> Shape.isLike(shape.get(row, field), shape.get(other, field)))
                .count();
        return same * 2 >= filled.cardinality() - 1 ? same : 0;
    }
}
