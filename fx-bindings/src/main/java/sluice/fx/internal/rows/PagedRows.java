package sluice.fx.internal.rows;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncState;
import sluice.collection.Entities;
import sluice.fx.internal.scope.KeyWatcher;
import sluice.fx.internal.scope.QueryValue;
import sluice.fx.internal.scope.Ties;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.store.Selector;

/** Shows the pages of a query in a control, and loads more as it is scrolled. FX thread only. */
public final class PagedRows {
    private PagedRows() {}

    public static <A, K, V> Items<K, V> show(
            Ties ties,
            RowControl<V> control,
            Query<A, Pages<V>> query,
            ObservableValue<? extends @Nullable A> argument,
            Function<? super V, ? extends K> key) {
        Items<K, V> items = new Items<>(ties, control, key);
        Entities<K, V> empty = Entities.keyedBy(key);
        ObservableValue<AsyncState<Pages<V>>> state =
                QueryValue.<A, Pages<V>>following(ties, query::observe, argument, false);
        KeyWatcher.<Pages<V>>follow(
                ties,
                state.map(now -> now.data().orElse(null)),
                () -> {},
                pages -> items.show(pages.map(empty::putAll).orElse(empty)));
        items.install();
        LoadOnScroll.install(
                ties,
                control.control(),
                items::size,
                state,
                () -> Pages.loadMore(query, requireNonNull(argument.getValue())));
        return items;
    }

    /** Likewise for rows that are kept elsewhere. {@code state} follows the same argument. */
    public static <A, K, V> Items<K, V> show(
            Ties ties,
            RowControl<V> control,
            Pages.Source<A, K, V> source,
            ObservableValue<? extends @Nullable A> argument,
            ObservableValue<AsyncState<Pages<K>>> state,
            Function<? super V, ? extends K> key) {
        Items<K, V> items = new Items<>(ties, control, key);
        Selector<Entities<K, V>> none = Selector.constant(Entities.keyedBy(key));
        KeyWatcher.<A>follow(
                ties,
                argument,
                () -> {},
                now -> items.source.follow(Keyed.of(now.isPresent() ? source.rows(now.get()) : none, key)));
        items.install();
        LoadOnScroll.install(
                ties,
                control.control(),
                items::size,
                state,
                () -> source.loadMore(requireNonNull(argument.getValue())));
        return items;
    }
}
