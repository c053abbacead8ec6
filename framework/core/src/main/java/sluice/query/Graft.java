package sluice.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import sluice.collection.Entities;
import sluice.store.internal.values.Same;

/** Carries a change of a few rows over to the data that is shown, if no other patch has changed those rows. */
final class Graft {
    private Graft() {}

    /** Returns nothing if the data are no rows, or the change cannot be carried over. */
    @SuppressWarnings("unchecked") // All three are one query's data.
    static <R> Optional<R> of(Optional<R> shown, Optional<R> before, Optional<R> after) {
        if (shown.orElse(null) instanceof Entities<?, ?> all
                && before.orElse(null) instanceof Entities<?, ?> old
                && after.orElse(null) instanceof Entities<?, ?> now) {
            return (Optional<R>) onto(
                    (Entities<Object, Object>) all, (Entities<Object, Object>) old, (Entities<Object, Object>) now);
        }
        if (shown.orElse(null) instanceof Pages<?> all
                && before.orElse(null) instanceof Pages<?> old
                && after.orElse(null) instanceof Pages<?> now) {
            return (Optional<R>) onto((Pages<Object>) all, (Pages<Object>) old, (Pages<Object>) now);
        }
        if (shown.orElse(null) instanceof List<?> all
                && before.orElse(null) instanceof List<?> old
                && after.orElse(null) instanceof List<?> now) {
            return (Optional<R>) onto((List<Object>) all, (List<Object>) old, (List<Object>) now);
        }
        return Optional.empty();
    }

    private static <T> Optional<Pages<T>> onto(Pages<T> shown, Pages<T> before, Pages<T> after) {
        List<Page<T>> pages = new ArrayList<>(shown.pages());
        if (before.hasMore() != after.hasMore()
                || before.pages().size() != pages.size()
                || after.pages().size() != pages.size()) {
            return Optional.empty();
        }
        for (int at = 0; at < pages.size(); at++) {
            Page<T> old = before.pages().get(at);
            Page<T> now = after.pages().get(at);
            if (!Same.as(old, now)) {
                Optional<List<T>> items = onto(pages.get(at).items(), old.items(), now.items());
                if (items.isEmpty() || !Same.as(old.edit(unused -> now.items()), now)) {
                    return Optional.empty();
                }
                pages.set(at, pages.get(at).edit(unused -> items.get()));
            }
        }
        return Optional.of(new Pages<>(pages, shown.hasMore()));
    }

    /**
     * A list has no keys, so a row is known by its value. Only rows that are replaced in their places are carried over.
     */
    private static <T> Optional<List<T>> onto(List<T> shown, List<T> before, List<T> after) {
        if (before.size() != after.size()) {
            return Optional.empty();
        }
        List<T> result = new ArrayList<>(shown);
        Iterator<T> news = after.iterator();
        int replaced = 0;
        for (T old : before) {
            T now = news.next();
            if (!Same.as(old, now)) {
                int at = shown.indexOf(old);
                if (at < 0 || at != shown.lastIndexOf(old) || shown.contains(now) || ++replaced > Shown.FEW) {
                    return Optional.empty();
                }
                result.set(at, now);
            }
        }
        return replaced == 0 ? Optional.empty() : Optional.of(Collections.unmodifiableList(result));
    }

    private static <K, V> Optional<Entities<K, V>> onto(
            Entities<K, V> shown, Entities<K, V> before, Entities<K, V> after) {
        List<Entities.Change<K, V>> changes = after.changesFrom(before);
        Entities<K, V> result = shown;
        for (Entities.Change<K, V> change : changes) {
            V row = change.after();
            if (change.moved() || !Same.as(shown.get(change.key()).orElse(null), change.before())) {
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
