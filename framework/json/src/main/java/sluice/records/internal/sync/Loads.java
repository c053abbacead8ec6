package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Session;
import sluice.async.internal.run.Job;
import sluice.collection.Entities;
import sluice.records.Changes;
import sluice.records.internal.model.Ids;
import sluice.records.internal.table.Landing;
import sluice.records.internal.table.Revision;
import sluice.records.internal.table.Word.Source;
import sluice.store.State;
import sluice.store.internal.Instruction;

/** The workers that load a whole table, or one row. */
record Loads<K, V>(Wiring<K, V> wiring) {
    void all(AsyncContext context) throws Exception {
        Replica<K, V> replica = ready(context);
        if (wiring.model.changes != null) {
            changes(replica, context);
            return;
        }
        long since = replica.clock.ask();
        try {
            List<V> rows = context.service(wiring.remote).backend().list(context);
            land(
                    context,
                    landing(replica, Source.LIST, since, rows, Set.of()),
                    table -> table.setProgress(true, Optional.empty()));
        } finally {
            replica.clock.answered(since);
        }
    }

    /** Each page is taken with its cursor, so that a later load goes on from there. */
    private void changes(Replica<K, V> replica, AsyncContext context) throws Exception {
        Optional<String> user = replica.store.get(Session.owner());
        Optional<String> cursor = replica.table().cursor();
        Set<K> unlisted = cursor.isEmpty() ? keysAtHand(replica) : new HashSet<>();
        boolean hasRestarted = false;
        for (boolean more = true; more; ) {
            if (context.isCancelled()) {
                throw new CancellationException();
            }
            long since = replica.clock.ask();
            try {
                Changes<K, V> page = requireNonNull(
                        context.service(wiring.remote).changes().run(cursor, context), "The changes are null");
                if (page.cursor().isEmpty()) {
                    requireSound(page.equals(Changes.forgotten()), "has sent no cursor");
                    requireSound(cursor.isPresent() && !hasRestarted, "forgets a cursor that it has just given");
                    hasRestarted = true;
                    cursor = Optional.empty();
                    unlisted = keysAtHand(replica);
                } else {
                    requireSound(
                            !page.hasMore() || !cursor.equals(Optional.of(page.cursor())),
                            "has more, but repeats the cursor");
                    take(page, since, unlisted, user, context);
                    cursor = Optional.of(page.cursor());
                }
                more = page.hasMore();
            } finally {
                replica.clock.answered(since);
            }
        }
    }

    /** @param unlisted the rows from before a load from the start, which have gone unless it lists them */
    private void take(Changes<K, V> page, long since, Set<K> unlisted, Optional<String> user, AsyncContext context)
            throws Exception {
        Replica<K, V> replica = wiring.in(context);
        page.saved().forEach(row -> unlisted.remove(wiring.model.requireKey(row)));
        Set<K> deleted = new HashSet<>(page.deleted());
        unlisted.removeAll(deleted);
        if (!page.hasMore()) {
            deleted.addAll(unlisted);
            unlisted.clear();
        }
        // With a cursor, a load that broke off here would never find out about those.
        Optional<String> cursor = Optional.of(page.cursor()).filter(unused -> unlisted.isEmpty());
        land(
                context,
                landing(replica, Source.CHANGES, since, page.saved(), deleted),
                table -> table.setProgress(
                        !page.hasMore() || replica.table().isComplete(),
                        cursor.filter(unused -> user.equals(replica.store.get(Session.owner())))));
    }

    private Set<K> keysAtHand(Replica<K, V> replica) {
        return replica.table().confirmed().stream()
                .map(wiring.model::keyOf)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private void requireSound(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException("The server of '" + wiring.model.name + "' " + otherwise);
        }
    }

    void rowUnlessListed(K key, AsyncContext context) throws Exception {
        K onServer = wiring.in(context).ids().serverKey(key);
        // A row that is not created yet, or was refused, has nothing to load.
        if (wiring.in(context).watchers.get() == 0 && !wiring.model.isTemporary(onServer)) {
            row(onServer, context);
        }
    }

    void row(K key, AsyncContext context) throws Exception {
        Replica<K, V> replica = ready(context);
        long since = replica.clock.ask();
        try {
            List<V> found = context.service(wiring.remote).backend().read(key, context).stream()
                    .map(row -> wiring.model.requireKey(row, key))
                    .toList();
            land(context, landing(replica, Source.READ, since, found, Set.of(key)), table -> {});
        } finally {
            replica.clock.answered(since);
        }
    }

    /** Waits for the saved rows, which are older than any reply, and have the cursor. */
    Replica<K, V> ready(AsyncContext context) throws Exception {
        context.bindToSession();
        Job.of(context).call.needsFreshData = true; // The order of requests says nothing of a cached reply.
        Replica<K, V> replica = wiring.in(context);
        if (!replica.restore.isDone()) {
            context.await(new Instruction<None>(
                    wiring.model.name + "/load/wait",
                    null,
                    (store, reply) -> replica.restore.whenDone(() -> reply.succeed(NONE))));
        }
        return replica;
    }

    Landing<K, V> landing(Replica<K, V> replica, Source source, long since, List<V> rows, Set<K> deleted) {
        Entities<K, V> checked = wiring.model.checked(rows);
        State state = replica.store.state();
        return new Landing<>(
                wiring.model,
                replica.clock.reply(source, since),
                checked,
                deleted,
                state.get(wiring.slice),
                new Ids<>(wiring.model, state));
    }

    private void land(AsyncContext context, Landing<K, V> landing, Consumer<Revision<K, V>> progress) throws Exception {
        context.await(new Instruction<None>(wiring.model.name + "/load/take", null, (store, reply) -> {
            Replica<K, V> replica = wiring.in(store);
            Revision<K, V> table = landing.onto(replica.table(), replica.ids());
            progress.accept(table);
            replica.set(table);
            reply.succeed(NONE);
        }));
    }
}
