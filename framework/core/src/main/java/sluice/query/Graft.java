package sluice.query;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import sluice.collection.Entities;

/** Carries a change of a few rows over to the data that is shown, if no other patch has changed those rows. */
final class Graft {
    private Graft() {}

    /** Returns nothing if the data are no entities, or the change cannot be carried over. */
    @SuppressWarnings("unchecked") // All three are one query's data.
    static <R> Optional<R> of(Optional<R> shown, Optional<R> before, Optional<R> after) {
        if (shown.orElse(null) instanceof Entities<?, ?> all
                && before.orElse(null) instanceof Entities<?, ?> old
                && after.orElse(null) instanceof Entities<?, ?> now) {
            return (Optional<R>) onto(
                    (Entities<Object, Object>) all, (Entities<Object, Object>) old, (Entities<Object, Object>) now);
        }
        return Optional.empty();
    }

    private static <K, V> Optional<Entities<K, V>> onto(
            Entities<K, V> shown, Entities<K, V> before, Entities<K, V> after) {
        List<Entities.Change<K, V>> changes = after.changesFrom(before);
        Entities<K, V> result = shown;
        for (Entities.Change<K, V> change : changes) {
            V row = change.after();
            if (change.moved() || !Objects.equals(shown.get(change.key()).orElse(null), change.before())) {
                return Optional.empty();
            }
            if (row == null) {
                result = result.remove(change.key());
            } else if (change.before() != null) {
                result = result.put(row);
            } else {
                // A new row goes after the same neighbour, as when a server's id replaces a temporary one.
                int neighbour = change.to() == 0 ? -1 : result.indexOf(after.keyAt(change.to() - 1));
                if (change.to() > 0 && neighbour < 0) {
                    return Optional.empty();
                }
                result = result.put(row).move(change.key(), neighbour + 1);
            }
        }
        return changes.isEmpty() ? Optional.empty() : Optional.of(result);
    }
}
