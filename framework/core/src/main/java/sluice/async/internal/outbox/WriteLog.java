package sluice.async.internal.outbox;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sluice.async.AsyncAction;
import sluice.async.Outbox;
import sluice.async.internal.commit.Place;

/**
 * A journal whose changes take effect with the next commit of its place. It also tells where in the line the writes are
 * that it cannot read.
 */
public interface WriteLog extends Outbox.Journal {
    /** One place in the line. */
    sealed interface Found {}

    /**
     * A write that can be read.
     *
     * @param revision how often its argument has been replaced
     * @param kept whether it is one of the {@link KeptWrites}
     */
    record Whole(Outbox.Write<?> write, int revision, boolean kept) implements Found {
        public Whole(Outbox.Write<?> write, int revision) {
            this(write, revision, false);
        }
    }

    /**
     * A write that this program cannot make out.
     *
     * @param id what {@link #reread} and {@link #remove} know it by
     * @param action the name of its action, or "" if that is unknown
     * @param user whose it is, if that is known; otherwise it holds up everyone's
     */
    record Unreadable(String id, String action, Optional<String> user, Throwable reason) implements Found {}

    /** Returns the place whose commits hold its changes. */
    Place place();

    /** Returns whether it saves an action's writes. Any thread. */
    boolean takes(AsyncAction<?, ?> action);

    /**
     * Saves a write with copies of the files that it uploads.
     *
     * @param uploads those files, or nothing for all that its argument names
     */
    void save(Whole whole, Optional<List<Path>> uploads);

    @Override
    default void save(Outbox.Write<?> write) {
        save(new Whole(write, 0), Optional.empty());
    }

    /** Returns where the copy of each of those files is. Any thread. */
    Map<Path, Path> copiesOf(String id);

    /** Returns what was stored when the journal was opened, in order. */
    List<Found> found();

    /** Tries an unreadable write again, and returns nothing if it has gone. Called like the journal's other methods. */
    Optional<Found> reread(String id);
}
