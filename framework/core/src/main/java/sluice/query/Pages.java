package sluice.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import sluice.async.AsyncState;
import sluice.collection.EntitySelector;
import sluice.collection.internal.ItemHolder;
import sluice.store.Command;
import sluice.store.Selector;

/**
 * The pages loaded so far. Iterating gives the items of all of them. Immutable, and usable on any thread.
 *
 * @param pages the pages in order
 * @param hasMore whether {@link #loadMore} would add one
 * @param <T> an item
 */
public record Pages<T>(List<Page<T>> pages, boolean hasMore) implements Iterable<T>, ItemHolder<T> {
    /** Copies the list. */
    public Pages {
        pages = List.copyOf(pages);
    }

    /**
     * Rows that a server lists page by page, and that are kept elsewhere: a {@code Subset} of sluice-json. Immutable,
     * usable on any thread, and not for implementing.
     *
     * @param <A> the argument
     * @param <K> the key of a row
     * @param <V> a row
     */
    public interface Source<A, K, V> {
        /** Returns a selector of the rows, which loads them while it is observed. */
        EntitySelector<K, V> rows(A argument);

        /** Returns a selector of how loading stands, with the keys that the server has listed. */
        Selector<AsyncState<Pages<K>>> state(A argument);

        /** Returns the command that adds the next page, if there is one. */
        Command<?> loadMore(A argument);
    }

    /** Returns the command that adds the next page, if there is one. Asking again while it loads adds no second. */
    public static <A, T> Command<Pages<T>> loadMore(Query<A, Pages<T>> query, A argument) {
        return query.command("loadMore", argument, (cached, reply) -> cached.loads.loadMore(reply));
    }

    /** Returns a selector of whether the load under way adds a page, as opposed to a first load or a reload. */
    public static <A, T> Selector<Boolean> isLoadingMore(Query<A, Pages<T>> query, A argument) {
        return query.cache.whether(query.checked(argument), CacheEntry::isAddingPage);
    }

    /** Returns the items of all pages. */
    public List<T> items() {
        return pages.stream().flatMap(page -> page.items().stream()).toList();
    }

    /** Returns these pages with the items of each changed, as a patch needs. */
    @Override
    public Pages<T> edit(UnaryOperator<List<T>> change) {
        return new Pages<>(pages.stream().map(page -> page.edit(change)).toList(), hasMore);
    }

    /**
     * Returns these pages with an item in the place of the one with its key, or else first, as the patch for a new row
     * needs.
     */
    public Pages<T> put(T item, Function<? super T, ?> key) {
        Object wanted = key.apply(item);
        List<Page<T>> all = new ArrayList<>(pages.isEmpty() ? List.of(Page.<T>numbered(List.of(), hasMore)) : pages);
        boolean found = false;
        for (int at = 0; at < all.size(); at++) {
            List<T> items = all.get(at).items();
            for (int row = 0; row < items.size(); row++) {
                if (wanted.equals(key.apply(items.get(row)))) {
                    int place = row;
                    all.set(at, changed(all.get(at), copy -> copy.set(place, item)));
                    found = true;
                }
            }
        }
        if (!found) {
            all.set(0, changed(all.get(0), copy -> copy.add(0, item)));
        }
        return new Pages<>(all, hasMore);
    }

    private static <T> Page<T> changed(Page<T> page, Consumer<List<T>> change) {
        return page.edit(items -> {
            List<T> copy = new ArrayList<>(items);
            change.accept(copy);
            return copy;
        });
    }

    @Override
    public Iterator<T> iterator() {
        return items().iterator();
    }

    /** Adds a reply's new page to data that was set while it loaded, if it is still the next. */
    @SuppressWarnings("unchecked") // Both are one query's data.
    static <R> R withLastPageOf(R data, R reply) {
        if (data instanceof Pages<?> set
                && reply instanceof Pages<?> loaded
                && set.hasMore
                && loaded.pages.size() == set.pages.size() + 1) {
            List<Page<Object>> all = new ArrayList<>(((Pages<Object>) set).pages);
            all.add((Page<Object>) loaded.pages.get(set.pages.size()));
            return (R) new Pages<>(all, loaded.hasMore);
        }
        return data;
    }

    /**
     * One level of a sort order, as a table's header shows it and a server is asked for it. Immutable.
     *
     * @param by the id of the column
     * @param descending whether the greatest comes first
     */
    public record Sort(String by, boolean descending) {
        /** Refuses a null id. */
        public Sort {
            requireNonNull(by, "by");
        }
    }
}
