package sluice.persist;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Ownership.Stamp;
import sluice.json.internal.Notices;
import sluice.persist.internal.Change;
import sluice.store.Store;

/** One part while its store runs: what of it is saved, and what could not be. */
final class KeptPart<T> {
    private final SavedPart<T> part;
    private final PartWriter<T> writer;
    private final String location;
    private final boolean upgradesAtOnce;

    /** What the launch has decided, and goes with the part's first save. */
    private List<Change> owed;

    /** Parts that are never read, and so would keep a user's data for ever. */
    private List<Change> owedAtSignOut;

    /** A value that needs nothing on disk, since the application has started with it. */
    private final @Nullable T preset;

    private @Nullable T handled;
    private @Nullable Stamp handledFor;

    /** The value that would not come back as it is, once that has been reported. */
    private @Nullable T unfit;

    private boolean reorderingReported;

    KeptPart(FoundPart<T> found, Formats formats, @Nullable T preset) {
        this.part = found.part;
        this.writer = new PartWriter<>(part, found.main, formats);
        this.location = found.location;
        this.upgradesAtOnce = found.savesByRow;
        this.owed = found.owed;
        this.owedAtSignOut = found.owedAtSignOut;
        this.preset = preset;
    }

    boolean isUnfit() {
        return unfit != null;
    }

    /** On the store's thread, returns the save that is due. */
    Optional<Save> capture(Store store, Stamp stamp, boolean retriesUnfit) {
        T value = part.capture(store);
        boolean isDue = value != handled || !stamp.equals(handledFor) || (retriesUnfit && isUnfit());
        return isDue ? Optional.of(new Save(value, stamp)) : Optional.empty();
    }

    /** The part's share in one commit. */
    final class Save {
        final T value;
        private final Stamp stamp;
        private final Notices notices = new Notices();
        private PartWriter<T>.@Nullable Plan plan;
        private @Nullable Throwable failure;
        private boolean erasing;

        private Save(T value, Stamp stamp) {
            this.value = value;
            this.stamp = stamp;
        }

        /** In the background. A value that cannot be saved is left out, or it would stop all saving. */
        List<Change> changes(boolean signsOut) {
            erasing = signsOut;
            List<Change> changes = new ArrayList<>(signsOut ? owedAtSignOut : List.of());
            try {
                if (writer.exists() || !(value == preset || part.isInitial(value))) {
                    plan = notices.during(() -> writer.plan(value, stamp, upgradesAtOnce));
                }
            } catch (OutOfMemoryError mayPass) {
                throw mayPass;
            } catch (RuntimeException | Error unfitValue) {
                failure = unfitValue;
                return changes;
            }
            changes.addAll(owed);
            changes.addAll(plan == null ? List.of() : plan.changes);
            return changes;
        }

        /** On the store's thread, once it has been committed. */
        void done(Store store) {
            handled = value;
            handledFor = stamp;
            owedAtSignOut = erasing ? List.of() : owedAtSignOut;
            if (failure == null) {
                owed = List.of();
                unfit = null;
                if (!notices.reordered.isEmpty() && !reorderingReported) {
                    reorderingReported = true;
                    store.report(PersistenceException.reordered(
                            location, notices.reordered.iterator().next()));
                }
            } else if (unfit != value) {
                unfit = value;
                store.report(PersistenceException.unsaved(location, failure, " Its last good value is kept."));
            }
        }

        /** In the background, once it has been committed. */
        void committed() {
            if (plan != null) {
                plan.done();
                plan = null;
            }
        }
    }
}
