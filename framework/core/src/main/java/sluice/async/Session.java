package sluice.async;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import sluice.async.internal.session.Ownership;
import sluice.async.internal.session.SessionBoundary;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Selector;
import sluice.store.internal.Instruction;
import sluice.store.internal.Lifecycle;

/**
 * Whose data the store holds. The sign-in adapter drives this; an application with a sign-in of its own can too. When a
 * session ends, its runs are cancelled, their results and all queries are cleared, and its durable writes wait on disk
 * for that user's return. Usable on any thread.
 */
public final class Session {
    private static final Selector<Optional<String>> USER = Ownership.SLICE.map(Ownership::user);
    private static final Selector<Optional<String>> OWNER = Ownership.STAMP.map(Ownership.Stamp::owner);

    private Session() {}

    /**
     * A user has signed in. All queries become stale, since they hold what anybody may see.
     *
     * @param user their id
     */
    public record Began(String user) implements Action {}

    /**
     * The user has signed out, or another is signing in. Handle it in every slice that holds their data; one whose
     * reducer throws on it goes to its initial value.
     */
    public record Ended() implements Action {}

    /** Returns the action that begins the session of a user, first ending that of any other. */
    public static Action begin(String user) {
        requireNonNull(user, "user");
        return Instruction.of(
                "session/begin", store -> SessionBoundary.of(store).begin(user, true));
    }

    /** Like {@link #begin}, for a saved sign-in that all calls have waited for. There is no {@link Began} event. */
    public static Action resume(String user) {
        requireNonNull(user, "user");
        return Instruction.of(
                "session/resume", store -> SessionBoundary.of(store).begin(user, false));
    }

    /** Returns the action that ends the session, if there is one. */
    public static Action end() {
        return Instruction.of("session/end", store -> SessionBoundary.of(store).end(null));
    }

    /**
     * Like {@link #end()}, for a sign-in that has expired: the session's runs are rejected with {@code reason} rather
     * than cancelled, and the drafts of forms wait for the user's return.
     */
    public static Action end(Throwable reason) {
        requireNonNull(reason, "reason");
        return Instruction.of("session/end", store -> SessionBoundary.of(store).end(reason));
    }

    /** Returns a selector of the signed-in user's id. */
    public static Selector<Optional<String>> user() {
        return USER;
    }

    /** Returns a selector of whom the data belongs to: the user, or before any sign-in the owner of restored data. */
    public static Selector<Optional<String>> owner() {
        return OWNER;
    }

    /** Returns a feature that names the owner of restored data, which is cleared if someone else signs in. */
    public static Feature restoreOwner(String owner) {
        requireNonNull(owner, "owner");
        return setup -> Lifecycle.of(setup.store()).restore(() -> {
            Ownership now = setup.store().get(Ownership.SLICE);
            if (now.stamp().owner().isEmpty()) {
                setup.preload(
                        Ownership.SLICE,
                        new Ownership(Optional.empty(), now.stamp().passedTo(Optional.of(owner)), false));
            }
        });
    }
}
