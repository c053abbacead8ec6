package sluice.query;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.ItemHolder;

/**
 * One page of a {@link Query#paged} query. Immutable, and usable on any thread.
 *
 * @param items its items
 * @param hasMore whether another page follows
 * @param nextCursor what the request for that page is handed, if the back end pages by cursor or link
 * @param <T> an item
 */
public record Page<T>(List<T> items, boolean hasMore, Optional<String> nextCursor) implements ItemHolder<T> {
    /** Copies the items. */
    public Page {
        items = List.copyOf(items);
        requireNonNull(nextCursor, "nextCursor");
    }

    /** Returns a page of a back end that pages by number. */
    public static <T> Page<T> numbered(List<T> items, boolean hasMore) {
        return new Page<>(items, hasMore, Optional.empty());
    }

    /** Returns a page of a back end that pages by cursor. A null or empty cursor marks the last page. */
    public static <T> Page<T> withCursor(List<T> items, @Nullable String nextCursor) {
        Optional<String> next = Optional.ofNullable(nextCursor).filter(cursor -> !cursor.isEmpty());
        return new Page<>(items, next.isPresent(), next);
    }

    /** Returns this page with its items changed, as a patch needs. */
    @Override
    public Page<T> edit(UnaryOperator<List<T>> change) {
        return new Page<>(change.apply(items), hasMore, nextCursor);
    }

    /**
     * Which page to load. Immutable.
     *
     * @param argument the query's argument
     * @param number the page's number, from 1
     * @param cursor the cursor that the page before gave; empty for the first
     * @param <A> the type of the argument
     */
    public record Request<A>(A argument, int number, Optional<String> cursor) {}
}
