package sluice.async;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import sluice.store.Store;

/** Ends one user's work before the next user's begins. Store's thread only, but for {@link #bind}. */
final class Sessions {
    private final Runner runner;
    private final Set<Run<?, ?>> boundRuns = Collections.newSetFromMap(new WeakHashMap<>());
    private final Set<AsyncAction<?, ?>> boundActions = new LinkedHashSet<>();
    private long current;

    Sessions(Runner runner) {
        this.runner = runner;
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

    void begin(String user, boolean announce) {
        Store store = runner.store;
        if (store.get(Session.user()).equals(Optional.of(user))) {
            return;
        }
        if (!store.get(Session.owner()).orElse(user).equals(user)) {
            end(null);
        }
        store.dispatch(Session.SLICE.set(new Session.Value(Optional.of(user), Optional.of(user))));
        runner.outbox.sessionBegan(user);
        if (announce) {
            store.dispatch(new Session.Began(user));
        }
    }

    void end(@Nullable Throwable reason) {
        Store store = runner.store;
        if (store.get(Session.owner()).isEmpty()) {
            return;
        }
        Set<Run<?, ?>> runs;
        Set<AsyncAction<?, ?>> actions;
        synchronized (this) {
            current++;
            runs = new HashSet<>(boundRuns);
            actions = new LinkedHashSet<>(boundActions);
            boundRuns.clear();
            boundActions.clear();
        }
        // A worker that signs out or switches the user goes on, and so do those that wait for it.
        for (Run<?, ?> sender = runner.sender; sender != null; sender = sender.parent) {
            runs.remove(sender);
            sender.session = current();
        }
        runner.all().stream().filter(run -> run.options.durable).forEach(run -> actions.add(run.action));
        runner.outbox.whileParked(() -> {
            if (reason == null) {
                runner.cancelEach(runner.all(), runs::contains);
            }
            actions.forEach(action -> store.dispatch(action.states.clear));
            if (reason != null) {
                // Oldest first, so that a parent gets the reason rather than the end of its child.
                runs.stream().sorted(Comparator.comparingLong(run -> run.id)).forEach(run -> run.reject(reason));
            }
            store.dispatch(Session.SLICE.reset());
            store.dispatch(new Session.Ended());
        });
    }
}
