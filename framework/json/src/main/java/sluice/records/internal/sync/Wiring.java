package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.async.Worker;
import sluice.async.internal.ids.Assigned;
import sluice.async.internal.ids.Creating;
import sluice.async.internal.ids.IdKind;
import sluice.async.internal.outbox.Keeper;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.collection.EntitySelector;
import sluice.form.Form;
import sluice.form.internal.FormTable;
import sluice.query.Query;
import sluice.records.Records;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Ids;
import sluice.records.internal.model.Link;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Table;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Slice;
import sluice.store.Store;

/** The slice, actions and queries of one {@link Records}. Immutable. */
public final class Wiring<K, V> implements RunPart.Setting<Edit<V>, Answer<V>>, Keeper<Edit<V>> {
    public final Model<K, V> model;
    public final Slice<Table<K, V>> slice;
    public final EntitySelector<K, V> shown;
    public final AsyncAction<Edit<V>, Answer<V>> write;
    public final Query<None, None> whole;
    public final Query<K, None> row;
    public final Service<Remote<K, V>> remote;
    public final FormTable.Forms forms;
    final AsyncAction<K, None> reread;
    private final Service<Replica<K, V>> replica;

    @SuppressWarnings("unchecked") // Settings keep a query's types.
    public Wiring(Model<K, V> declared) {
        String name = declared.name;
        AsyncAction<Edit<V>, Answer<V>> plain = AsyncAction.of(name + "/write", new Sender<>(this))
                .withoutData()
                .durable();
        ServerIds<K> ids = declared.ids;
        @SuppressWarnings("NullAway") // Only an insert has a temporary id.
        AsyncAction<Edit<V>, Answer<V>> assigning = ids == null
                ? plain
                : plain.assigns(
                        ids,
                        edit -> edit.isInsert() ? declared.keyOf(edit.row()) : null,
                        answer -> declared.keyOf(requireNonNull(answer.row())));
        this.write = Definition.of(assigning).changed(it -> it.ownSetting = this);
        this.model = withIdPlaces(declared, write);
        this.slice = Slice.of("records/" + name, new Table<>(model)).automatic();
        this.shown = EntitySelector.of(slice.map(Table::shown));
        this.remote = Service.of(name + " server", store -> Remote.declaredBy(model));
        this.replica = Service.of(name + " replica", store -> new Replica<>(this, store));
        Loads<K, V> loads = new Loads<>(this);
        this.whole = (Query<None, None>) requireNonNull(
                model.loading.apply(
                        Query.<None, None>of(name + "/all", Worker.doing((none, context) -> loads.all(context)))),
                "loading(...) returned null");
        this.row = Query.<K, None>of(name + "/row", Worker.doing(loads::rowUnlessListed))
                .local();
        this.reread = Definition.<K, None>ofSluice(name + "/reread", Worker.doing(loads::row))
                .local();
        this.forms = Form.onTable(new FormAccess<>(this));
    }

    private static <K, V> Model<K, V> withIdPlaces(Model<K, V> declared, AsyncAction<?, ?> write) {
        IdKind own = Definition.of(write)
                .setting(Creating.Assigns.class)
                .map(assigns -> assigns.kind())
                .orElse(null);
        List<Model.IdPlace<V>> places = new ArrayList<>();
        if (own != null) {
            places.add(new Model.IdPlace<>(own, Link.toOne(null, declared::keyOf, requireNonNull(declared.withId))));
        }
        for (Link<V> link : declared.links) {
            IdKind kind = link.target() == null ? own : of(link.target()).model.idKind;
            if (kind != null) {
                places.add(new Model.IdPlace<>(kind, link));
            }
        }
        return declared.with(it -> {
            it.idKind = own;
            it.idPlaces = List.copyOf(places);
        });
    }

    @SuppressWarnings("unchecked") // It has made that action.
    public static <K, V> Wiring<K, V> of(Records<K, V> records) {
        return (Wiring<K, V>) requireNonNull(Definition.of(records.writes()).ownSetting);
    }

    public Replica<K, V> in(Store store) {
        return store.service(replica);
    }

    Replica<K, V> in(AsyncContext context) {
        return context.service(replica);
    }

    /** A row that was created here is found by its real id too. */
    public Selector<Optional<V>> shownRow(K key) {
        ServerIds<K> ids = model.ids;
        return ids == null || model.isTemporary(key)
                ? shown.byKey(key)
                : ids.local(key).flatMap(shown::byKey);
    }

    Selector<Ids<K, V>> ids() {
        return model.idPlaces.isEmpty()
                ? Selector.constant(new Ids<>(model, Assigned.NONE))
                : Assigned.SLICE.map(known -> new Ids<>(model, known));
    }

    @Override
    public RunPart<Edit<V>, Answer<V>> partOf(Run<Edit<V>, Answer<V>> run) {
        return new Sending<>(run, in(run.store()));
    }

    @Override
    public void found(Store store, String id, Edit<V> edit) {
        in(store).outcomes.foundKept(id, edit);
    }
}
