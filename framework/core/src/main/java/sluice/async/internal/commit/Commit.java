package sluice.async.internal.commit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.commit.Place.Snapshot;
import sluice.async.internal.commit.WriteChange.Kind;
import sluice.store.Store;

/**
 * One save of a store: made on its thread, run in the background, and told on its thread. With one place it is one
 * transaction. With several, a write is on disk before the others show it, and leaves only after they hold its answer.
 */
final class Commit {
    private final List<WriteChange> changes;
    private final @Nullable Snapshot home;
    private final List<Snapshot> others = new ArrayList<>();

    /** The changes that the home's next transaction holds. */
    private final List<WriteChange> staged = new ArrayList<>();

    private final List<Runnable> outcomes = new ArrayList<>();
    private boolean calledOff;

    Commit(List<Place> places, @Nullable Place outboxPlace, List<WriteChange> changes) {
        this.changes = changes;
        this.home = outboxPlace == null ? null : outboxPlace.capture();
        places.stream()
                .filter(place -> place != outboxPlace)
                .map(Place::capture)
                .filter(Snapshot::differs)
                .forEach(others::add);
    }

    boolean isEmpty() {
        return changes.isEmpty() && others.isEmpty() && (home == null || !home.differs());
    }

    /** Whether a new write has failed, so that the state which shows it must not be saved. */
    boolean wasCalledOff() {
        return calledOff;
    }

    void run() {
        changes.stream().filter(change -> !isRemoval(change)).forEach(this::make);
        if (!calledOff && !staged.isEmpty() && !others.isEmpty()) {
            commitHome();
        }
        if (calledOff) {
            return;
        }
        Throwable elsewhere = null;
        for (Snapshot other : others) {
            Throwable failure = other.commit();
            elsewhere = failure != null ? failure : elsewhere;
        }
        for (WriteChange change : changes) {
            if (change.kind() == Kind.ANSWERED && elsewhere != null) {
                note(change, elsewhere, true);
            } else if (isRemoval(change)) {
                make(change);
            }
        }
        commitHome();
    }

    private static boolean isRemoval(WriteChange change) {
        return change.kind() == Kind.ANSWERED || change.kind() == Kind.DISCARDED;
    }

    private void make(WriteChange change) {
        try {
            change.step().run();
        } catch (Throwable failure) {
            note(change, failure, false);
            return;
        }
        if (home == null) {
            note(change, null, false);
        } else {
            staged.add(change);
        }
    }

    private void commitHome() {
        if (home != null) {
            Throwable failure = home.commit();
            staged.forEach(change -> note(change, failure, home.differs()));
            staged.clear();
        }
    }

    private void note(WriteChange change, @Nullable Throwable failure, boolean reported) {
        calledOff |= failure != null && change.kind() == Kind.NEW;
        outcomes.add(() -> change.outcome().hear(failure, reported));
    }

    /** On the store's thread, {@code execute} runs a task at once, and what it throws stops no other. */
    void tell(Store store) {
        if (home != null) {
            store.execute(home::ended);
        }
        others.forEach(other -> store.execute(other::ended));
        outcomes.forEach(store::execute);
    }
}
