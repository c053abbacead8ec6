package sluice.persist;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sluice.async.Session;
import sluice.async.internal.commit.Committer;
import sluice.async.internal.commit.Place;
import sluice.async.internal.ids.Assigned;
import sluice.async.internal.outbox.WriteQueue;
import sluice.async.internal.session.Ownership;
import sluice.async.internal.session.Ownership.Stamp;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.persist.internal.Storage;
import sluice.store.Effect;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Phase;

/** The saved state of one folder in one store: restores it, and makes each of its transactions. */
final class SavedFolder implements Place {
    private final Setup setup;
    private final Store store;
    private final Lifecycle lifecycle;
    private final Committer committer;
    private final Duration delay;
    private final Storage storage;
    private final Formats formats;
    private final SavedOwner owner;
    private final SavedWrites writes;
    private final List<KeptPart<?>> parts = new ArrayList<>();

    /** What the launch has decided, and goes with the first commit. */
    private List<Change> owed;

    /** What this launch does not know, but a sign-out clears all the same. */
    private final Set<String> unknownUserData = ConcurrentHashMap.newKeySet();

    /** How often it has found another user's data, and how many of those finds it has erased. */
    private int foreignFinds;

    private int foreignErased;

    /** Whether it says that the outbox in another folder has writes, so that a launch must keep the temporary ids. */
    private boolean idsAreInUse;

    private boolean isTidy;
    private boolean closing;
    private Instant nextRetry = Instant.MIN;

    /** The values whose save has failed, once that has been reported. */
    private @Nullable List<Object> failed;

    private boolean untidinessReported;

    SavedFolder(Setup setup, Launch launch, SavedWrites writes, Duration delay) {
        this.setup = setup;
        this.store = setup.store();
        this.lifecycle = Ownership.lifecycleOf(store);
        this.committer = Committer.of(store);
        this.delay = delay;
        this.storage = launch.storage;
        this.formats = launch.formats;
        this.owner = launch.owner;
        this.owed = List.copyOf(launch.retired.owed);
        launch.parts.stream()
                .filter(part -> PartNames.isClearedAtSignOut(part) && !launch.asked.contains(part))
                .forEach(unknownUserData::add);
        this.writes = writes;
        this.idsAreInUse = launch.parts.contains(PartNames.IDS_IN_USE);
    }

    void restore(List<FoundPart<?>> found) {
        lifecycle.restore(() -> {
            owner.restore(setup, found.stream().map(part -> part.main.stamp).toList());
            place(found);
            // At a build, a folder further down the list may yet know of a later owner.
            lifecycle.atStart(Phase.RESTORE, () -> watch(found));
        });
    }

    /** Reads a table in the background. */
    <K, V> void restoreLater(SavedRecords<K, V> part, Launch launch) {
        unknownUserData.removeIf(name -> name.equals(part.name) || name.startsWith(part.name + "."));
        LateRead<K, V> read = new LateRead<>(part, launch, setup, this::keepLate);
        lifecycle.atStart(Phase.ATTACH, read::start);
    }

    private void keepLate(FoundPart<?> found) {
        parts.add(found.keep(store, formats, false));
        found.part.watch(setup, this::changed);
        boolean isForeign = found.wasForeign() || (found.main.exists && owner.isForeign(found.main.stamp, store));
        foreignFinds += isForeign ? 1 : 0;
        committer.after(isForeign || lifecycle.isUnderWay(Lifecycle.Change.CLOSE) ? Duration.ZERO : delay);
    }

    private void place(List<FoundPart<?>> found) {
        found.forEach(part -> part.place(setup, stamp -> owner.isForeign(stamp, store)));
    }

    private void watch(List<FoundPart<?>> found) {
        place(found);
        owner.notice(store);
        for (FoundPart<?> part : found) {
            parts.add(part.keep(store, formats, lifecycle.isBuilding()));
            part.part.watch(setup, this::changed);
        }
        committer.add(this);
        setup.add(Effect.onChange(Ownership.STAMP, (stamp, unused) -> committer.now()));
        lifecycle.join(Phase.RESUME, () -> owner.notice(store), Lifecycle.Change.SIGN_IN);
        boolean holdsForeign = found.stream().anyMatch(FoundPart::wasForeign);
        foreignFinds += holdsForeign ? 1 : 0;
        if (lifecycle.isBuilding() && holdsForeign && store.get(Ownership.STAMP).isSignedOut()) {
            // This folder has missed the sign-out, and the application's effects may have a part in it.
            lifecycle.atStart(Phase.ATTACH, () -> store.dispatch(new Session.Ended()));
        }
        lifecycle.atStart(
                Phase.ATTACH,
                () -> committer.after(
                        holdsForeign || !owner.isSaved(store.get(Ownership.STAMP)) ? Duration.ZERO : delay));
    }

    private void changed() {
        committer.after(failed == null ? delay : Committer.RETRY);
    }

