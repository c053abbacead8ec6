package sluice.records;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncState;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Patch;
import sluice.async.ServerIds;
import sluice.async.Worker;
import sluice.collection.EntitySelector;
import sluice.form.Draft;
import sluice.form.Field;
import sluice.form.Form;
import sluice.history.Undo;
import sluice.history.internal.Reversible;
import sluice.live.Feed;
import sluice.query.Page;
import sluice.query.Query;
import sluice.records.internal.model.FieldTypes;
import sluice.records.internal.model.Link;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.SubsetModel;
import sluice.records.internal.sync.Decisions;
import sluice.records.internal.sync.Replica;
import sluice.records.internal.sync.RowPatch;
import sluice.records.internal.sync.Wiring;
import sluice.records.internal.table.Table;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.internal.Checks;
import sluice.store.internal.Instruction;
import sluice.store.internal.Settings;

/**
 * A server's table, kept in step, offline too. Each row stands once: as the server has confirmed it, with the user's
 * edits on top. It is an immutable definition, usable on any thread and with any number of stores, and need not be
 * added to one. Its rows and edits are in memory unless a {@code Persistence} has it in {@code records(...)}.
 *
 * <p>Each setting returns a new one, so use the finished constant everywhere. Functions given here run on any thread,
 * and must be quick and pure.
 *
 * @param <K> the key of a row
 * @param <V> a row
 */
public final class Records<K, V> extends Undo.Table implements Feed.Target<K, V> {
    private final Wiring<K, V> wiring;
    private final Model<K, V> model;
    private final EntitySelector<K, V> all;
    private final EntitySelector<K, Unsaved<K, V>> unsaved;
    private final Selector<AsyncState<None>> status;

    private Records(Model<K, V> declared) {
        wiring = new Wiring<>(declared);
        model = wiring.model;
        all = EntitySelector.of(Selector.combine(
                wiring.whole
                        .observe(NONE)
                        .map(state -> NONE)
                        .whileObserved(store -> wiring.in(store).watch()),
                wiring.shown,
                (loading, rows) -> rows));
        // Whoever observes these has been told of each refusal, which therefore need not be logged.
        unsaved = EntitySelector.of(Selector.combine(
                wiring.write.error().map(error -> NONE), wiring.slice.map(Table::unsaved), (seen, rows) -> rows));
        status = Selector.combine(
                wiring.whole.state(NONE),
                wiring.slice.map(Table::isComplete),
                (state, complete) -> state.withData(complete ? Optional.of(NONE) : Optional.empty()));
    }

    /**
     * Declares a table, whose keys the client chooses. Its name must be unique within a store.
     *
     * @param type a record, or a class with final fields and a constructor that takes them in their order. In a named
     *     module its package needs {@code opens ... to sluice.json}.
     * @throws IllegalArgumentException if the class is not like that
     */
    public static <K, V> Records<K, V> of(
            String name, Class<V> type, Function<? super V, K> key, Backend<? super K, V> backend) {
        return new Records<>(new Model<>(name, type, key, backend));
    }

    private Records<K, V> with(Consumer<Model<K, V>> change) {
        return new Records<>(model.with(change));
    }

    /**
     * Says that the server assigns the keys. A new row has a {@linkplain ServerIds#temporary temporary} one, and keeps
     * it inside the store. The ids need not be added to the store.
     */
    public Records<K, V> idsFromServer(ServerIds<K> ids, BiFunction<V, K, V> withId) {
        return with(it -> {
            it.ids = requireNonNull(ids, "ids");
            it.withId = requireNonNull(withId, "withId");
        });
    }

    /**
     * Says that the server raises a row's version with each change, <b>and refuses a write of an older one</b>.
     * Versions then tell which of two copies is the newer, and an update needs no read before it.
     */
    public <C extends Comparable<? super C>> Records<K, V> versionedBy(
            Function<? super V, ? extends @Nullable C> version) {
        return with(it -> it.version = requireNonNull(version, "version"));
    }

    /**
     * Says that a row holds the key of a row of another table, or null. A write that refers to a new row waits until
     * that is created, and goes out with its real id.
     */
    public <J> Records<K, V> refersTo(
            Records<J, ?> table,
            Function<? super V, ? extends @Nullable J> reference,
            BiFunction<V, J, V> withReference) {
        return linked(Link.toOne(declared(table), reference, withReference));
    }

    /** Like {@link #refersTo(Records, Function, BiFunction)}, for a row of this table, such as a parent. */
    public Records<K, V> refersTo(
            Function<? super V, ? extends @Nullable K> reference, BiFunction<V, K, V> withReference) {
        return linked(Link.toOne(null, reference, withReference));
    }

    /** Like {@link #refersTo(Records, Function, BiFunction)}, for a list of keys. */
    public <J> Records<K, V> refersToEach(
            Records<J, ?> table,
            Function<? super V, ? extends @Nullable List<J>> references,
            BiFunction<V, List<J>, V> withReferences) {
        return linked(Link.toMany(declared(table), references, withReferences));
    }

