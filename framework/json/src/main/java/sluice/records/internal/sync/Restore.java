package sluice.records.internal.sync;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import sluice.async.None;
import sluice.async.internal.commit.Committer;
import sluice.collection.Entities;
import sluice.records.internal.model.Ids;
import sluice.records.internal.table.Landing;
import sluice.records.internal.table.Revision;
import sluice.records.internal.table.Table;
import sluice.records.internal.table.Word;
import sluice.store.Reply;
import sluice.store.State;
import sluice.store.Subscription;

/** Takes in the rows that an earlier launch has saved, which are read in the background. Store's thread only. */
public final class Restore<K, V> {
    /** What is saved of a table. */
    public record Saved<K, V>(Entities<K, V> rows, boolean complete, Optional<String> cursor) {}

    private record Held(Reply<None> reply, Runnable work, Subscription commits) {}

    private final Replica<K, V> replica;
    private final Set<Runnable> waiting = new LinkedHashSet<>();
    private final List<Held> held = new ArrayList<>();
    private volatile boolean underWay;
    private volatile boolean wanted;

    Restore(Replica<K, V> replica) {
        this.replica = replica;
    }

    /** Has loads and writes wait for {@link #finish}. Any thread. */
    public void begin() {
        replica.clock.askDisk();
        wanted = true;
        underWay = true;
    }

    /** Does the long part, in the background, and returns the rest. */
    public Runnable prepare(Saved<K, V> saved) {
        State state = replica.store.state();
        Landing<K, V> landing = new Landing<>(
                replica.model,
                replica.clock.reply(Word.Source.DISK, Clock.BEGINNING),
                saved.rows,
                Set.of(),
                state.get(replica.wiring.slice),
                new Ids<>(replica.model, state));
        return () -> {
            Table<K, V> now = replica.table();
            if (wanted && !now.isComplete() && now.cursor().isEmpty()) {
                Revision<K, V> table = landing.onto(now, replica.ids());
                table.setProgress(saved.complete, saved.cursor);
                replica.set(table);
            }
        };
    }

    public void finish() {
        underWay = false;
        replica.clock.answered(Clock.BEGINNING);
        List<Held> due = List.copyOf(held);
        held.clear();
        due.forEach(one -> replica.store.execute(() -> {
            try {
                one.work.run();
            } catch (RuntimeException failure) {
                one.reply.fail(failure);
                throw failure;
            } finally {
                one.commits.close();
            }
        }));
        List<Runnable> tasks = List.copyOf(waiting);
        waiting.clear();
        tasks.forEach(replica.store::execute);
    }

    /** Any thread. */
    boolean isDone() {
        return !underWay;
    }

    Subscription whenDone(Runnable task) {
        if (underWay) {
            waiting.add(task);
        } else {
            task.run();
        }
        return () -> waiting.remove(task);
    }

    /**
     * Has a write wait if its row may be among the saved ones, and then all that follow it too. Its batch is saved with
     * it.
     */
    void inTurn(boolean hasItsRow, Reply<None> reply, Runnable work) {
        if (underWay && !(hasItsRow && held.isEmpty())) {
            held.add(new Held(reply, work, Committer.of(replica.store).hold()));
        } else {
            work.run();
        }
    }

    /** The table has been cleared, and the saved rows with it. */
    void abandon() {
        wanted = false;
        held.forEach(one -> one.reply.fail(new CancellationException("'" + replica.model.name + "' has been cleared")));
        held.forEach(one -> one.commits.close());
        held.clear();
    }
}
