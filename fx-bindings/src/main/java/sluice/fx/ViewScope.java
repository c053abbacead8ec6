package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.Property;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ListView;
import javafx.scene.control.TableView;
import javafx.scene.control.TextInputControl;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncState;
import sluice.async.Poll;
import sluice.async.RunEvent;
import sluice.collection.Entities;
import sluice.fx.internal.input.PropertyBinding;
import sluice.fx.internal.input.TextBinding;
import sluice.fx.internal.rows.HeaderSort;
import sluice.fx.internal.rows.Items;
import sluice.fx.internal.rows.Keyed;
import sluice.fx.internal.rows.KeyedList;
import sluice.fx.internal.rows.ListRows;
import sluice.fx.internal.rows.LoadOnScroll;
import sluice.fx.internal.rows.PickerRows;
import sluice.fx.internal.rows.RowControl;
import sluice.fx.internal.rows.RowSource;
import sluice.fx.internal.rows.TableRows;
import sluice.fx.internal.scope.KeyWatcher;
import sluice.fx.internal.scope.QueryValue;
import sluice.fx.internal.scope.SelectedBoolean;
import sluice.fx.internal.scope.SelectedValue;
import sluice.fx.internal.scope.Switch;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Command;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.Subscription;

/**
 * A view's way to a store. It holds its bindings strongly, so none dies in a garbage collection, until {@link #close}
 * releases them all; where a method returns a {@link Subscription}, that releases one early, and may be ignored. The
 * scope of a {@link View} also suspends while the view is hidden: the store then holds nothing of it, its polls and
 * queries stop, and it misses events; when shown again its values catch up.
 *
 * <p>Use it on the FX thread; only {@link #dispatch} may be called on any. After {@code close}, methods throw
 * {@link IllegalStateException}.
 */
public final class ViewScope implements AutoCloseable {
    final Ties ties;

    private ViewScope(Store store) {
        this.ties = new Ties(store);
    }

    /** Returns a scope that lasts until it is closed. */
    public static ViewScope of(Store store) {
        return new ViewScope(requireNonNull(store, "store"));
    }

    /** Returns the store. */
    public Store store() {
        return ties.store;
    }

    /** Dispatches an action; see {@link Store#dispatch}. */
    public void dispatch(Action action) {
        ties.requireOpen();
        ties.store.dispatch(action);
    }

    /** Returns a selector as an observable value. It is subscribed from its first listener to its last. */
    public <T extends @Nullable Object> ObservableValue<T> select(Selector<T> selector) {
        ties.requireOpen();
        return new SelectedValue<>(ties, selector, null);
    }

    /**
     * Returns the value of whichever selector belongs to the current key, such as a cell's item, or {@code otherwise}
     * while the key is null.
     */
    public <K, T extends @Nullable Object> ObservableValue<T> select(
            ObservableValue<? extends @Nullable K> key, Function<? super K, Selector<T>> selector, T otherwise) {
        Switch.Value<T> value = new Switch.Value<>(otherwise);
        Switch<T> current = new Switch<>(ties, value::set);
        value.source = current;
        current.key = KeyWatcher.<K>follow(ties, key, current::toNothing, now -> {
            if (now.isPresent()) {
                current.to(selector.apply(now.get()));
            } else {
                current.toNothing();
                value.set(otherwise);
            }
        });
        return value.getReadOnlyProperty();
    }

    /**
     * Like {@link #select(Selector)}, with {@code not}, {@code and} and {@code or}, whose results the scope holds too.
     */
    public BooleanExpression selectBoolean(Selector<Boolean> selector) {
        ties.requireOpen();
        return new SelectedBoolean(ties, selector);
    }

    /** Returns whether a run of any of these actions is under way. */
    public BooleanExpression isPending(AsyncAction<?, ?> action, AsyncAction<?, ?>... others) {
        List<Selector<Boolean>> each = Stream.concat(Stream.of(action), Stream.of(others))
                .map(one -> one.isPending())
                .toList();
        return selectBoolean(
                others.length == 0 ? each.get(0) : Selector.all(each).map(pending -> pending.contains(true)));
    }

    /** Calls {@code handler} for every action of a type, once the state and the bindings have changed. */
    public <E extends @Nullable Object> Subscription on(ActionType<E> type, Consumer<? super E> handler) {
        return ties.handle(List.of(listen(type, handler)));
    }

