package sluice.records.internal.sync;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import sluice.collection.Entities;
import sluice.records.internal.model.Ids;
import sluice.records.internal.table.Landing;
import sluice.records.internal.table.Revision;
import sluice.records.internal.table.Table;
import sluice.records.internal.table.Word;
import sluice.store.State;
import sluice.store.Subscription;

/** Takes in the rows that an earlier launch has saved, which are read in the background. Store's thread only. */
public final class Restore<K, V> {
    /** What is saved of a table. */
    public record Saved<K, V>(Entities<K, V> rows, boolean complete, Optional<String> cursor) {}

    private final Replica<K, V> replica;
    private final Set<Runnable> waiting = new LinkedHashSet<>();
    private volatile Runnable hurry = () -> {};
    private volatile boolean underWay;
    private volatile boolean wanted;

    Restore(Replica<K, V> replica) {
        this.replica = replica;
    }

    /** Has loads and sending wait for {@link #finish}, which {@code hurry} brings about at once. Any thread. */
    public void begin(Runnable hurry) {
        this.hurry = hurry;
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

    /** Waits for the saved rows, and takes them in. A write that was put off instead could be overtaken, or lost. */
    void finishNow() {
        if (underWay) {
            hurry.run();
        }
    }

    /** The table has been cleared, and the saved rows with it. */
    void abandon() {
        wanted = false;
    }
}
