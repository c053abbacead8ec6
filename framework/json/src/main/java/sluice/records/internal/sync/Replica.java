package sluice.records.internal.sync;

import static sluice.async.None.NONE;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import sluice.async.internal.session.Ownership;
import sluice.query.CacheInfo;
import sluice.query.Query;
import sluice.records.internal.model.Ids;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Revision;
import sluice.records.internal.table.Table;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** One table in one store. Store's thread only, but for making it and reading. */
public final class Replica<K, V> {
    public final Writes<K, V> writes;
    public final Decisions<K, V> decisions;
    public final Restore<K, V> restore;
    public final Notices<K, V> notices;
    public final Undoing<K, V> undoing;
    final Unanswered<K, V> unanswered;
    final Wiring<K, V> wiring;
    final Model<K, V> model;
    final Store store;
    final Clock clock;
    final Line<K, V> line;
    final Outcomes<K, V> outcomes;
    final References<K, V> references;
    final Map<String, SubsetWiring<?, K, V>> subsets = new HashMap<>();

    /** How many keep the whole table loaded. */
    final AtomicInteger watchers = new AtomicInteger();

    private final Rereads<K, V> rereads;
    private final SpareRows<K, V> spares;

    Replica(Wiring<K, V> wiring, Store store) {
        this.wiring = wiring;
        this.model = wiring.model;
        this.store = store;
        this.clock = new Clock(store);
        this.line = new Line<>(this);
        this.notices = new Notices<>(this);
        this.undoing = new Undoing<>(this);
        this.unanswered = new Unanswered<>(model);
        this.writes = new Writes<>(this);
        this.decisions = new Decisions<>(this);
        this.outcomes = new Outcomes<>(this);
        this.restore = new Restore<>(this);
        this.rereads = new Rereads<>(this);
        this.spares = new SpareRows<>(this);
        this.references = new References<>(this);
        store.get(wiring.slice); // Adds it, so that a name that is taken fails here.
        Ownership.lifecycleOf(store).join(Phase.CLEAR, this::clear, Change.RESET, Change.SIGN_OUT);
        FirstSignIn.watch(this);
    }

    public Table<K, V> table() {
        return store.get(wiring.slice);
    }

    public Ids<K, V> ids() {
        return new Ids<>(model, store.state());
    }

    Revision<K, V> revision() {
        return new Revision<>(table(), model, ids());
    }

    void change(Consumer<Revision<K, V>> change) {
        Revision<K, V> revision = revision();
        change.accept(revision);
        set(revision);
    }

    void set(Revision<K, V> revision) {
        store.dispatch(wiring.slice.set(revision.done()));
        line.noteTwin();
        rereads.start();
        spares.trim();
    }

    /** Counts one who keeps the whole table loaded. */
    public Subscription watch() {
        watchers.incrementAndGet();
        return watchers::decrementAndGet;
    }

    /** Has all that is observed loaded again. */
    public void invalidate() {
        store.dispatch(wiring.whole.invalidate(NONE));
        invalidate(wiring.row);
        subsets.values().forEach(subset -> invalidate(subset.query));
    }

    <A> void invalidate(Query<A, ?> query) {
        cached(query).forEach(argument -> store.dispatch(query.invalidate(argument)));
    }

    @SuppressWarnings("unchecked") // They are that query's arguments.
    <A> List<A> cached(Query<A, ?> query) {
        return CacheInfo.of(store).stream()
                .filter(info -> info.query().equals(query.name()))
                .map(info -> (A) info.argument())
                .toList();
    }

    /** The outbox brings the edits back. */
    private void clear() {
        restore.abandon();
        rereads.stop();
        line.clear();
        references.clear();
        undoing.clear();
        unanswered.clear();
        store.dispatch(wiring.slice.reset());
    }
}