    private <E extends @Nullable Object> Tie listen(ActionType<E> type, Consumer<? super E> handler) {
        requireNonNull(type, "type");
        requireNonNull(handler, "handler");
        return ties.add(Tie.of(() -> ties.store.on(type, handler)));
    }

    /** Calls {@code handler} for each run that ends with a result, which the state has by then. */
    public <A extends @Nullable Object, R extends @Nullable Object> Subscription onFulfilled(
            AsyncAction<A, R> action, Consumer<? super RunEvent.Fulfilled<A, R>> handler) {
        return on(action.fulfilled(), handler);
    }

    /** Like {@link #onFulfilled(AsyncAction, Consumer)}, for a group. The event's {@code action()} tells which one. */
    public Subscription onFulfilled(
            Collection<? extends AsyncAction<?, ?>> actions, Consumer<? super RunEvent.Fulfilled<?, ?>> handler) {
        return ties.handle(actions.stream()
                .map(action -> listen(action.fulfilled(), handler))
                .toList());
    }

    /** Calls {@code handler} for each run that ends with an error. It may open a modal dialog. */
    public <A extends @Nullable Object, R extends @Nullable Object> Subscription onRejected(
            AsyncAction<A, R> action, Consumer<? super RunEvent.Rejected<A, R>> handler) {
        return on(action.rejected(), handler);
    }

    /** Like {@link #onRejected(AsyncAction, Consumer)}, for a group. The event's {@code action()} tells which one. */
    public Subscription onRejected(
            Collection<? extends AsyncAction<?, ?>> actions, Consumer<? super RunEvent.Rejected<?, ?>> handler) {
        return ties.handle(actions.stream()
                .map(action -> listen(action.rejected(), handler))
                .toList());
    }

    /** Runs a command as a {@link Poll} whenever this scope is active. */
    public Subscription poll(Command<?> command, Duration interval) {
        Poll poll = Poll.of(command, interval);
        return ties.handle(List.of(ties.add(Tie.of(() -> {
            ties.dispatchQuietly(poll.start());
            return () -> ties.dispatchQuietly(poll.stop());
        }))));
    }

    /** Returns the state of a query, and keeps it loaded whenever this scope is active; see {@link Query#observe}. */
    public <A, R> ObservableValue<AsyncState<R>> query(Query<A, R> query, A argument) {
        return query(query, new SimpleObjectProperty<>(requireNonNull(argument, "argument")));
    }

    /** Like {@link #query(Query, Object)}, for an argument that changes. While it is null nothing is fetched. */
    public <A, R> ObservableValue<AsyncState<R>> query(
            Query<A, R> query, ObservableValue<? extends @Nullable A> argument) {
        return QueryValue.of(ties, query, argument, false);
    }

    /** Like {@link #query(Query, ObservableValue)}, but the last argument's data shows until the new one's has come. */
    public <A, R> ObservableValue<AsyncState<R>> queryKeepingData(
            Query<A, R> query, ObservableValue<? extends @Nullable A> argument) {
        return QueryValue.of(ties, query, argument, true);
    }

    /**
     * Binds a property both ways. An edit is dispatched, and the property then shows what the state holds, so a refused
     * value snaps back. A change that comes from the state dispatches nothing. The text of a text control is bound as
     * by {@link Commit#eachKey}.
     *
     * @throws IllegalArgumentException if the property is already bound
     */
    @SuppressWarnings("unchecked") // It is the control's text property, so T is String.
    public <T extends @Nullable Object> Subscription bind(
            Property<T> property, Selector<? extends T> selector, Function<? super T, ? extends Action> toAction) {
        if (property.getBean() instanceof TextInputControl control && control.textProperty() == (Object) property) {
            return bind(
                    control,
                    (Selector<String>) selector,
                    (Function<String, ? extends Action>) toAction,
                    Commit.eachKey());
        }
        return new PropertyBinding<>(ties, property, selector, toAction).start();
    }

    /** Binds a control's text both ways, with a steady caret. Text that is not yet committed is never overwritten. */
    public Subscription bind(
            TextInputControl control,
            Selector<String> selector,
            Function<? super String, ? extends Action> toAction,
            Commit when) {
        return new TextBinding(ties, control, selector, toAction, when.pause).start();
    }

