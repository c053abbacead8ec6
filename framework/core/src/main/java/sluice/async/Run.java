package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Housekeeping;
import sluice.async.internal.Sender;
import sluice.store.Action;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;

/** One run, from its pending event to its one ending. Store's thread only, but for the fields marked otherwise. */
final class Run<A extends @Nullable Object, R extends @Nullable Object> implements Sender.Origin {
    /** A chain of runs that do not wait for each other starts again from the top once it is this deep. */
    private static final int HAND_OVER_DEPTH = 8;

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
    final ServerSide<A, R> server;
    /** The commands that its worker started. Any thread. */
    final Set<Reply<?>> children = ConcurrentHashMap.newKeySet();
    /** The session in which it was dispatched. Any thread. */
    volatile long session;
    /** Whether it ended without a result. Any thread. */
    volatile boolean aborted;

    /** Whether its exchanges hold secrets. Any thread. */
    volatile boolean isConfidential;

    /** What its worker keeps from one attempt to the next. Any thread. */
    final Map<Object, Object> memory = new ConcurrentHashMap<>(0);

    /** The run that started it, while both last. Any thread. */
    volatile @Nullable Run<?, ?> parent;

    /** The depth that it and all runs ahead of it in its line have at least. */
    int lineDepth;

    /** Whether the command that its worker is sending is one that it may never wait for. */
    boolean isHandingOver;

    boolean parked;

    /** Whether a plain dispatch has joined it. That cannot be taken back, so later ones need no place. */
    boolean isWantedForGood;

    /** False only during its own dispatch. */
    boolean hasWaited;

    /** Whether it was started for a user, and not for the application as a whole. */
    boolean hadUser;

    /** Whether it, or the run that started it, is the work of a user who has signed out since. */
    private boolean isFormerUsers;

    private final Set<Run<?, ?>> childRuns = new HashSet<>(0);
    private final Set<Run<?, ?>> waiters = new HashSet<>(0);
    private final Set<Reply<R>> replies = new LinkedHashSet<>(2);
    private final List<Patch> patches = new ArrayList<>(0);
    private final Attempts<A, R> attempts;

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
        this.hasWaited = write != null;
        this.writeId = write == null ? null : write.id;
        this.boundary = SessionBoundary.of(store);
        this.session = boundary.current();
        this.hadUser = store.get(Session.owner()).isPresent();
        this.depth = reply.depth();
        this.server = new ServerSide<>(this);
        this.attempts = new Attempts<>(this);
        replies.add(reply);
    }

    void preparePatches() {
        options.optimistic.forEach(
                patch -> patches.add(requireNonNull(patch.apply(argument), "The optimistic patch is null")));
    }

    void open(@Nullable Run<?, ?> sender) {
        isConfidential = action.concealed || (sender != null && sender.isConfidential && depth > 0);
        if (sender != null && depth > 0) {
            parent = sender.ended ? null : sender;
            awaitedBy(sender);
            if (sender.isHandingOver && depth > HAND_OVER_DEPTH) {
                depth = Math.min(depth, ancestors());
            }
        }
        if (write != null || options.patches()) {
            boundary.bind(action);
        }
        server.opened();
        announce(new RunEvent.Pending<>(action, id, argument, store.now()));
        if (write == null && sender != null && sender.isFormerUsers) {
            isFormerUsers = true;
            session = sender.session;
            mayPatch = false;
            patches.clear();
        }
        dispatchPatches(patch -> patch.show(id));
        List.copyOf(replies).forEach(this::watch);
    }

    private int ancestors() {
        int count = 0;
        for (Run<?, ?> above = parent; above != null && count <= Job.DEEPEST; above = above.parent) {
            count++;
        }
        return count;
    }

    private void awaitedBy(Run<?, ?> waiter) {
        if (!waiter.ended) {
            waiter.childRuns.add(this);
            waiters.add(waiter);
            deepen(waiter.depth + 1);
        }
    }

    @Override
    public boolean isFormerUsers() {
        return isFormerUsers;
    }

    @Override
    public boolean isWithin(long runId) {
        Run<?, ?> above = this;
        while (above != null && above.id != runId) {
            above = above.parent;
        }
        return above != null;
    }

    /** The count of runs must stay right even if middleware stops the event. */
    private void announce(RunEvent<A, R> event) {
        Object before = store.get(action.states.slice);
        tell(event);
        if (store.get(action.states.slice) == before) {
            store.dispatch(action.states.catchUp.with(event));
        }
    }

    void tell(RunEvent<A, R> event) {
        store.dispatch(options.worker instanceof Housekeeping ? action.states.catchUp.with(event) : event);
        runner.hooks.happened(event, writeId);
    }

    /** A write that was promised to be kept does not go because someone has stopped waiting for it. */
    private void watch(Reply<R> reply) {
        reply.whenDone(() -> {
            if (!ended && replies.remove(reply) && replies.isEmpty() && write == null) {
                cancel();
            }
        });
    }

    void join(Reply<R> reply, @Nullable Run<?, ?> sender) {
        replies.add(reply);
        watch(reply);
        if (sender != null && reply.depth() > 0) {
            awaitedBy(sender);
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
            attempts.resubmit();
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
        if (ended || isDebouncing()) {
            return;
        }
        if (begun) {
            attempts.goOnIfWaitingForDisk();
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
        attempts.start();
    }

    void networkRestored() {
        attempts.retryNowIfUnreachable();
    }

    void retryNow() {
        attempts.retryNow();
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
            tell(new RunEvent.Queued<>(action, id, argument, store.now()));
        }
    }

    void progress(double fraction) {
        if (!ended) {
            tell(new RunEvent.Progress<>(action, id, argument, store.now(), fraction));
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
            attempts.abort();
            children.forEach(child -> child.cancel(true));
        }
        parent = null;
        waiters.forEach(waiter -> waiter.childRuns.remove(this));
        waiters.clear();
        for (Run<?, ?> child : childRuns) {
            child.waiters.remove(this);
            if (child.parent == this) {
                child.parent = null;
            }
        }
        childRuns.clear();
        return true;
    }

    private void finish(RunEvent<A, R> event) {
        withdrawPatches();
        server.ended(event);
        announce(event);
        boolean byResult = event instanceof RunEvent.Fulfilled && !options.invalidatesByResult.isEmpty();
        if (byResult || (begun && !options.invalidates.isEmpty())) {
            guarded(() -> {
                Set<Object> tags = new HashSet<>();
                options.invalidates.forEach(function -> tags.addAll(function.apply(argument)));
                if (event instanceof RunEvent.Fulfilled<A, R> done) {
                    options.invalidatesByResult.forEach(
                            function -> tags.addAll(function.apply(argument, done.result())));
                }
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
