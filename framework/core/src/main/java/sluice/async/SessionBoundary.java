package sluice.async;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Ownership;
import sluice.async.internal.RunHooks;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** Ends one user's work before the next user's begins. Store's thread only, but for {@link #bind}. */
final class SessionBoundary {
    private static final Service<SessionBoundary> SERVICE = Service.of("session boundary", SessionBoundary::new);

    /** What belongs to the session that is ending. */
    private record Ending(
            Set<Run<?, ?>> runs,
            Set<AsyncAction<?, ?>> actions,
            @Nullable Throwable reason) {}

    private final Store store;
    private final Lifecycle lifecycle;
    private final Set<Run<?, ?>> boundRuns = Collections.newSetFromMap(new WeakHashMap<>());
    private final Set<AsyncAction<?, ?>> boundActions = new LinkedHashSet<>();
    private final FormerIds formerIds;
    private long current;
    private @Nullable Ending ending;

    private SessionBoundary(Store store) {
        this.store = store;
        this.lifecycle = Ownership.lifecycleOf(store);
        this.formerIds = new FormerIds(store);
        lifecycle.join(Phase.CANCEL, this::endRuns, Change.SIGN_OUT);
    }

    static SessionBoundary of(Store store) {
        return store.service(SERVICE);
    }

    synchronized long current() {
        return current;
    }

    /** Any thread. Under the lock, a run is either bound before the session ends, and cancelled then, or refused. */
    void bind(Run<?, ?> run) {
        if (!tryBind(run)) {
            throw new CancellationException("'" + run.action + "' belongs to a session that has ended");
        }
    }

    synchronized boolean tryBind(Run<?, ?> run) {
        if (run.session != current) {
            return false;
        }
        for (Run<?, ?> bound = run; bound != null && boundRuns.add(bound); bound = bound.parent) {
            boundActions.add(bound.action);
        }
        return true;
    }

    /** Has the action's state cleared when the session ends. */
    synchronized void bind(AsyncAction<?, ?> action) {
        boundActions.add(action);
    }

    void begin(String user, boolean announce) {
        if (store.get(Session.user()).equals(Optional.of(user))) {
            RunHooks.of(store).signedInAgain();
            return;
        }
        if (!store.get(Session.owner()).orElse(user).equals(user)) {
            end(null);
        }
        formerIds.signsIn(user);
        lifecycle.run(Change.SIGN_IN, () -> passTo(Optional.of(user)));
        if (announce) {
            store.dispatch(new Session.Began(user));
        } else {
            Runner.of(store).all().forEach(run -> run.hadUser = true); // The user was signed in all along.
        }
    }

    void end(@Nullable Throwable reason) {
        Optional<String> owner = store.get(Session.owner());
        if (owner.isEmpty()) {
            return;
        }
        lifecycle.whenSettled(() -> formerIds.signedOut(owner.get()));
        Ending ended;
        synchronized (this) {
            current++;
            ended = new Ending(new HashSet<>(boundRuns), new LinkedHashSet<>(boundActions), reason);
            boundRuns.clear();
            boundActions.clear();
        }
        // A worker that signs out or switches the user goes on, and so do those that wait for it.
        for (Run<?, ?> sender = Runner.of(store).sender(); sender != null; sender = sender.parent) {
            ended.runs.remove(sender);
            sender.session = current();
        }
        // First, so that nothing which the phases set off can still be taken for this user's.
        passTo(Optional.empty());
        ending = ended;
        lifecycle.run(Change.SIGN_OUT, () -> lifecycle.insist(new Session.Ended()));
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
        Runner runner = Runner.of(store);
        Throwable reason = ended.reason;
        if (reason == null) {
            runner.cancelEach(runner.all(), ended.runs::contains);
        }
        ended.actions.forEach(action -> store.dispatch(action.states.clear));
        if (reason != null) {
            // Oldest first, so that a parent gets the reason rather than the end of its child.
            ended.runs.stream().sorted(Comparator.comparingLong(run -> run.id)).forEach(run -> run.reject(reason));
        }
        List<Run<?, ?>> survivors =
                runner.all().stream().filter(run -> run.session != current()).toList();
        survivors.forEach(Run::outliveSession);
    }
}
