package sluice.form;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import sluice.async.Session;
import sluice.async.internal.ids.IdTable;
import sluice.async.internal.session.Ownership;
import sluice.async.internal.session.SessionBoundary;
import sluice.collection.Entities;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.SavedDrafts.Saved;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/** Keeps the drafts of users whose sign-in has expired out of sight, until they are back. Any thread. */
final class Parking {
    /** Not a record, so that no tool shows it to the next user. */
    private static final class Parked {
        final List<Saved> all;

        Parked(Stream<Saved> all) {
            this.all = all.toList();
        }

        @Override
        public String toString() {
            return all.size() + " drafts";
        }
    }

    final Selector<List<Saved>> drafts;
    private final Drafts owner;
    private final Slice<Parked> slice;
    private final Service<Attendant> attendant;

    Parking(String name, Drafts owner) {
        this.owner = owner;
        this.slice = Slice.of("sluice/parked/" + name, new Parked(Stream.empty()))
                .on(
                        Reset.class,
                        (parked, reset) -> new Parked(parked.all.stream().flatMap(Parking::whatIsQueued)))
                .automatic();
        this.drafts = slice.map(parked -> parked.all);
        this.attendant = Service.of("parked drafts of " + name, Attendant::new);
    }

    /** Durable writes outlast a Reset, and may yet be refused. */
    private static Stream<Saved> whatIsQueued(Saved one) {
        List<Submission> queued = one.submissions().stream()
                .filter(sent -> sent.stage() == Stage.QUEUED)
                .toList();
        return Stream.of(new Saved(
                        one.key(),
                        one.user(),
                        Optional.empty(),
                        ByPath.empty(),
                        false,
                        queued,
                        Map.of(),
                        Optional.empty()))
                .filter(unused -> !queued.isEmpty());
    }

    /**
     * Takes edits out of a user's draft that have arrived after all, by a run that has outlasted the session. Store's
     * thread.
     */
    void forget(Store store, String user, Object key, ByPath<Edit> sent) {
        UnaryOperator<ByPath<Edit>> rest = edits -> edits.only((path, edit) -> !edit.equals(sent.get(path)));
        if (store.get(Session.owner()).equals(Optional.of(user))) {
            owner.change(store, key, entry -> entry.with(it -> it.edits = rest.apply(entry.edits)));
        } else if (!store.get(drafts).isEmpty()) {
            store.dispatch(slice.set(new Parked(store.get(drafts).stream()
                    .map(one -> one.key().equals(key) && one.user().equals(Optional.of(user))
                            ? one.with(one.user(), rest.apply(one.edits()))
                            : one))));
        }
    }

    void attachTo(Store store) {
        store.service(attendant);
    }

    void restore(Setup setup, List<Saved> found) {
        Store store = setup.store();
        Attendant own = store.service(attendant);
        if (!found.isEmpty()) {
            Lifecycle lifecycle = Lifecycle.of(store);
            setup.preload(
                    slice,
                    new Parked(Stream.concat(
                                    found.stream(),
                                    lifecycle.isBuilding() ? Stream.empty() : store.get(drafts).stream())
                            .distinct()));
            lifecycle.atStart(
                    Lifecycle.Phase.ATTACH, () -> store.get(Session.owner()).ifPresent(own::bringBack));
        }
    }

    /** Store's thread only, but for making it. */
    private final class Attendant implements SessionBoundary.Listener {
        private final Store store;

        Attendant(Store store) {
            this.store = store;
            SessionBoundary boundary = SessionBoundary.of(store);
            boundary.listen(this);
            Lifecycle.of(store)
                    .join(
                            Lifecycle.Phase.CLEAR,
                            () -> boundary.expiring().ifPresent(this::park),
                            Lifecycle.Change.SIGN_OUT);
            IdTable.of(store).keepIdsIn(() -> store.get(drafts));
        }

        private void park(String user) {
            List<Saved> own = store.get(owner.all()).own().stream()
                    .map(one -> one.lasting(Optional.of(user)))
                    .toList();
            if (!own.isEmpty()) {
                store.dispatch(slice.set(new Parked(Stream.concat(store.get(drafts).stream(), own.stream()))));
            }
        }

        @Override
        public void signsIn(String user) {
            Entities<Object, Entry> nobodys = store.get(owner.slice);
            if (store.get(Ownership.STAMP).isSignedOut() && !nobodys.isEmpty()) {
                // The form that signs in is still to hear its outcome.
                Entities<Object, Entry> sending = Drafts.withOnly(Stage.SENDING, nobodys);
                store.dispatch(owner.slice.set(sending.replaceAll(sending.stream()
                        .map(entry -> entry.with(
                                it -> it.submissions = List.of(Submission.of(Stage.SENDING, "", ByPath.empty()))))
                        .toList())));
            }
            bringBack(user);
        }

        void bringBack(String user) {
            List<Saved> parked = store.get(drafts);
            Predicate<Saved> isTheirs = one -> one.user().equals(Optional.of(user));
            if (parked.stream().anyMatch(isTheirs)) {
                store.dispatch(slice.set(new Parked(parked.stream().filter(isTheirs.negate()))));
                store.dispatch(owner.slice.set(store.get(owner.slice)
                        .putAll(Drafts.entriesOf(parked.stream().filter(isTheirs)))));
                owner.restored(store);
            }
        }
    }
}