    @Override
    public Snapshot capture() {
        boolean retries =
                !store.now().isBefore(nextRetry) || (!closing && lifecycle.isUnderWay(Lifecycle.Change.CLOSE));
        closing = lifecycle.isUnderWay(Lifecycle.Change.CLOSE);
        owner.notice(store);
        writes.takeStaged(); // Of a commit that was called off.
        Stamp stamp = store.get(Ownership.STAMP);
        List<KeptPart<?>.Save> saves = new ArrayList<>();
        boolean signsOut = foreignFinds > foreignErased || owner.isSignOut(stamp);
        parts.forEach(part -> part.capture(store, stamp, retries, signsOut).ifPresent(saves::add));
        if (hasLeftovers()) {
            committer.after(Committer.RETRY); // This commit has stopped the timer, and may leave them alone.
        }
        return new Transaction(stamp, saves, retries, signsOut);
    }

    private boolean hasLeftovers() {
        return !isTidy || parts.stream().anyMatch(KeptPart::isUnfit);
    }

    private final class Transaction implements Snapshot {
        private final Stamp stamp;
        private final List<KeptPart<?>.Save> saves;
        private final boolean retries;
        private final boolean signsOut;
        private final boolean differs;
        private final int finds = foreignFinds;
        private final boolean usesIds = writes.place == null
                && !store.get(Assigned.SLICE).byReal().isEmpty()
                && WriteQueue.of(store).hasWaiting();
        private final boolean useOfIdsChanges = usesIds != idsAreInUse;
        private boolean committed;
        private boolean tidied;
        private @Nullable PersistenceException failure;
        private @Nullable Throwable untidiness;

        Transaction(Stamp stamp, List<KeptPart<?>.Save> saves, boolean retries, boolean signsOut) {
            this.signsOut = signsOut;
            this.stamp = stamp;
            this.saves = saves;
            this.retries = retries;
            this.differs = !saves.isEmpty()
                    || useOfIdsChanges
                    || !owner.isSaved(stamp)
                    || !owed.isEmpty()
                    || (retries && !isTidy);
        }

        @Override
        public boolean differs() {
            return differs;
        }

        @Override
        public @Nullable Throwable commit() {
            List<Change> changes = new ArrayList<>();
            SavedWrites.Staged ofWrites = writes.takeStaged();
            boolean erasing = !committed && signsOut;
            try {
                if (!committed) {
                    changes.addAll(owed);
                    changes.addAll(owner.changesFor(stamp));
                    if (useOfIdsChanges) {
                        changes.add(
                                usesIds
                                        ? new Change.Put(
                                                Address.header(PartNames.IDS_IN_USE),
                                                Document.text(1, 1, new JsonObject(), "true"))
                                        : new Change.Remove(Address.all(PartNames.IDS_IN_USE)));
                    }
                    saves.forEach(save -> changes.addAll(save.changes()));
                    if (erasing) {
                        unknownUserData.forEach(part -> changes.add(new Change.Remove(Address.all(part))));
                    }
                }
                changes.addAll(ofWrites.changes());
                if (!changes.isEmpty()) {
                    storage.commit(changes, erasing);
                }
            } catch (IOException | RuntimeException | Error cause) {
                failure = PersistenceException.unsaved(locate(changes), cause, " The last good state is kept.");
                return failure;
            }
            committed = true;
            failure = null;
            saves.forEach(KeptPart.Save::committed);
            writes.committed(ofWrites);
            if (isTidy || retries || erasing) { // What has just failed may take seconds each time.
                tidy();
            }
            return null;
        }

        private String locate(List<Change> changes) {
            List<String> all = changes.stream()
                    .map(change -> change.at().part())
                    .distinct()
                    .toList();
            return all.isEmpty()
                    ? "the state"
                    : all.stream().limit(3).map(storage::locate).collect(Collectors.joining(", "))
                            + (all.size() > 3 ? " and more" : "");
        }

        private void tidy() {
            tidied = true;
            try {
                storage.tidy();
                untidiness = null;
            } catch (IOException | RuntimeException later) {
                untidiness = later;
            }
        }

        @Override
        public void ended() {
            if (committed) {
                succeeded();
            }
            List<Object> values = saves.stream().<Object>map(save -> save.value).toList();
            if (failure != null && differs && !isSame(values, failed)) {
                failed = values;
                store.report(failure);
            }
            if (failure != null || hasLeftovers()) {
                nextRetry = retries ? store.now().plus(Committer.RETRY) : nextRetry;
                committer.after(Committer.RETRY);
            }
        }

        private void succeeded() {
            owed = List.of();
            foreignErased = finds;
            idsAreInUse = usesIds;
            failed = null;
            owner.saved(stamp);
            saves.forEach(save -> save.done(store));
            if (tidied) {
                isTidy = untidiness == null;
                if (untidiness != null && !untidinessReported) {
                    store.report(PersistenceException.unfinished(untidiness));
                }
                untidinessReported = !isTidy;
            }
        }
    }

    private static boolean isSame(List<Object> values, @Nullable List<Object> others) {
        return others != null
                && others.size() == values.size()
                && IntStream.range(0, values.size()).allMatch(i -> values.get(i) == others.get(i));
    }
}
