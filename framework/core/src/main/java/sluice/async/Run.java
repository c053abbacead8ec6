package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.store.Action;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;

/** One run, from its pending event to its one ending. Store's thread only, but for the fields marked otherwise. */
final class Run<A extends @Nullable Object, R extends @Nullable Object> {
    final Runner runner;
    final Store store;
    final long id;
    final AsyncAction<A, R> action;
    final Options<A, R> options;
    final A argument;
    final @Nullable Object key;
    final @Nullable QueuedWrite write;
    final @Nullable String writeId;
    final SessionBoundary boundary;
    /** The commands that its worker started. Any thread. */
    final Set<Reply<?>> children = ConcurrentHashMap.newKeySet();
    /** The session in which it was dispatched. Any thread. */
    volatile long session;
    /** Whether it ended without a result. Any thread. */
    volatile boolean aborted;

    @Nullable
    Run<?, ?> parent;

    boolean parked;

    /** Whether it was started for a user, and not for the application as a whole. */
    boolean hadUser;

    /** Whether it, or the run that started it, is the work of a user who has signed out since. */
    boolean isFormerUsers;

    private final Set<Run<?, ?>> childRuns = new HashSet<>(0);
    private final List<Reply<R>> replies = new ArrayList<>(1);
    private final List<Patch> patches = new ArrayList<>(0);
    private final Steps<A, R> steps;

    private boolean mayPatch = true;
    private int depth;
    private @Nullable Subscription debounce;
    private @Nullable Subscription timeout;
    private boolean begun;
    private boolean ended;

    Run(Runner runner, long id, AsyncAction<A, R> action, A argument, Reply<R> reply, @Nullable QueuedWrite write) {
        this.runner = runner;
        this.store = runner.store;
        this.id = id;
        this.action = action;
        this.options = action.options;
        this.argument = argument;
        this.key = options.keyOf(argument);
        this.write = write;
        this.writeId = write == null ? null : write.id;
        this.boundary = SessionBoundary.of(store);
        this.session = boundary.current();
        this.hadUser = store.get(Session.owner()).isPresent();
        this.depth = reply.depth();
        this.steps = new Steps<>(this);
        replies.add(reply);
    }

    void preparePatches() {
        options.optimistic.forEach(
                patch -> patches.add(requireNonNull(patch.apply(argument), "The optimistic patch is null")));
    }

    void open(@Nullable Run<?, ?> sender) {
        if (sender != null && depth > 0) {
            parent = sender;
            sender.childRuns.add(this);
            deepen(sender.depth + 1);
        }
        if (write != null || options.patches()) {
            boundary.bind(action);
        }
        announce(new RunEvent.Pending<>(action, id, argument, store.now()));
        if (write == null && sender != null && sender.isFormerUsers) {
            isFormerUsers = true;
            session = sender.session;
            mayPatch = false;
            patches.clear();
        }
        dispatchPatches(patch -> patch.show(id));
        replies.get(0).whenDone(this::cancelIfUnwanted);
    }

    /** The count of runs must stay right even if middleware stops the event. */
    private void announce(RunEvent<A, R> event) {
        Object before = store.get(action.states.slice);
        store.dispatch(event);
        if (store.get(action.states.slice) == before) {
            store.dispatch(action.states.catchUp.with(event));
        }
    }

    /** A write that was promised to be kept does not go because someone has stopped waiting for it. */
    private void cancelIfUnwanted() {
        if (!ended && write == null && replies.stream().allMatch(Reply::isDone)) {
            cancel();
        }
    }

    void join(Reply<R> reply, @Nullable Run<?, ?> sender) {
        replies.add(reply);
        reply.whenDone(this::cancelIfUnwanted);
        if (sender != null && reply.depth() > 0) {
            sender.childRuns.add(this);
            deepen(sender.depth + 1);
        }
        deepen(reply.depth());
    }

    int depth() {
        return depth;
    }

    /** Moves the run to threads that no worker waiting for it can be holding. */
    void deepen(int newDepth) {
        if (newDepth > depth && !ended && newDepth <= Job.DEEPEST) {
            depth = newDepth;
            steps.resubmit();
            childRuns.forEach(child -> child.deepen(newDepth + 1));
        }
    }

