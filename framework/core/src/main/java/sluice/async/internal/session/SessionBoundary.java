package sluice.async.internal.session;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import sluice.async.Session;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.Runner;
import sluice.async.internal.status.RunStates;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** Ends one user's work before the next user's begins. Store's thread only, but for binding and listening. */
public final class SessionBoundary {
    private static final Service<SessionBoundary> SERVICE = Service.of("session boundary", SessionBoundary::new);

    /** Hears what no event tells. */
    public interface Listener {
        /** Comes before the owner changes. */
        default void signsIn(String user) {}

        /** The user who is signed in has done so again, perhaps with better credentials. */
        default void signedInAgain() {}

        /** Comes once the effects of the sign-out have cleared what they will. */
        default void signedOut(String user) {}
    }

    /** What belongs to the session that is ending. */
    private record Ending(
            Set<Run<?, ?>> runs,
            Set<Definition<?, ?>> actions,
            @Nullable Throwable reason) {}

    private final Store store;
    private final Lifecycle lifecycle;
    private final Set<Run<?, ?>> boundRuns = Collections.newSetFromMap(new WeakHashMap<>());
    private final Set<Definition<?, ?>> boundActions = new LinkedHashSet<>();
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private long current;
    private @Nullable Ending ending;
    private Optional<String> expiring = Optional.empty();

    private SessionBoundary(Store store) {
        this.store = store;
        this.lifecycle = Ownership.lifecycleOf(store);
        lifecycle.join(Phase.CANCEL, this::endRuns, Change.SIGN_OUT);
    }

    public static SessionBoundary of(Store store) {
        return store.service(SERVICE);
    }

    synchronized long current() {
        return current;
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** Under the lock, a run is either bound before the session ends, and cancelled then, or refused. */
    synchronized boolean tryBind(Run<?, ?> run) {
        if (Membership.of(run).session != current) {
            return false;
        }
        run.ancestry().takeWhile(boundRuns::add).forEach(bound -> bind(bound.definition()));
        return true;
    }

    /** Has the action's state cleared when the session ends. */
    public synchronized void bind(Definition<?, ?> action) {
        boundActions.add(action);
    }

    public void begin(String user, boolean announce) {
        if (store.get(Session.user()).equals(Optional.of(user))) {
            listeners.forEach(Listener::signedInAgain);
            return;
        }
        if (!store.get(Session.owner()).orElse(user).equals(user)) {
            end(null);
        }
        listeners.forEach(listener -> listener.signsIn(user));
        lifecycle.run(Change.SIGN_IN, () -> passTo(Optional.of(user)));
        if (announce) {
            store.dispatch(new Session.Began(user));
        } else {
            Runner.of(store)
                    .all()
                    .forEach(run -> Membership.of(run).hadUser = true); // The user was signed in all along.
        }
    }

    public void end(@Nullable Throwable reason) {
        Optional<String> owner = store.get(Session.owner());
        if (owner.isEmpty()) {
            return;
        }
        lifecycle.whenSettled(() -> listeners.forEach(listener -> listener.signedOut(owner.get())));
        Ending ended;
        synchronized (this) {
            current++;
            ended = new Ending(new HashSet<>(boundRuns), new LinkedHashSet<>(boundActions), reason);
            boundRuns.clear();
            boundActions.clear();
        }
        // A worker that signs out or switches the user goes on, and so do those that wait for it.
        Runner.of(store).senders().forEach(sender -> {
            ended.runs.remove(sender);
            Membership.of(sender).session = current();
        });
        // First, so that nothing which the phases set off can still be taken for this user's.
        passTo(Optional.empty());
        ending = ended;
        expiring = owner.filter(unused -> reason != null);
        lifecycle.run(Change.SIGN_OUT, () -> {
            expiring = Optional.empty();
            lifecycle.insist(new Session.Ended());
        });
    }

    /** Returns the user whose session is being cleared, if they have not asked for that. */
    public Optional<String> expiring() {
        return expiring;
    }

    private void passTo(Optional<String> user) {
        store.dispatch(Ownership.SLICE.set(store.get(Ownership.SLICE).passedTo(user)));
    }

    private void endRuns() {
        Ending ended = ending;
        if (ended == null) {
            return; // The application has dispatched the event by itself.
        }
        ending = null;
        Throwable reason = ended.reason;
        if (reason == null) {
            Runner.cancelAll(ended.runs);
        }
        ended.actions.forEach(action -> store.dispatch(RunStates.of(action).clear));
        if (reason != null) {
            // Oldest first, so that a parent gets the reason rather than the end of its child.
            ended.runs.stream().sorted(Run.BY_AGE).forEach(run -> run.reject(reason));
        }
        Runner.of(store).all().stream()
                .map(Membership::of)
                .filter(member -> member.session != current())
                .toList()
                .forEach(Membership::outliveSession);
    }
}
