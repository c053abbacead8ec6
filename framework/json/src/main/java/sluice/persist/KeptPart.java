package sluice.persist;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.session.Ownership.Stamp;
import sluice.json.internal.Notices;
import sluice.persist.internal.Address;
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

    private final List<String> setAside;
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
        this.setAside = found.setAside;
        this.preset = preset;
    }

    boolean isUnfit() {
        return unfit != null;
    }

    /** On the store's thread, returns the save that is due. */
    Optional<Save> capture(Store store, Stamp stamp, boolean retriesUnfit, boolean signsOut) {
        T value = part.capture(store);
        boolean isDue = value != handled || !stamp.equals(handledFor) || (retriesUnfit && isUnfit());
        return isDue
                ? Optional.of(new Save(value, stamp, signsOut, signsOut && part.isClearedAtSignOut(store, value)))
                : Optional.empty();
    }

    /** The part's share in one commit. */
    final class Save {
        final T value;
        private final Stamp stamp;
        private final Notices notices = new Notices();
        private PartWriter.@Nullable Pending plan;
        private @Nullable Throwable failure;
        private final boolean signsOut;
        /** Whether what cannot be read or replaced goes too, as the last user's. */
        private final boolean clears;

        private Save(T value, Stamp stamp, boolean signsOut, boolean clears) {
            this.signsOut = signsOut;
            this.clears = clears;
            this.value = value;
            this.stamp = stamp;
        }

        /** In the background. A value that cannot be saved is left out, or it would stop all saving. */
        List<Change> changes() {
            List<Change> changes = new ArrayList<>();
            try {
                if (writer.exists() || !(value == preset || part.isInitial(value))) {
                    plan = notices.during(() -> writer.plan(value, stamp, upgradesAtOnce));
                }
            } catch (OutOfMemoryError mayPass) {
                throw mayPass;
            } catch (RuntimeException | Error unfitValue) {
                failure = unfitValue;
                plan = clears ? writer.erasure() : null;
            }
            if (failure == null || clears) {
                changes.addAll(owed);
            }
            changes.addAll(plan == null ? List.of() : plan.changes());
            changes.addAll(signsOut ? owedAtSignOut : List.of());
            if (clears) {
                setAside.forEach(aside -> changes.add(new Change.Remove(Address.all(aside))));
            }
            return changes;
        }

        /** On the store's thread, once it has been committed. */
        void done(Store store) {
            handled = value;
            handledFor = stamp;
            owedAtSignOut = signsOut ? List.of() : owedAtSignOut;
            owed = failure == null || clears ? List.of() : owed;
            if (failure == null) {
                unfit = null;
                if (!notices.reordered.isEmpty() && !reorderingReported) {
                    reorderingReported = true;
                    store.report(PersistenceException.reordered(
                            location, notices.reordered.iterator().next()));
                }
            } else if (unfit != value) {
                unfit = value;
                store.report(
                        PersistenceException.unsaved(location, failure, clears ? "" : " Its last good value is kept."));
            }
        }

        /** In the background, once it has been committed. */
        void committed() {
            if (plan != null) {
                plan.done().run();
                plan = null;
            }
        }
    }
}
