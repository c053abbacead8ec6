package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.RunEvent;
import sluice.async.internal.ids.IdKind;
import sluice.async.internal.ids.IdTable;
import sluice.async.internal.run.Job;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.async.internal.run.Runner;
import sluice.query.Page;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.records.Subset;
import sluice.records.internal.model.Ids;
import sluice.records.internal.model.Shape;
import sluice.records.internal.model.SubsetModel;
import sluice.records.internal.table.Landing;
import sluice.records.internal.table.Table;
import sluice.records.internal.table.Word;
import sluice.store.internal.Instruction;

/** The query of keys behind one {@link Subset}, and its worker. Immutable. */
public final class SubsetWiring<A, K, V> {
    private static final int MOST_PAGES = 1000;
    private static final int MOST_DOUBTS = 100;
    private static final Pattern TEMPORARY = Pattern.compile(IdKind.TEMPORARY_TEXT);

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

    private Page<Listed<K, V>> load(Page.Request<A> given, AsyncContext context) throws Exception {
        Loads<K, V> loads = new Loads<>(table);
        Replica<K, V> replica = loads.ready(context);
        Arriving arriving = partOf(context, replica);
        long since = arriving.ask();
        A argument = withRealIds(given.argument(), IdTable.of(replica.store)).orElse(null);
        // The server has nothing for a row that it has not heard of.
        Page<V> page = argument == null
                ? Page.numbered(List.of(), false)
                : requireNonNull(
                        context.service(table.remote)
                                .pagesOf(model)
                                .run(new Page.Request<>(argument, given.number(), given.cursor()), context),
                        "The page is null");
        List<V> rows = page.items();
        arriving.add(loads.landing(replica, Word.Source.PAGE, since, rows, Set.of()));
        BiPredicate<? super A, ? super V> matches = model.matches;
        Listed<K, V> listed = new Listed<>(
                since,
                rows.stream().map(table.model::keyOf).toList(),
                rows.stream()
                        .filter(row -> matches != null && !matches.test(requireNonNull(argument), row))
                        .map(table.model::keyOf)
                        .collect(Collectors.toUnmodifiableSet()),
                rows.isEmpty() ? null : rows.get(rows.size() - 1));
        return new Page<>(List.of(listed), page.hasMore(), page.nextCursor());
    }

    /** Reaches the ids in a record, which its run has exchanged only where a place is declared. */
    @SuppressWarnings("unchecked") // It is the argument's own class.
    private Optional<A> withRealIds(A argument, IdTable ids) {
        if (!(argument instanceof Record)
                || !TEMPORARY.matcher(argument.toString()).find()) {
            return Optional.of(argument);
        }
        Shape<A> shape = new Shape<>((Class<A>) argument.getClass());
        Optional<A> result = Optional.of(argument);
        for (int field : shape.filledIn(argument).stream().toArray()) {
            Optional<Object> real = ids.ifAllAreReal(requireNonNull(shape.get(argument, field)));
            result = result.flatMap(
                    before -> real.map(value -> shape.with(before, field, value).orElseThrow()));
        }
        return result;
    }

    @SuppressWarnings("unchecked") // It is this subset's run.
    private Arriving partOf(AsyncContext context, Replica<K, V> replica) throws Exception {
        Run<?, ?> run = Job.of(context).run;
        if (run.part(SubsetWiring.Arriving.class) == null) {
            context.await(new Instruction<None>(table.model.name + "/load/wait", null, (store, reply) -> {
                if (replica.subsets.putIfAbsent(model.name, this) == null) {
                    Runner.of(store).attach(query.loader(), each -> new Arriving(replica, each.argument()));
                }
                reply.succeed(NONE);
            }));
        }
        return (Arriving) requireNonNull(run.part(SubsetWiring.Arriving.class));
    }

    /** Puts a load's rows into the table with the notification that brings its keys. */
    private final class Arriving implements RunPart<A, Pages<Listed<K, V>>> {
        private final Replica<K, V> replica;
        private final A argument;
        private final List<Long> requests = new ArrayList<>();
        private final List<Landing<K, V>> landings = new ArrayList<>();
        private boolean hasEnded;

        Arriving(Replica<K, V> replica, A argument) {
            this.replica = replica;
            this.argument = argument;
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
                doubtThoseThatLeft(result);
            }
            return result;
        }

        /** They have been changed or deleted, and would otherwise be back when the rows at hand answer. */
        private void doubtThoseThatLeft(Pages<Listed<K, V>> now) {
            BiPredicate<? super A, ? super V> matches = model.matches;
            if (matches == null || now.hasMore()) {
                return;
            }
            Set<K> left = new LinkedHashSet<>();
            replica.store
                    .get(query.state(argument))
                    .data()
                    .ifPresent(old -> old.forEach(page -> left.addAll(page.keys())));
            now.forEach(page -> page.keys().forEach(left::remove));
            Ids<K, V> ids = replica.ids();
            left.stream()
                    .filter(key -> replica.table()
                            .confirmed()
                            .get(key)
                            .filter(row -> matches.test(argument, ids.toLocal(row)))
                            .isPresent())
                    .limit(MOST_DOUBTS)
                    .forEach(replica.outcomes::leftInDoubt);
        }

        @Override
        public synchronized void ended(RunEvent<A, Pages<Listed<K, V>>> event) {
            hasEnded = true;
            requests.forEach(replica.clock::answered);
        }
    }

    void forEachShown(Replica<K, V> replica, Consumer<K> found) {
        replica.store
                .get(query.saved())
                .forEach(cached -> cached.data().forEach(page -> page.keys().forEach(found)));
        BiPredicate<? super A, ? super V> matches = model.matches;
        if (matches == null) {
            return;
        }
        Table<K, V> rows = replica.table();
        Ids<K, V> ids = replica.ids();
        replica.store.get(query.saved()).forEach(cached -> {
            // Those that have joined it since it was listed.
            long since = cached.data().items().stream()
                    .mapToLong(Listed::since)
                    .min()
                    .orElse(Long.MAX_VALUE);
            rows.marks().stream()
                    .filter(mark -> mark.stamp() > since)
                    .map(mark -> mark.key())
                    .filter(key -> rows.shown()
                            .get(ids.localKey(key))
                            .filter(row -> matches.test(cached.argument(), row))
                            .isPresent())
                    .forEach(found);
        });
    }
}