    /** Like {@link #refersTo(Function, BiFunction)}, for a list of keys. */
    public Records<K, V> refersToEach(
            Function<? super V, ? extends @Nullable List<K>> references, BiFunction<V, List<K>, V> withReferences) {
        return linked(Link.toMany(null, references, withReferences));
    }

    private static Records<?, ?> declared(Records<?, ?> table) {
        return requireNonNull(table, "The table is null. Is it declared further down?");
    }

    private Records<K, V> linked(Link<V> link) {
        return with(it -> it.links = Settings.plus(it.links, link));
    }

    /**
     * Has {@link #all} load only what has changed. The worker gets the last cursor, or none to list every row from the
     * start. Each page is saved together with its cursor.
     */
    public Records<K, V> changesSince(Worker<Optional<String>, Changes<K, V>> worker) {
        return with(it -> it.changes = requireNonNull(worker, "worker"));
    }

    /** Changes when {@link #all} loads, by the settings of a query: {@code query -> query.pollEvery(...)}. */
    public Records<K, V> loading(UnaryOperator<Query<None, ?>> settings) {
        return with(it -> it.loading = requireNonNull(settings, "settings"));
    }

    /**
     * Sets how many rows stay that no subset, edit, {@link #byKey} or declared reference needs, to be there offline.
     * The default is 10,000. Once there are a tenth more, those go that were heard of longest ago. A table that has
     * been loaded whole keeps all.
     */
    public Records<K, V> spareRows(int most) {
        Checks.that(most >= 0, "The number of rows must not be negative: " + most);
        return with(it -> it.mostSpareRows = most);
    }

    /**
     * Declares rows that the server searches, sorts and pages, up to 1,000 pages. They go into this table, and the
     * subset keeps their keys. Its name must be unique for this table.
     */
    public <A> Subset<A, K, V> subset(String name, Worker<Page.Request<A>, Page<V>> pages) {
        return new Subset<>(wiring, new SubsetModel<>(name, pages));
    }

    /**
     * Declares a form for this table's rows, by their keys. It loads its row, submits an edit, shows that again if it
     * is refused or in conflict, and {@linkplain Form#blockOnConflict blocks} on a conflict. Its drafts are saved with
     * the rows. Its name must be unique for this table.
     *
     * @param build makes the row, from the one as it is now and a draft that has passed all checks
     * @throws IllegalArgumentException if a field is secret, or its name is not that of a component or method of the
     *     row
     */
    public Form<K, V> form(String name, List<? extends Field<V, ?>> fields, BiFunction<V, Draft<V>, V> build) {
        return savable(wiring.forms.editing(name, fields, build));
    }

    /**
     * Like {@link #form}, for a new row. If that is refused it comes back, unless another is being entered.
     *
     * @param blank gives the row to start from, with a new key each time if the client chooses those. Leave its lists
     *     empty, or their rows may come with the same keys twice.
     */
    public Form<None, V> newForm(
            String name, Supplier<V> blank, List<? extends Field<V, ?>> fields, BiFunction<V, Draft<V>, V> build) {
        requireNonNull(blank, "blank");
        return newFormFor(name, (None none) -> blank.get(), fields, build);
    }

    /**
     * Like {@link #newForm}, with a draft for each key, such as a new comment for each issue. To be saved, a key must
     * be a Long, Integer, String, UUID or LocalDate.
     */
    public <J> Form<J, V> newFormFor(
            String name, Function<J, V> blank, List<? extends Field<V, ?>> fields, BiFunction<V, Draft<V>, V> build) {
        return savable(wiring.forms.adding(name, requireNonNull(blank, "blank"), fields, build));
    }

    private <J> Form<J, V> savable(Form<J, V> form) {
        FieldTypes.require(model.type, form);
        return form;
    }

    /** Returns a selector of every row, with the user's edits, that loads the whole table while it is observed. */
    public EntitySelector<K, V> all() {
        return all;
    }

    /** Like {@link #all}, but it loads nothing, and has the rows that happen to be there. */
    public EntitySelector<K, V> atHand() {
        return wiring.shown;
    }

    /** Returns a selector of one row that loads it while it is observed, unless {@link #all} is observed too. */
    public Selector<Optional<V>> byKey(K key) {
        return Selector.combine(wiring.row.observe(key), wiring.shownRow(key), (loading, row) -> row);
    }

    /** Returns a selector of how loading {@link #all} stands. It has data once all rows are there, saved ones too. */
    public Selector<AsyncState<None>> state() {
        return status;
    }

    /** Returns a selector of how loading {@link #byKey} stands. It has data while the row is there. */
    public Selector<AsyncState<None>> state(K key) {
        return Selector.combine(
                wiring.row.state(key), wiring.shownRow(key), (state, row) -> state.withData(row.map(there -> NONE)));
    }

    /**
     * Returns a selector of the rows whose edits wait, are refused or are in conflict, deleted ones too. While it is
     * observed, refusals are not logged.
     */
    public EntitySelector<K, Unsaved<K, V>> unsaved() {
        return unsaved;
    }