    /**
     * Binds a control to the text of whatever a key stands for, such as the selected row. If the key changes while text
     * is not yet committed, that text is committed to the old key.
     */
    public <K extends @Nullable Object> Subscription bind(
            TextInputControl control,
            Selector<K> key,
            Function<? super K, Selector<String>> text,
            BiFunction<? super K, String, ? extends Action> toAction,
            Commit when) {
        return TextBinding.keyed(ties, control, key, text, requireNonNull(toAction, "toAction"), when.pause);
    }

    /** Dispatches all text that is typed but not yet committed, as a "Save" shortcut needs first. */
    public void commitText() {
        ties.commit();
    }

    /**
     * Returns rows as a read-only list whose changes are found by key. From {@link Entities} with the same keys an
     * update costs what changed; from any other iterable, O(n log n). Very many scattered changes at once are told as
     * one replacement. A later duplicate key goes to the store's error handler, and leaves the list as it was.
     *
     * @throws IllegalArgumentException if two rows have one key
     */
    public <K, V> ObservableList<V> list(
            Selector<? extends Iterable<? extends V>> rows, Function<? super V, ? extends K> key) {
        KeyedList<K, V> list = new KeyedList<>(ties.store, key, null);
        new RowSource<>(ties, list, list::show).follow(Keyed.of(rows, key));
        return list;
    }

    /** Shows rows in a list view, as {@link #list} does. To keep an edit, dispatch from {@code onEditCommit}. */
    public <K, V> BoundItems<K, V> bindItems(
            ListView<V> view, Selector<? extends Iterable<? extends V>> rows, Function<? super V, ? extends K> key) {
        return bindItems(new ListRows<>(view), rows, key);
    }

    private <K, V> BoundItems<K, V> bindItems(
            RowControl<V> control,
            Selector<? extends Iterable<? extends V>> rows,
            Function<? super V, ? extends K> key) {
        Items<K, V> items = new Items<>(ties, control, key);
        items.source.follow(Keyed.of(rows, key));
        return new BoundItems<>(items.install());
    }

    /**
     * Shows rows in a table. A click on a header sorts the view, not the state, by the cell values of each row, unless
     * the table has a sort policy of its own.
     */
    public <K, V> BoundItems<K, V> bindItems(
            TableView<V> table, Selector<? extends Iterable<? extends V>> rows, Function<? super V, ? extends K> key) {
        TableRows<V> control = new TableRows<>(table);
        Items<K, V> items = new Items<>(ties, control, key);
        HeaderSort.show(table, items, Keyed.of(rows, key));
        control.refreshAfterEdits(items.selection::isQuiet);
        return new BoundItems<>(items);
    }

    /** Shows rows in a combo box. Its value follows its key, and is cleared if that row goes. */
    public <K, V> BoundItems<K, V> bindItems(
            ComboBox<V> box, Selector<? extends Iterable<? extends V>> rows, Function<? super V, ? extends K> key) {
        return bindItems(new PickerRows<>(box), rows, key);
    }

    /**
     * Shows a paged query in a list view, keeps it loaded as {@link #query(Query, ObservableValue)} does, and loads
     * more when the last 10 rows come into view. A row that two pages hold shows once.
     */
    public <A, K, V> BoundItems<K, V> bindPages(
            ListView<V> view,
            Query<A, Pages<V>> query,
            ObservableValue<? extends @Nullable A> argument,
            Function<? super V, ? extends K> key) {
        Items<K, V> items = new Items<>(ties, new ListRows<>(view), key);
        Entities<K, V> empty = Entities.keyedBy(key);
        ObservableValue<AsyncState<Pages<V>>> state = query(query, argument);
        KeyWatcher.<Pages<V>>follow(
                ties,
                state.map(now -> now.data().orElse(null)),
                () -> {},
                pages -> items.show(pages.map(empty::putAll).orElse(empty)));
        items.install();
        LoadOnScroll.install(ties, view, state, () -> Pages.loadMore(query, requireNonNull(argument.getValue())));
        return new BoundItems<>(items);
    }

    /** Commits any typed text, and releases every binding, handler, poll and query. Closing again does nothing. */
    @Override
    public void close() {
        ties.close();
    }
}
