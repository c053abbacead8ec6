package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.background.PureCode;
import sluice.store.internal.threads.Inbox;

/** Decides when work runs on the store's thread: now, after this notification, or in the next drain. */
final class Loop {
    private static final long DRAIN_NANOS = 4_000_000;
    private static final int LONGEST_CHAIN = 100_000;

    private final StoreThread thread;

    private final Consumer<Action> pipeline;
    private final Inbox inbox = new Inbox();
    private final AtomicBoolean wakePending = new AtomicBoolean(true);
    private final Runnable drain = this::drain;
    private final ArrayDeque<Object> mirrors = new ArrayDeque<>();
    private final ArrayDeque<Runnable> newcomers = new ArrayDeque<>();
    private final ArrayDeque<Object> deliveries = new ArrayDeque<>();
    private final ArrayDeque<Runnable> events = new ArrayDeque<>();
    private final ArrayDeque<Object> deferred = new ArrayDeque<>();
    private final ArrayDeque<Runnable> afterSettling = new ArrayDeque<>();
    private final AtomicReference<State> present;
    final Errors errors;
    private final Activities activities;
    final Graph views;
    final Graph effects;

    private @Nullable Thread owner;
    private volatile @Nullable State past;
    private volatile boolean closed;
    private int mode = LoopMode.STARTING;
    private boolean started;
    private boolean stale;
    private boolean deserted;
    private boolean drainRefused;

    Loop(
            Store store,
            State initial,
            StoreThread thread,
            Consumer<? super Throwable> onError,
            Consumer<Action> pipeline) {
        this.thread = thread;
        this.errors = new Errors(this, onError);
        this.pipeline = pipeline;
        this.present = new AtomicReference<>(initial);
        this.activities = new Activities(this, store);
        this.views = new Graph(this, initial, activities::countOfViews);
        this.effects = new Graph(this, initial, activities::count);
        views.pairWith(effects);
    }

    State present() {
        return requireNonNull(present.get());
    }

    State shown() {
        State earlier = past;
        return earlier != null ? earlier : present();
    }

    boolean isStoreThread() {
        if (owner == null && thread.isCurrent()) {
            owner = Thread.currentThread();
        }
        return owner == Thread.currentThread();
    }

    /** While the store is being built, on the building thread. */
    void preload(int index, Object value) {
        present.set(present().with(index, value));
        views.advance(present(), false);
        effects.advance(present(), false);
    }

    void beginWith(Runnable first) {
        inbox.put(first);
    }

    void start() {
        inbox.put((Runnable) () -> started = true);
        inbox.bounded = true;
        mode = LoopMode.IDLE;
        wakePending.set(false);
        if (isStoreThread()) {
            finishStarting();
        } else {
            wake();
        }
    }

    /** What the features queued while they were installed comes before anything else, however long it takes. */
    private void finishStarting() {
        if (!started && mode == LoopMode.IDLE) {
            while (!started) {
                performAlone(requireNonNull(inbox.poll()));
            }
            settle();
        }
    }

    /** Takes an action or a task from any thread. Returns false if the store is closed. */
    boolean submit(Object work) {
        if (PureCode.isRunning()) {
            throw Errors.impure(work);
        }
        if (!isStoreThread() || mode == LoopMode.STARTING) {
            return enqueue(work);
        }
        finishStarting();
        if (closed) {
            return false;
        }
        switch (mode) {
            case LoopMode.IDLE -> performAndSettle(work);
            case LoopMode.DISPATCHING -> perform(work);
            case LoopMode.NOTIFYING -> {
                deferred.add(work);
                wake();
            }
            default -> throw Errors.impure(work);
        }
        return true;
    }

    /** Changes the graph: at once on the store's thread, even inside a listener. */
    boolean rewire(Runnable change) {
        if (!isStoreThread() || mode == LoopMode.STARTING) {
            return enqueue((Runnable) () -> rewire(change));
        }
        finishStarting();
        int before = mode;
        if (before == LoopMode.PURE) {
            defer(() -> rewire(change));
            return true;
        }
        mode = LoopMode.PURE;
        try {
            change.run();
        } finally {
            mode = before;
        }
        if (before == LoopMode.IDLE) {
            settle();
        } else if (before == LoopMode.NOTIFYING) {
            wake();
        }
        return !closed;
    }

    private boolean enqueue(Object work) {
        boolean accepted = inbox.put(work);
        if (accepted) {
            wake();
        }
        return accepted;
    }

    void reduce(Action action, boolean clearing) {
        State before = present();
        errors.lastAction = action;
        mode = LoopMode.PURE;
        try {
            moveTo(
                    clearing
                            ? before.slices.clear(before, action, errors::report)
                            : before.slices.reduce(before, action));
        } catch (StoreException failure) {
            moveTo(before.slices.keepBooks(before, action));
            throw failure;
        } finally {
            mode = LoopMode.DISPATCHING;
        }
    }

    private void moveTo(State next) {
        if (next != present.getPlain()) {
            present.setRelease(next);
            stale = true;
        }
    }

    void signal(Signal<?> signal) {
        views.markChanged(signal);
        effects.markChanged(signal);
        moveTo(present().renewed(present().era));
    }

    void show(@Nullable State earlier) {
        past = earlier;
        stale = true;
        activities.travel(earlier != null);
    }

