package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.RunEvent;
import sluice.async.internal.run.Job;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.async.internal.run.Runner;
import sluice.query.Page;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.records.Subset;
import sluice.records.internal.model.SubsetModel;
import sluice.records.internal.table.Landing;
import sluice.records.internal.table.Word;
import sluice.store.internal.Instruction;

/** The query of keys behind one {@link Subset}, and its worker. Immutable. */
public final class SubsetWiring<A, K, V> {
    private static final int MOST_PAGES = 1000;

    public final SubsetModel<A, V> model;
    public final Query<A, Pages<Listed<K, V>>> query;
    final Wiring<K, V> table;

    @SuppressWarnings("unchecked") // Settings keep a query's types.
    public SubsetWiring(Wiring<K, V> table, SubsetModel<A, V> model) {
        this.table = table;
        this.model = model;
        this.query = (Query<A, Pages<Listed<K, V>>>) requireNonNull(
                model.loading.apply(
                        Query.<A, Listed<K, V>>paged(table.model.name + "/" + model.name, MOST_PAGES, this::load)),
                "loading(...) returned null");
    }

    private Page<Listed<K, V>> load(Page.Request<A> request, AsyncContext context) throws Exception {
        Loads<K, V> loads = new Loads<>(table);
        Replica<K, V> replica = loads.ready(context);
        Arriving arriving = partOf(context, replica);
        long since = arriving.ask();
        Page<V> page =
                requireNonNull(context.service(table.remote).pagesOf(model).run(request, context), "The page is null");
        List<V> rows = page.items();
        arriving.add(loads.landing(replica, Word.Source.PAGE, since, rows, Set.of()));
        BiPredicate<? super A, ? super V> matches = model.matches;
        Listed<K, V> listed = new Listed<>(
                since,
                rows.stream().map(table.model::keyOf).toList(),
                rows.stream()
                        .filter(row -> matches != null && !matches.test(request.argument(), row))
                        .map(table.model::keyOf)
                        .collect(Collectors.toUnmodifiableSet()),
                rows.isEmpty() ? null : rows.get(rows.size() - 1));
        return new Page<>(List.of(listed), page.hasMore(), page.nextCursor());
    }

    @SuppressWarnings("unchecked") // It is this subset's run.
    private Arriving partOf(AsyncContext context, Replica<K, V> replica) throws Exception {
        Run<?, ?> run = Job.of(context).run;
        if (run.part(SubsetWiring.Arriving.class) == null) {
            context.await(new Instruction<None>(table.model.name + "/load/wait", null, (store, reply) -> {
                if (replica.subsets.putIfAbsent(model.name, this) == null) {
                    Runner.of(store).attach(query.loader(), each -> new Arriving(replica));
                }
                reply.succeed(NONE);
            }));
        }
        return (Arriving) requireNonNull(run.part(SubsetWiring.Arriving.class));
    }

    /** Puts a load's rows into the table with the notification that brings its keys. */
    private final class Arriving implements RunPart<A, Pages<Listed<K, V>>> {
        private final Replica<K, V> replica;
        private final List<Long> requests = new ArrayList<>();
        private final List<Landing<K, V>> landings = new ArrayList<>();
        private boolean hasEnded;

        Arriving(Replica<K, V> replica) {
            this.replica = replica;
        }

        synchronized long ask() {
            if (hasEnded) {
                throw new CancellationException();
            }
            long since = replica.clock.ask();
            requests.add(since);
            return since;
        }

        synchronized void add(Landing<K, V> landing) {
            landings.add(landing);
        }

        @Override
        public synchronized Pages<Listed<K, V>> incoming(Pages<Listed<K, V>> result, boolean isFinal) {
            if (isFinal) {
                landings.forEach(landing -> replica.set(landing.onto(replica.table(), replica.ids())));
            }
            return result;
        }

        @Override
        public synchronized void ended(RunEvent<A, Pages<Listed<K, V>>> event) {
            hasEnded = true;
            requests.forEach(replica.clock::answered);
        }
    }

    void forEachListed(Replica<K, V> replica, Consumer<K> found) {
        replica.store
                .get(query.saved())
                .forEach(cached -> cached.data().forEach(page -> page.keys().forEach(found)));
    }
}
