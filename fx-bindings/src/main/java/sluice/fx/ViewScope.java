package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.Property;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.chart.PieChart;
import javafx.scene.chart.XYChart;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ListView;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TabPane;
import javafx.scene.control.TableView;
import javafx.scene.control.TextInputControl;
import javafx.scene.control.Toggle;
import javafx.scene.control.ToggleGroup;
import javafx.scene.control.TreeTableView;
import javafx.scene.control.TreeView;
import javafx.scene.layout.Pane;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncState;
import sluice.async.None;
import sluice.async.Poll;
import sluice.async.RunEvent;
import sluice.collection.Entities;
import sluice.form.Form;
import sluice.fx.internal.children.ChartPoints;
import sluice.fx.internal.children.KeyedChildren;
import sluice.fx.internal.children.PaneChildren;
import sluice.fx.internal.children.PieSlices;
import sluice.fx.internal.children.Tabs;
import sluice.fx.internal.form.FormTies;
import sluice.fx.internal.input.PropertyBinding;
import sluice.fx.internal.input.TextBinding;
import sluice.fx.internal.input.ToggleBinding;
import sluice.fx.internal.layout.ColumnMemory;
import sluice.fx.internal.layout.SplitMemory;
import sluice.fx.internal.layout.TabMemory;
import sluice.fx.internal.layout.WindowMemory;
import sluice.fx.internal.routes.Routes;
import sluice.fx.internal.rows.HeaderSort;
import sluice.fx.internal.rows.Items;
import sluice.fx.internal.rows.Keyed;
import sluice.fx.internal.rows.KeyedList;
import sluice.fx.internal.rows.ListRows;
import sluice.fx.internal.rows.PagedRows;
import sluice.fx.internal.rows.PickerRows;
import sluice.fx.internal.rows.RowControl;
import sluice.fx.internal.rows.RowSource;
import sluice.fx.internal.rows.TableRows;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.KeyWatcher;
import sluice.fx.internal.scope.Locals;
import sluice.fx.internal.scope.QueryValue;
import sluice.fx.internal.scope.SelectedBoolean;
import sluice.fx.internal.scope.SelectedValue;
import sluice.fx.internal.scope.Switch;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.fx.internal.tree.Tree;
import sluice.fx.internal.tree.TreeControl;
import sluice.live.Feed;
import sluice.navigation.Navigation;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Command;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Selectors;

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
    private static final ThreadLocal<@Nullable ViewScope> CURRENT = new ThreadLocal<>();

    final Ties ties;

    ViewScope(Ties ties) {
        this.ties = ties;
    }

    /** Returns a scope that lasts until it is closed. */
    public static ViewScope of(Store store) {
        return new ViewScope(new Ties(requireNonNull(store, "store")));
    }

    /**
     * Returns the scope of the view, or of the child of {@link #bindChildren}, that is being made just now. It is for
     * the constructor of a control that FXML makes, as with {@code fx:root}, and is empty in Scene Builder.
     */
    public static Optional<ViewScope> current() {
        return Optional.ofNullable(CURRENT.get());
    }

    <T> T asCurrent(Supplier<T> make) {
        ViewScope outer = CURRENT.get();
        CURRENT.set(this);
        try {
            return make.get();
        } finally {
            CURRENT.set(outer);
        }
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

    /** Returns a selector's present value, as a handler needs; see {@link Store#get}. */
    public <T extends @Nullable Object> T get(Selector<T> selector) {
        ties.requireOpen();
        return ties.store.get(selector);
    }

    /**
     * Returns state that belongs to this scope alone, such as the search text of one window. It goes with the scope,
     * returns to {@code initial} at a Reset or sign-out, and is never saved.
     */
    public <T> Local<T> local(T initial) {
        long id = Locals.newId();
        Local<T> local = new Local<>(id, requireNonNull(initial, "initial"));
        Locals.dropWith(ties, id);
        ties.onClose(() -> local.gone = true);
        return local;
    }

    /**
     * State of one scope, from {@link #local}. It is a selector like a slice, and usable on any thread.
     *
     * @param <T> the value, which must be immutable
     */
    public static final class Local<T> extends Selector<T> {
        private final long id;
        private volatile boolean gone;

        private Local(long id, T initial) {
            super(Locals.selectorOf(id, initial));
            this.id = id;
        }

        /** Returns the action that replaces the value, or does nothing if the scope is closed. */
        public Action set(T value) {
            requireNonNull(value, "Local state cannot hold null. Use Optional for absence.");
            return gone ? Action.batch() : Locals.set(id, value);
        }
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
        return isPending(Stream.<AsyncAction<?, ?>>concat(Stream.of(action), Stream.of(others))
                .toList());
    }

    /** Returns whether a run of any action of a group is under way. */
    public BooleanExpression isPending(Collection<? extends AsyncAction<?, ?>> actions) {
        List<Selector<Boolean>> each =
                actions.stream().map(one -> one.isPending()).toList();
        return selectBoolean(
                each.size() == 1 ? each.get(0) : Selector.all(each).map(pending -> pending.contains(true)));
    }

    /** Calls {@code handler} for every action of a type, once the state and the bindings have changed. */
    public <E extends @Nullable Object> Subscription on(ActionType<E> type, Consumer<? super E> handler) {
        return ties.handle(List.of(listen(type, handler)));
    }

    /** Like {@link #on(ActionType, Consumer)}, for every instance of a class, subtypes included. */
    public <E extends Action> Subscription on(Class<E> event, Consumer<? super E> handler) {
        return on(ActionType.of(event), handler);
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

    /** Calls {@code handler} for each load of a query that ends with data. */
    public <A, R> Subscription onFulfilled(Query<A, R> query, Consumer<? super RunEvent.Fulfilled<A, R>> handler) {
        return onFulfilled(query.loader(), handler);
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

    /** Calls {@code handler} for each load of a query that fails, once its retries are used up. */
    public <A, R> Subscription onRejected(Query<A, R> query, Consumer<? super RunEvent.Rejected<A, R>> handler) {
        return onRejected(query.loader(), handler);
    }

    /** Runs a command as a {@link Poll} whenever this scope is active. */
    public Subscription poll(Command<?> command, Duration interval) {
        Poll poll = Poll.of(command, interval);
        return ties.handle(List.of(ties.add(Tie.ofWork(() -> {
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

    /** Keeps a feed connected whenever this scope is active, and returns its status; see {@link Feed#observe}. */
    public <A> ObservableValue<Feed.Status> listen(Feed<A, ?> feed, A argument) {
        ties.add(Follower.of(ties, feed.observe(argument), status -> {}));
        return select(feed.status(argument));
    }

    /**
     * Binds a property both ways. An edit is dispatched, and the property then shows what the state holds, so a refused
     * value snaps back. A change that comes from the state dispatches nothing. The text of a text control is bound as
     * by {@link Commit#eachKey}. If the property will not take what the state holds, as when that is beyond a slider's
     * limits, the error handler hears of it once.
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

    /** Binds a number property, such as a slider's value, to whole numbers, by rounding. */
    public Subscription bindInt(
            Property<Number> property,
            Selector<Integer> selector,
            Function<? super Integer, ? extends Action> toAction) {
        requireNonNull(toAction, "toAction");
        return bind(property, selector, number -> toAction.apply((int) Math.rint(number.doubleValue())));
    }

    /** Binds a number property to a selector of doubles. */
    public Subscription bindDouble(
            Property<Number> property, Selector<Double> selector, Function<? super Double, ? extends Action> toAction) {
        requireNonNull(toAction, "toAction");
        return bind(property, selector, number -> toAction.apply(number.doubleValue()));
    }

    /** Binds a property that is null when it is empty, such as a date picker's value, to an {@code Optional}. */
    @SuppressWarnings("NullAway") // JavaFX's properties carry no nullness.
    public <T> Subscription bindOptional(
            Property<T> property,
            Selector<Optional<T>> selector,
            Function<? super Optional<T>, ? extends Action> toAction) {
        requireNonNull(toAction, "toAction");
        return bind(
                property,
                selector.map(value -> value.orElse(null)),
                value -> toAction.apply(Optional.ofNullable(value)));
    }

    /**
     * Binds which toggle is selected, each standing for its value. The user cannot leave none selected; a state that
     * has none of the values does.
     *
     * @throws IllegalArgumentException unless each toggle of the group has a value of its own
     */
    public <T> Subscription bind(
            ToggleGroup group,
            Map<? extends Toggle, ? extends T> values,
            Selector<T> selector,
            Function<? super T, ? extends Action> toAction) {
        return new ToggleBinding<T>(ties, group, values, selector, requireNonNull(toAction, "toAction")).start();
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

    /** Returns the draft of one key of a form, to bind controls to. */
    public <K, R> BoundForm<R> form(Form<K, R> form, K key) {
        return form(form, Selector.constant(Optional.of(key)));
    }

    /** Returns the draft of a form for a new record. */
    public <R> BoundForm<R> form(Form<None, R> form) {
        return form(form, None.NONE);
    }

    /** Returns the draft of whichever key is selected. While none is, its controls are empty and take no input. */
    public <K, R> BoundForm<R> form(Form<K, R> form, Selector<Optional<K>> key) {
        return new BoundForm<>(this, new FormTies<>(ties, form, key));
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
        Items<K, V> items = new Items<>(ties, new TableRows<>(table), key);
        HeaderSort.show(table, items, Keyed.of(rows, key));
        return new BoundItems<>(items);
    }

    /** Shows rows in a combo box. Its value follows its key, and is cleared if that row goes. */
    public <K, V> BoundItems<K, V> bindItems(
            ComboBox<V> box, Selector<? extends Iterable<? extends V>> rows, Function<? super V, ? extends K> key) {
        return bindItems(new PickerRows<>(box), rows, key);
    }

    /** Shows rows in a choice box, as in a combo box. While it is open, they wait. */
    public <K, V> BoundItems<K, V> bindItems(
            ChoiceBox<V> box, Selector<? extends Iterable<? extends V>> rows, Function<? super V, ? extends K> key) {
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
        return new BoundItems<>(PagedRows.show(ties, new ListRows<>(view), query, argument, key));
    }

    /** Shows a paged query in a table, likewise. Its headers sort only through {@link BoundItems#bindSort}. */
    public <A, K, V> BoundItems<K, V> bindPages(
            TableView<V> table,
            Query<A, Pages<V>> query,
            ObservableValue<? extends @Nullable A> argument,
            Function<? super V, ? extends K> key) {
        return sortedByServer(table, PagedRows.show(ties, new TableRows<>(table), query, argument, key));
    }

    /** Shows a subset of records in a list view, and loads it as a paged query. */
    public <A, K, V> BoundItems<K, V> bindPages(
            ListView<V> view,
            Pages.Source<A, K, V> subset,
            ObservableValue<? extends @Nullable A> argument,
            Function<? super V, ? extends K> key) {
        return new BoundItems<>(
                PagedRows.show(ties, new ListRows<>(view), subset, argument, statusOf(subset, argument), key));
    }

    /** Shows a subset of records in a table, likewise. Its headers sort only through {@link BoundItems#bindSort}. */
    public <A, K, V> BoundItems<K, V> bindPages(
            TableView<V> table,
            Pages.Source<A, K, V> subset,
            ObservableValue<? extends @Nullable A> argument,
            Function<? super V, ? extends K> key) {
        return sortedByServer(
                table, PagedRows.show(ties, new TableRows<>(table), subset, argument, statusOf(subset, argument), key));
    }

    private <A, K> ObservableValue<AsyncState<Pages<K>>> statusOf(
            Pages.Source<A, K, ?> subset, ObservableValue<? extends @Nullable A> argument) {
        return this.<A, AsyncState<Pages<K>>>select(
                argument, now -> Selectors.atHand(subset.state(now)), AsyncState.idle());
    }

    private static <K, V> BoundItems<K, V> sortedByServer(TableView<V> table, Items<K, V> items) {
        HeaderSort.refuse(table);
        return new BoundItems<>(items);
    }

    /**
     * Shows rows as a tree, each under the row whose key {@code parent} gives. A row stands at the top if that is null
     * or missing. A cycle goes to the error handler, with its keys, and one of its rows then stands at the top too.
     */
    public <K, V> BoundTree<K, V> bindTree(
            TreeView<V> tree,
            Selector<? extends Iterable<? extends V>> rows,
            Function<? super V, ? extends K> key,
            Function<? super V, ? extends @Nullable K> parent) {
        return new BoundTree<>(new Tree<K, V>(ties, TreeControl.of(tree), key, parent).follow(Keyed.of(rows, key)));
    }

    /**
     * Shows rows in a tree table, likewise. A click on a header sorts siblings, unless it has a sort policy of its own.
     */
    public <K, V> BoundTree<K, V> bindTree(
            TreeTableView<V> table,
            Selector<? extends Iterable<? extends V>> rows,
            Function<? super V, ? extends K> key,
            Function<? super V, ? extends @Nullable K> parent) {
        return new BoundTree<>(new Tree<K, V>(ties, TreeControl.of(table), key, parent)
                .sortByHeaders(table)
                .follow(Keyed.of(rows, key)));
    }

    /**
     * Replaces the children of a pane with one node for each key. It is made once, from a scope that closes when the
     * key goes and from the row as it is at any time. What {@code make} throws goes to the error handler.
     */
    public <K, V> void bindChildren(
            Pane pane,
            Selector<? extends Iterable<? extends V>> rows,
            Function<? super V, ? extends K> key,
            BiFunction<ViewScope, ObservableValue<V>, ? extends Node> make) {
        requireNonNull(make, "make");
        PaneChildren<K, V> nodes = new PaneChildren<>(ties, (own, row) -> {
            ViewScope child = new ViewScope(own);
            return child.asCurrent(() -> make.apply(child, row));
        });
        new KeyedChildren<>(ties, pane.getChildren(), nodes).follow(Keyed.of(rows, key));
    }

    /**
     * Replaces the tabs of a pane with one for each key. Its view is closed when the key goes, or with this scope. A
     * view whose root is no {@code Tab} is put into one. What {@code load} throws goes to the error handler.
     */
    public <K> BoundTabs<K> bindTabs(
            TabPane pane, Selector<? extends Iterable<? extends K>> keys, Function<? super K, View> load) {
        requireNonNull(load, "load");
        return new BoundTabs<>(new Tabs<>(ties, pane, Keyed.<K, K>of(keys, key -> key), key -> {
            View view = load.apply(key);
            return new Tabs.Page(view.root(Object.class), view.scope().ties);
        }));
    }

    /**
     * Shows the view of the current route as the only child of a pane, or as the center of a {@code BorderPane}.
     * {@code load} must make a new view for each call; what it throws goes to the error handler. A view that is left
     * suspends, and comes back as it was. It is closed once back and forward no longer lead to it, or with this scope.
     *
     * <p>Alt+Left and Alt+Right, on a Mac Command+[ and Command+], and the mouse's side buttons go back and forward.
     */
    public <R> void bindRoutes(Pane pane, Navigation<R> navigation, Function<? super R, View> load) {
        requireNonNull(load, "load");
        new Routes<R>(ties, requireNonNull(pane, "pane"), navigation, route -> {
                    View view = requireNonNull(load.apply(route), "The view is null");
                    return new Routes.Page(view.root(), view.scope().ties);
                })
                .start();
    }

    /**
     * Gives a window the bounds and maximised state that it last had under a name, moved onto a screen if need be, and
     * keeps them in the state. Call it before the window is shown. {@code Persistence.Builder.layout} saves what is
     * remembered.
     */
    public void remember(Stage window, String name) {
        new WindowMemory(ties, window, name).start();
    }

    /**
     * Remembers the widths, order and visibility of a table's columns, and its sort unless that is
     * {@linkplain BoundItems#bindSort bound}. A column is known by its id, or else by its text. One that is not known
     * stays as it is, after the column that it follows.
     */
    public void remember(TableView<?> table, String name) {
        ColumnMemory.keep(ties, table, name);
    }

    /** Remembers the columns of a tree table, likewise. */
    public void remember(TreeTableView<?> table, String name) {
        ColumnMemory.keep(ties, table, name);
    }

    /** Remembers the positions of a pane's dividers, for each number of parts that it has had. */
    public void remember(SplitPane pane, String name) {
        new SplitMemory(ties, pane, name).start();
    }

    /**
     * Remembers the order into which the user drags a pane's tabs, as {@code TabDragPolicy.REORDER} allows. A tab is
     * known by its id, or else by the text of its {@linkplain #bindTabs key}, or else by its own.
     */
    public void remember(TabPane pane, String name) {
        new TabMemory(ties, pane, name).start();
    }

    /** Replaces the data of a pie chart with one slice for each key, which changes in place with its row. */
    public <K, V> void bindData(
            PieChart chart,
            Selector<? extends Iterable<? extends V>> rows,
            Function<? super V, ? extends K> key,
            Function<? super V, String> name,
            Function<? super V, ? extends Number> value) {
        new KeyedChildren<>(ties, chart.getData(), new PieSlices<K, V>(chart, name, value)).follow(Keyed.of(rows, key));
    }

    /**
     * Replaces the data of a chart's series with one point for each key, which changes in place with its row. In a
     * {@code BarChart}, a category that an earlier row has too gets a zero-width space added, so that each has a bar.
     */
    public <K, V, X, Y> void bindData(
            XYChart.Series<X, Y> series,
            Selector<? extends Iterable<? extends V>> rows,
            Function<? super V, ? extends K> key,
            Function<? super V, ? extends X> x,
            Function<? super V, ? extends Y> y) {
        new KeyedChildren<>(ties, series.getData(), new ChartPoints<K, V, X, Y>(series, x, y))
                .follow(Keyed.of(rows, key));
    }

    /** Commits any typed text, and releases every binding, handler, poll and query. Closing again does nothing. */
    @Override
    public void close() {
        ties.close();
    }
}
