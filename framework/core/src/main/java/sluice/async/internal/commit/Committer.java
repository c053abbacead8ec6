package sluice.async.internal.commit;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;
import sluice.store.internal.threads.Chores;

/**
 * Decides when a store saves. Each commit takes the whole settled state together with the outbox, so the disk always
 * holds a state that the store once had. Store's thread only, but for {@link #of}.
 */
public final class Committer {
    /** How long after a failure the next try comes. */
    public static final Duration RETRY = Duration.ofSeconds(30);

    private static final Service<Committer> SERVICE = Service.of("committer", Committer::new);

    /** The one line of all work on the saved state. */
    public final Chores chores;

    private final Store store;
    private final Lifecycle lifecycle;
    private final List<Place> places = new ArrayList<>();
    private Supplier<List<WriteChange>> outbox = List::of;
    private @Nullable Place outboxPlace;
    private @Nullable Subscription timer;
    private Duration timerLength = Duration.ZERO;
    private boolean wanted;
    private boolean underWay;

    private Committer(Store store) {
        this.store = store;
        this.lifecycle = Lifecycle.of(store);
        this.chores = lifecycle.newChores();
        lifecycle.join(Phase.FLUSH, this::now, Change.SIGN_IN, Change.SIGN_OUT, Change.CLOSE);
    }

    public static Committer of(Store store) {
        return store.service(SERVICE);
    }

    /** Adds a place to every later commit. */
    public void add(Place place) {
        places.add(place);
    }

    /**
     * Sets what tells how the outbox differs from the disk.
     *
     * @param place where it is kept, or null if each change is safe as soon as it is made
     */
    public void setOutbox(Supplier<List<WriteChange>> changes, @Nullable Place place) {
        outbox = changes;
        outboxPlace = place;
    }

    /** Commits after some time, unless that is to happen sooner. */
    public void after(Duration wait) {
        if (wait.isZero()) {
            now();
        } else if (timer == null || wait.compareTo(timerLength) < 0) {
            stopTimer();
            timerLength = wait;
            timer = store.schedule(wait, this::now);
        }
    }

    /** Commits once the store has settled, and the commit under way has ended. */
    public void now() {
        if (!wanted && !underWay) {
            beginWhenSettled();
        }
        wanted = true;
    }

    /** Twice, to come after what others have put off for the same actions. */
    private void beginWhenSettled() {
        lifecycle.whenSettled(() -> lifecycle.whenSettled(this::begin));
    }

    private void begin() {
        wanted = false;
        stopTimer();
        Commit commit = new Commit(places, outboxPlace, outbox.get());
        if (commit.isEmpty()) {
            return;
        }
        underWay = true;
        chores.write(commit::run, bug -> {
            underWay = false;
            wanted |= commit.wasCalledOff();
            if (wanted) {
                beginWhenSettled();
            }
            if (bug != null) {
                store.report(bug);
            }
            commit.tell(store);
        });
    }

    private void stopTimer() {
        if (timer != null) {
            timer.close();
            timer = null;
        }
    }
}