    /**
     * Returns the command that adds a row. Like the other writes, it shows at once and goes through the {@link Outbox}.
     * Its handle ends when the server has accepted it, and fails when it is refused, in conflict, discarded or parked.
     * It fails at once, and is reported, if the key is taken.
     *
     * <p>With {@link #idsFromServer}, a row that has no unused temporary id is given one.
     */
    public Command<None> insert(V row) {
        requireNonNull(row, "row");
        return new Instruction<>(
                name() + "/insert",
                model.keyOrNull(row),
                (store, reply) -> wiring.in(store).writes.insert(row, reply));
    }

    /**
     * Returns the command that edits a row. The function runs once, on the store's thread, on the row as it shows, and
     * the write is the fields that it changes. If one of them belongs to a refused edit, it corrects that. It fails at
     * once, and is reported, if the row is not at hand or the function changes its key or version. Just after a launch,
     * a write of a row that does not show yet makes the store's thread wait for the saved rows.
     */
    public Command<None> update(K key, UnaryOperator<V> change) {
        requireNonNull(change, "change");
        return command("update", key, (replica, reply) -> replica.writes.update(key, change, reply));
    }

    /**
     * Returns the command that deletes a row. It does nothing if that is known to be gone, and otherwise needs it at
     * hand. If its insert cannot have reached the server, neither is sent.
     */
    public Command<None> delete(K key) {
        return command("delete", key, (replica, reply) -> replica.writes.delete(key, reply));
    }

    /** Returns the action that sends a row's refused edits again, and tries its waiting ones now. */
    public Action retry(K key) {
        return decision("retry", key, Decisions::retry);
    }

    /**
     * Returns the action that gives up the edits that {@link #unsaved} tells of for a row. One that was sent may have
     * arrived all the same. Writes that refer to a discarded new row are refused.
     */
    public Action discard(K key) {
        return decision("discard", key, Decisions::discard);
    }

    /**
     * Returns the action that settles a row's conflict by sending the user's values over those that {@link #unsaved}
     * shows. A row that someone else has deleted is inserted again, with a new id if the server assigns them. Without a
     * conflict it is {@link #retry}.
     */
    public Action keepMine(K key) {
        return decision("keepMine", key, Decisions::keepMine);
    }

    /**
     * Returns the action that settles a row's conflict the other way. Changes to fields that do not clash go out.
     * Without a conflict it discards refused edits, and leaves waiting ones.
     */
    public Action takeTheirs(K key) {
        return decision("takeTheirs", key, Decisions::takeTheirs);
    }

    private Action decision(String verb, K key, BiConsumer<Decisions<K, V>, K> work) {
        return command(verb, key, (replica, reply) -> {
            work.accept(replica.decisions, replica.ids().localKey(key));
            reply.succeed(NONE);
        });
    }

    private Command<None> command(String verb, K key, BiConsumer<Replica<K, V>, Reply<None>> work) {
        return new Instruction<>(
                name() + "/" + verb,
                requireNonNull(key, "key"),
                (store, reply) -> work.accept(wiring.in(store), reply));
    }

    /** Returns the command that loads the whole table now, whether or not it is observed. */
    public Command<None> refetch() {
        return wiring.whole.refetch(NONE);
    }

    /** Returns the action that has whatever is observed of the table and its subsets loaded again. */
    @Override
    public Action invalidate() {
        return Instruction.of(name() + "/invalidate", store -> wiring.in(store).invalidate());
    }

    /**
     * Returns the patch that says what the server has, and sends nothing: for {@link Feed#updates}, and for
     * {@link AsyncAction#optimistic} and {@link AsyncAction#updates} of a call of your own. An older row never replaces
     * a newer one.
     */
    @Override
    public Patch put(V row) {
        return new RowPatch<>(wiring, model.keyOf(row), old -> row, false);
    }

    /** Like {@link #put}, for a row that the server has deleted. */
    @Override
    public Patch remove(K key) {
        return new RowPatch<>(wiring, requireNonNull(key, "key"), old -> null, false);
    }

    /** Like {@link #put}, for a part of a row. It does nothing unless the row is at hand. */
    public Patch patch(K key, UnaryOperator<V> change) {
        requireNonNull(change, "change");
        return new RowPatch<>(
                wiring,
                requireNonNull(key, "key"),
                old -> {
                    V row = old == null ? null : requireNonNull(change.apply(old), "The patch returned null");
                    Checks.that(
                            old == null || row == null || model.keyOf(old).equals(model.keyOf(row)),
                            "A patch must not change the key");
                    return row;
                },
                true);
    }

    /** Returns the durable action behind its writes, for {@code isPending} and {@code onRejected}. Do not start it. */
    public AsyncAction<?, ?> writes() {
        return wiring.write;
    }

    @Override
    public Class<V> type() {
        return model.type;
    }

    /** Returns the name. */
    public String name() {
        return model.name;
    }

    /**
     * For Sluice's own modules, on any thread.
     *
     * @hidden
     */
    @Override
    @SuppressWarnings({"InvalidBlockTag", "exports"})
    protected void record(Store store, Consumer<Reversible> writes) {
        wiring.in(store).undoing.recorders.add(writes);
    }

    @Override
    public String toString() {
        return model.name;
    }
}