    void afterDebounce(Runnable next) {
        if (options.debounce == null) {
            next.run();
        } else if (!ended) {
            debounce = store.schedule(options.debounce, () -> {
                debounce = null;
                next.run();
            });
        }
    }

    boolean isDebouncing() {
        return debounce != null;
    }

    boolean hasEnded() {
        return ended;
    }

    void begin() {
        if (begun || ended || isDebouncing()) {
            return;
        }
        begun = true;
        Duration limit = options.timeout;
        if (limit != null) {
            timeout = store.schedule(
                    limit,
                    () -> reject(
                            new TimeoutException("'" + action + "' took longer than " + limit.toMillis() + " ms")));
        }
        steps.start();
    }

    void networkRestored() {
        steps.retryNowIfUnreachable();
    }

    void retryNow() {
        steps.retryNow();
    }

    /** The run goes on after a sign-out, but what it has to say about cached data is not for the next user. */
    void outliveSession() {
        if (ended) {
            return;
        }
        isFormerUsers |= hadUser;
        mayPatch = false;
        withdrawPatches();
        if (options.patches()) {
            store.dispatch(action.states.disown.with(id));
        }
    }

    private void withdrawPatches() {
        dispatchPatches(patch -> patch.withdraw(id));
        patches.clear();
    }

    /** Middleware may end the run or its session from within one of these actions. */
    private void dispatchPatches(Function<Patch, Action> step) {
        for (int i = 0; i < patches.size(); i++) {
            Patch patch = patches.get(i);
            guarded(() -> store.dispatch(step.apply(patch)));
        }
    }

    void queued() {
        if (!ended) {
            store.dispatch(new RunEvent.Queued<>(action, id, argument, store.now()));
        }
    }

    void progress(double fraction) {
        if (!ended) {
            store.dispatch(new RunEvent.Progress<>(action, id, argument, store.now(), fraction));
        }
    }

    void fulfil(R result) {
        if (!end(false)) {
            return;
        }
        if (options.updates.isEmpty()) {
            dispatchPatches(patch -> patch.confirm(id));
        } else if (mayPatch) {
            options.updates.forEach(update ->
                    guarded(() -> store.dispatch(update.apply(argument, result).confirm(id))));
        }
        finish(new RunEvent.Fulfilled<>(action, id, argument, store.now(), result));
        replies.forEach(reply -> reply.succeed(result));
    }

    void reject(Throwable cause) {
        if (!end(true)) {
            return;
        }
        Throwable error = mapped(cause);
        finish(new RunEvent.Rejected<>(action, id, argument, store.now(), error));
        runner.unseenFailures.logIfUnseen(action, replies, error);
        replies.forEach(reply -> reply.fail(error));
    }

    void cancel() {
        if (end(true)) {
            finish(new RunEvent.Cancelled<>(action, id, argument, store.now(), parked));
            replies.forEach(reply -> reply.fail(new CancellationException("'" + action + "' was cancelled")));
        }
    }

    private Throwable mapped(Throwable cause) {
        try {
            return requireNonNull(options.mapError.apply(cause), "mapError returned null");
        } catch (RuntimeException | Error failure) {
            store.report(failure);
            return cause;
        }
    }

    private boolean end(boolean abort) {
        if (ended) {
            return false;
        }
        ended = true;
        aborted = abort;
        runner.forget(this);
        Stream.of(debounce, timeout).filter(Objects::nonNull).forEach(Subscription::close);
        if (abort) {
            steps.abort();
            children.forEach(child -> child.cancel(true));
        }
        if (parent != null) {
            parent.childRuns.remove(this);
        }
        childRuns.clear();
        return true;
    }

    private void finish(RunEvent<A, R> event) {
        withdrawPatches();
        announce(event);
        if (begun && !options.invalidates.isEmpty()) {
            guarded(() -> {
                Set<Object> tags = new HashSet<>();
                options.invalidates.forEach(function -> tags.addAll(function.apply(argument)));
                store.dispatch(new Invalidate(tags));
            });
        }
        runner.ended(this);
        if (write != null) {
            write.queue.ended(write, this, !(event instanceof RunEvent.Cancelled));
        }
    }

    /** A mistake in one of the user's functions must not keep the run from ending. */
    void guarded(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException | Error failure) {
            store.report(
                    new IllegalStateException("A patch or the tags of '" + action + "' failed: " + failure, failure));
        }
    }
}
