package sluice.async;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Slice;

/**
 * Whose data the store holds. The sign-in adapter drives this; an application with a sign-in of its own can too. When a
 * session ends, its runs are cancelled, their results and all queries are cleared, and its durable writes wait on disk
 * for that user's return. Usable on any thread.
 */
public final class Session {
    /** The owner outlasts a restart, when the user is not known yet but saved data is already shown. */
    record Value(Optional<String> user, Optional<String> owner) {}

    static final Slice<Value> SLICE = Slice.of("sluice/session", new Value(Optional.empty(), Optional.empty()))
            .on(Reset.class, (value, reset) -> value)
            .automatic();
    private static final Selector<Optional<String>> USER = SLICE.map(Value::user);
    private static final Selector<Optional<String>> OWNER = SLICE.map(Value::owner);

    private Session() {}

    /**
     * A user has signed in. All queries become stale, since they hold what anybody may see.
     *
     * @param user their id
     */
    public record Began(String user) implements Action {}

    /** The user has signed out, or another is signing in. Handle it in every slice that holds their data. */
    public record Ended() implements Action {}

    /** Returns the action that begins the session of a user, first ending that of any other. */
    public static Action begin(String user) {
        requireNonNull(user, "user");
        return new Control("session/begin", runner -> runner.sessions.begin(user, true));
    }

    /** Like {@link #begin}, for a saved sign-in that all calls have waited for. There is no {@link Began} event. */
    public static Action resume(String user) {
        requireNonNull(user, "user");
        return new Control("session/resume", runner -> runner.sessions.begin(user, false));
    }

    /** Returns the action that ends the session, if there is one. */
    public static Action end() {
        return new Control("session/end", runner -> runner.sessions.end(null));
    }

    /** Like {@link #end()}, but the session's runs are rejected with {@code reason} rather than cancelled. */
    public static Action end(Throwable reason) {
        requireNonNull(reason, "reason");
        return new Control("session/end", runner -> runner.sessions.end(reason));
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
        return setup -> {
            if (setup.store().get(OWNER).isEmpty()) {
                setup.preload(SLICE, new Value(Optional.empty(), Optional.of(owner)));
            }
        };
    }
}
