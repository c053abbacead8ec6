package sluice.async.internal.session;

import java.util.Optional;
import sluice.async.Session;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/**
 * Whose data a store holds. Immutable.
 *
 * @param user who is signed in
 * @param stamp the owner, who outlasts a restart, when the user is not known yet but saved data is already shown
 * @param witnessed whether this store has seen a sign-in or sign-out itself, which no file can overrule
 */
public record Ownership(Optional<String> user, Stamp stamp, boolean witnessed) {
    public static final Slice<Ownership> SLICE = Slice.of(
                    "sluice/session", new Ownership(Optional.empty(), Stamp.UNOWNED, false))
            .on(Reset.class, (value, reset) -> value)
            .automatic();

    /** The stamp for what is saved now. */
    public static final Selector<Stamp> STAMP = SLICE.map(Ownership::stamp);

    /**
     * Says in each file whose it is. After a crash the files may disagree, and the latest stamp is the true one.
     *
     * @param number how often the owner has changed
     */
    public record Stamp(Optional<String> owner, long number) {
        /** Before anyone has signed in. */
        public static final Stamp UNOWNED = new Stamp(Optional.empty(), 0);

        /** Returns whether the last owner has signed out, and no other has come. */
        public boolean isSignedOut() {
            return owner.isEmpty() && number > 0;
        }

        /** Returns the stamp for an owner, who may be the same. */
        public Stamp passedTo(Optional<String> next) {
            return next.equals(owner) ? this : new Stamp(next, number + 1);
        }

        /** Returns the later of two. A tie goes by name, so that the order in which files are read decides nothing. */
        public static Stamp later(Stamp one, Stamp other) {
            int order = one.number != other.number
                    ? Long.compare(one.number, other.number)
                    : one.owner.orElse("").compareTo(other.owner.orElse(""));
            return order >= 0 ? one : other;
        }
    }

    /** Returns the ownership after a sign-in, or with nobody after a sign-out. */
    public Ownership passedTo(Optional<String> next) {
        return new Ownership(next, stamp.passedTo(next), true);
    }

    /** Takes account of a stamp found on disk. On the building thread, or the store's once that is running. */
    public static void restore(Setup setup, Stamp found) {
        Ownership now = setup.store().get(SLICE);
        Stamp stamp = Stamp.later(now.stamp, now.witnessed ? found.passedTo(now.stamp.owner) : found);
        if (stamp.equals(now.stamp)) {
            return;
        }
        if (now.stamp.owner.isPresent()
                && !stamp.owner.equals(now.stamp.owner)
                && !Lifecycle.of(setup.store()).isBuilding()) {
            setup.store().dispatch(Session.end()); // The store has been showing the data of the owner before.
            stamp = new Stamp(stamp.owner, Math.max(stamp.number, setup.store().get(STAMP).number + 1));
        }
        setup.preload(SLICE, new Ownership(now.user, stamp, now.witnessed));
    }

    /**
     * Has a task run after each sign-out, once the application's effects, and then Sluice, have cleared what they will.
     * Any thread.
     */
    public static void afterSignOut(Store store, Runnable task) {
        Lifecycle lifecycle = lifecycleOf(store);
        lifecycle.join(
                Lifecycle.Phase.RELOAD,
                () -> lifecycle.whenSettled(() -> lifecycle.whenSettled(task)),
                Lifecycle.Change.SIGN_OUT);
    }

    /** Returns a store's lifecycle, in which {@link Session.Ended} is a sign-out whoever dispatches it. */
    public static Lifecycle lifecycleOf(Store store) {
        Lifecycle lifecycle = Lifecycle.of(store);
        lifecycle.bind(Session.Ended.class, Lifecycle.Change.SIGN_OUT);
        return lifecycle;
    }
}
