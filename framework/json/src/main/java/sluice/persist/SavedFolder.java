package sluice.persist;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sluice.async.Session;
import sluice.async.internal.Ownership;
import sluice.async.internal.Ownership.Stamp;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** The saved state of one folder in one store, and its share in that store's lifecycle. */
final class SavedFolder {
    final SavedOwner owner = new SavedOwner();
    private final Setup setup;
    private final Store store;
    private final Lifecycle lifecycle;
    private final Optional<PartFile<Stamp>> ownerFile;
    private final List<PartFile<?>> files = new ArrayList<>();
    private final List<Saver<?>> savers = new ArrayList<>();
    private final List<Stamp> stamps;
    private boolean closing;

    /** Reads the files, on the thread that adds the feature. */
    SavedFolder(Setup setup, Path folder, List<? extends SavedPart<?>> parts, Formats formats) {
        this.setup = setup;
        this.store = setup.store();
        this.lifecycle = Ownership.lifecycleOf(store);
        this.ownerFile = PartFile.open(owner, folder, formats, store);
        parts.forEach(part -> PartFile.open(part, folder, formats, store).ifPresent(files::add));
        this.stamps = files.stream().map(file -> file.stamp).toList();
        owner.learn(stamps);
    }

    void start(Duration delay) {
        lifecycle.restore(() -> {
            owner.restore(setup, stamps);
            place();
            // At a build, a folder further down the list may yet know of a later owner.
            lifecycle.atStart(Phase.RESTORE, () -> watch(delay));
        });
    }

    private void place() {
        files.forEach(file -> file.place(setup, owner));
    }

    private void watch(Duration delay) {
        place();
        owner.notice(store);
        ownerFile.ifPresent(file -> {
            file.place(setup, owner);
            savers.add(file.saver(store, Duration.ZERO, owner.isUpToDate(store)));
        });
        // A running store may hold more than the files. At a build, what came before them is only a default.
        files.forEach(file -> savers.add(file.saver(store, delay, lifecycle.isBuilding())));
        savers.forEach(saver -> saver.watch(setup));
        lifecycle.join(Phase.FLUSH, this::ownerChanged, Change.SIGN_IN, Change.SIGN_OUT);
        lifecycle.join(Phase.FLUSH, this::close, Change.CLOSE);
        if (lifecycle.isBuilding()
                && store.get(Ownership.STAMP).isSignedOut()
                && files.stream().anyMatch(PartFile::isForeign)) {
            // A crash has cut the sign-out short, and the application's effects may have a part in it.
            lifecycle.atStart(Phase.ATTACH, () -> store.dispatch(new Session.Ended()));
        }
    }

    /** After the effects, or what they are about to clear would be saved as the next owner's. */
    private void ownerChanged() {
        owner.notice(store);
        lifecycle.whenSettled(() -> savers.forEach(Saver::saveNow));
    }

    private void close() {
        if (!closing) {
            closing = true;
            owner.notice(store);
            savers.forEach(Saver::noteTheTime);
        }
        savers.forEach(Saver::saveNow);
    }
}