    void defer(Runnable task) {
        deferred.add(task);
    }

    void whenSettled(Runnable task) {
        afterSettling.add(task);
    }

    /** From any thread: runs a call like a listener, after those that the changes so far have woken. */
    void afterNotifying(Runnable call) {
        if (!submit((Runnable) () -> defer(() -> announce(call)))) {
            call.run();
        }
    }

    void deliver(Listener<?> listener, boolean first) {
        if (!deserted) {
            (first ? mirrors : deliveries).add(listener);
        }
    }

    /** Whether the state has moved on since the graphs last heard of it. */
    boolean isStale() {
        return stale;
    }

    void afterRecomputing(Runnable attach) {
        newcomers.add(attach);
    }

    /** Queues a call for after the listeners of the next notification. */
    void announce(Runnable event) {
        events.add(event);
    }

    void performAndSettle(Object work) {
        performAlone(work);
        settle();
    }

    private void performAlone(Object work) {
        mode = LoopMode.DISPATCHING;
        perform(work);
        mode = LoopMode.IDLE;
    }

    private void perform(Object work) {
        try {
            if (work instanceof Action action) {
                pipeline.accept(action);
            } else {
                ((Runnable) work).run();
            }
        } catch (Throwable failure) {
            errors.threw("A task of the store", failure);
        }
    }

    /**
     * Notifies until nothing is left. All progress is in fields, so that a drain inside a listener's modal dialog
     * carries on from the same place, and this call then finds the work done.
     */
    private void settle() {
        int chain = 0;
        int leftInLink = 0;
        while (true) {
            Object delivery = mirrors.isEmpty() ? deliveries.poll() : mirrors.poll();
            if (delivery != null) {
                call(delivery);
            } else if (stale) {
                recompute();
            } else if (!events.isEmpty()) {
                call(events.remove());
            } else if (deferred.isEmpty()) {
                if (afterSettling.isEmpty()) {
                    break;
                }
                performAlone(afterSettling.remove());
            } else if (leftInLink-- > 0) {
                performAlone(deferred.remove());
            } else if (++chain == LONGEST_CHAIN) {
                deferred.removeIf(work -> work instanceof Action);
                errors.endlessChain(LONGEST_CHAIN);
            } else if (chain > LONGEST_CHAIN + 1) {
                wake();
                break;
            } else {
                leftInLink = deferred.size();
            }
        }
        if (drainRefused) {
            drainRefused = false;
            wake();
        }
    }

    private void recompute() {
        stale = false;
        mode = LoopMode.PURE;
        views.advance(shown(), past != null);
        effects.advance(present(), false);
        while (!newcomers.isEmpty()) {
            perform(newcomers.remove());
        }
        mode = LoopMode.IDLE;
    }

    private void call(Object delivery) {
        if (!mirrors.isEmpty()
                || !deliveries.isEmpty()
                || !events.isEmpty()
                || !deferred.isEmpty()
                || !afterSettling.isEmpty()
                || drainRefused) {
            // If this listener opens a modal dialog, the drain does the rest inside the dialog's loop.
            wake();
        }
        mode = LoopMode.NOTIFYING;
        try {
            if (delivery instanceof Listener<?> listener) {
                listener.deliver();
            } else {
                ((Runnable) delivery).run();
            }
        } catch (Throwable failure) {
            errors.threw(delivery.toString(), failure);
        }
        mode = LoopMode.IDLE;
    }

    private void wake() {
        if (!wakePending.get() && !closed && wakePending.compareAndSet(false, true)) {
            thread.post(drain);
        }
    }

    private void drain() {
        wakePending.set(false);
        if (closed || !isStoreThread()) {
            return;
        }
        if (mode == LoopMode.DISPATCHING || mode == LoopMode.PURE) {
            drainRefused = true;
            return;
        }
        mode = LoopMode.IDLE;
        finishStarting();
        settle();
        long deadline = System.nanoTime() + DRAIN_NANOS;
        int done = 0;
        for (Object work = inbox.poll(); work != null; work = inbox.poll()) {
            performAlone(work);
            // Reading the clock costs as much as a small action, so a long run of them looks less often.
            if ((++done < 64 || done % 16 == 0) && System.nanoTime() - deadline > 0) {
                wake();
                break;
            }
        }
        settle();
    }

    private void catchUp() {
        mode = LoopMode.IDLE;
        settle();
        for (Object work = inbox.poll(); work != null; work = inbox.poll()) {
            performAlone(work);
        }
        settle();
    }

    /** Returns whether a close may start from here. It must wait if an action is half done. */
    boolean isBetweenActions() {
        return mode != LoopMode.DISPATCHING && mode != LoopMode.PURE;
    }

    /** From another thread this is a guess, good enough after a long wait. */
    boolean isIdle() {
        return mode == LoopMode.IDLE;
    }

    /** Whether another thread is closing the store in place of its own, so that no listener may be called. */
    boolean isDeserted() {
        return deserted;
    }

    boolean isClosed() {
        return closed;
    }

    void refuseOtherThreads() {
        inbox.close();
    }

    /** Finishes what is queued, goes through the last phases, and takes nothing more. */
    void close(Runnable phases) {
        deserted = !isStoreThread();
        owner = Thread.currentThread();
        catchUp();
        phases.run();
        closed = true;
    }
}
