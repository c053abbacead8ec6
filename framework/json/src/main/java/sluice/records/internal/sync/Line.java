package sluice.records.internal.sync;

import static java.util.Objects.requireNonNullElse;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.internal.outbox.KeptWrites;
import sluice.async.internal.outbox.WriteQueue;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Ids;
import sluice.records.internal.table.Creation;
import sluice.records.internal.table.Overlay.Pending;
import sluice.records.internal.table.Revision;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Settings;
import sluice.store.internal.values.Same;

/**
 * Keeps a table's edits, their writes in the outbox, and the handles that wait for them in step. Store's thread only.
 */
final class Line<K, V> {
    final Map<String, Sending<K, V>> runs = new HashMap<>();
    private final Replica<K, V> replica;
    private final Store store;
    private final Map<String, List<Reply<None>>> handles = new HashMap<>();

    Line(Replica<K, V> replica) {
        this.replica = replica;
        this.store = replica.store;
    }

    KeptWrites outbox() {
        return WriteQueue.of(store).kept;
    }

    List<Pending<V>> editsOf(K key) {
        return replica.table().editsOf(key);
    }

    static int indexOf(String write, List<? extends Pending<?>> edits) {
        for (int at = 0; at < edits.size(); at++) {
            if (edits.get(at).write().equals(write)) {
                return at;
            }
        }
        return -1;
    }

    /** Returns whether the server cannot have heard of a waiting edit. */
    boolean isUnsent(Pending<V> pending) {
        Sending<K, V> run = runs.get(pending.write());
        return run != null && !run.mayHaveArrived;
    }

    /** Shows an edit that the outbox has, and returns the key of its row. */
    K show(String write, Edit<V> given) {
        Edit<V> edit = given.mapped(replica.ids()::renewed);
        K key = replica.model.keyOf(edit.row());
        replica.change(table -> table.setEdits(key, Settings.plus(table.editsOf(key), new Pending<>(write, edit))));
        return key;
    }

    /**
     * Gives a row's edits the ids that the store now has for it, since a create has found it or a sign-out ended one.
     */
    void renewIds(K key) {
        List<Pending<V>> before = editsOf(key);
        if (before.isEmpty()) {
            return;
        }
        Ids<K, V> ids = replica.ids();
        K home = ids.localKey(ids.serverKey(key));
        List<Pending<V>> renewed = before.stream()
                .map(old -> new Pending<>(old.write(), old.edit().mapped(ids::renewed)))
                .toList();
        if (home.equals(key) && Same.as(renewed, before)) {
            return;
        }
        replica.change(table -> {
            table.setEdits(key, List.of());
            table.setEdits(
                    home,
                    Stream.concat(table.editsOf(home).stream(), renewed.stream())
                            .toList());
        });
        for (Pending<V> moved : renewed) {
            Optional.ofNullable(runs.get(moved.write())).ifPresent(run -> run.key = home);
            replica.references.note(home, moved.edit());
        }
    }

    /**
     * Queues an edit at the end of the line, in the place of others of its row, whose handles it takes over. Returns
     * false if the outbox refuses it.
     */
    boolean queue(Edit<V> given, List<Pending<V>> replaced, List<Reply<None>> waiting) {
        Edit<V> edit = given.mapped(replica.ids()::renewed);
        K key = replica.model.keyOf(edit.row());
        Reply<Answer<V>> run = store.run(replica.wiring.write.with(edit));
        Optional<Pending<V>> queued =
                editsOf(key).stream().filter(one -> one.edit() == edit).findAny();
        if (queued.isPresent()) {
            await(queued.get(), waiting);
            replaced.forEach(old -> await(queued.get(), takeHandles(old.write())));
        } else {
            run.whenComplete((answer, failure) -> end(waiting, failure));
        }
        // A closing store saves a write without running it.
        boolean isTaken = queued.isPresent() || Lifecycle.of(store).isUnderWay(Lifecycle.Change.CLOSE);
        if (!replaced.isEmpty() && isTaken) {
            drop(key, replaced);
        }
        return isTaken;
    }

    void drop(K key, List<Pending<V>> gone) {
        rewrite(key, editsBut(key, gone));
    }

    List<Pending<V>> editsBut(K key, List<Pending<V>> some) {
        return editsOf(key).stream()
                .filter(one -> indexOf(one.write(), some) < 0)
                .toList();
    }

    void replace(K key, Pending<V> revised) {
        rewrite(
                key,
                editsOf(key).stream()
                        .map(one -> one.write().equals(revised.write()) ? revised : one)
                        .toList());
    }

    void rewrite(K key, List<Pending<V>> edits) {
        rewrite(replica.revision(), key, edits);
    }

    /** Gives a row these edits. The writes of its others are given up. */
    void rewrite(Revision<K, V> table, K key, List<Pending<V>> edits) {
        List<Pending<V>> before = table.editsOf(key);
        table.setEdits(key, edits);
        replica.set(table);
        for (Pending<V> old : before) {
            int at = indexOf(old.write(), edits);
            if (at < 0) {
                outbox().drop(old.write());
                cancelHandles(old.write());
            } else if (edits.get(at).edit() != old.edit()) {
                outbox().revise(old.write(), edits.get(at).edit());
            }
        }
        replica.notices.rewritten(key, before, edits);
        if (edits.isEmpty()) {
            replica.unanswered.settled(key);
            replica.references.settled();
        }
        if (hasInsert(before) && !hasInsert(edits)) {
            replica.references.createEnded();
        }
    }

    static boolean hasInsert(List<? extends Pending<?>> edits) {
        return edits.stream().anyMatch(pending -> pending.edit().isInsert());
    }

    /** Saves the twin with its insert, or a restart would show both. */
    void noteTwin() {
        Creation<K, V> creation = replica.table().creation().orElse(null);
        List<Pending<V>> edits = creation == null ? List.of() : editsOf(creation.key());
        if (creation != null && !edits.isEmpty()) {
            Edit<V> edit = edits.get(0).edit();
            if (edit.isInsert() && !Objects.equals(edit.twin(), creation.twin())) {
                replace(
                        creation.key(),
                        new Pending<>(
                                edits.get(0).write(),
                                new Edit<>(null, edit.after(), null, creation.twin(), Map.of(), edit.yields())));
            }
        }
    }

    void await(Pending<V> pending, List<Reply<None>> waiting) {
        if (!waiting.isEmpty()) {
            handles.computeIfAbsent(pending.write(), unused -> new ArrayList<>(1))
                    .addAll(waiting);
        }
    }

    List<Reply<None>> takeHandles(String write) {
        return requireNonNullElse(handles.remove(write), List.of());
    }

    void cancelHandles(String write) {
        List<Reply<None>> waiting = takeHandles(write);
        if (!waiting.isEmpty()) {
            end(waiting, new CancellationException("A write of '" + replica.model.name + "' was discarded or parked"));
        }
    }

    static void end(List<Reply<None>> waiting, @Nullable Throwable failure) {
        for (Reply<None> reply : waiting) {
            if (failure == null) {
                reply.succeed(NONE);
            } else {
                reply.fail(failure);
            }
        }
    }

    void clear() {
        List.copyOf(handles.keySet()).forEach(this::cancelHandles);
    }
}
