package sluice.fx.internal.scope;

import java.lang.ref.ReferenceQueue;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.store.Action;
import sluice.store.Store;
import sluice.store.Subscription;

/** All that a scope holds, in a linked list so that adding and removing cost nothing extra. FX thread only. */
public final class Ties {
    public final Store store;
    /** Tells of the nodes that have been collected while a value followed a property of theirs. */
    final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    private final List<Runnable> closers = new ArrayList<>(0);
    private final Set<Ties> children = new LinkedHashSet<>(0);
    private @Nullable Ties parent;
    private @Nullable Tie first;
    private @Nullable Tie last;
    private boolean wanted = true;
    private boolean attached = true;
    private boolean resting;
    private boolean resuming;
    private volatile boolean closed;

    public Ties(Store store) {
        this.store = store;
    }

    public boolean isClosed() {
        return closed;
    }

    public boolean isActive() {
        return attached;
    }

    public boolean isWorking() {
        return attached && !resting;
    }

    boolean isResuming() {
        return resuming;
    }

    public void requireOpen() {
        if (closed) {
            throw new IllegalStateException("This view's scope is closed");
        }
    }

    public void requireThread() {
        if (!store.isStoreThread()) {
            throw new IllegalStateException(
                    "A view must be loaded and bound on its store's thread, which for FxStore is the FX thread, not on "
                            + Thread.currentThread().getName());
        }
    }

    public <T extends Tie> T add(T tie) {
        requireOpen();
        requireThread();
        if (attached) {
            attach(tie, resuming);
        }
        tie.previous = last;
        if (last == null) {
            first = tie;
        } else {
            last.next = tie;
        }
        last = tie;
        return tie;
    }

    void remove(Tie tie) {
        if (tie != first && tie.previous == null) {
            return;
        }
        if (tie.previous == null) {
            first = tie.next;
        } else {
            tie.previous.next = tie.next;
        }
        if (tie.next == null) {
            last = tie.previous;
        } else {
            tie.next.previous = tie.previous;
        }
        tie.previous = null;
        tie.next = null;
        detach(tie);
    }

    private void attach(Tie tie, boolean catchingUp) {
        if (!tie.attached && !(resting && tie.keepsWorkGoing())) {
            tie.attached = true;
            tie.attach(catchingUp);
        }
    }

    private static void detach(Tie tie) {
        if (tie.attached) {
            tie.attached = false;
            tie.detach();
        }
    }

    /** Returns a scope that suspends, rests and closes with this one, and can be closed before. */
    public Ties newChild() {
        requireOpen();
        Ties child = new Ties(store);
        child.parent = this;
        child.attached = attached;
        child.wanted = wanted;
        child.resting = resting;
        children.add(child);
        return child;
    }

    public void onClose(Runnable closer) {
        requireOpen();
        requireThread();
        closers.add(closer);
    }

    /** Stops or starts the polls and queries alone. */
    public void rest(boolean rests) {
        if (resting != rests && !closed) {
            resting = rests;
            if (rests) {
                forEach(tie -> {
                    if (tie.keepsWorkGoing()) {
                        detach(tie);
                    }
                });
            } else if (attached) {
                attachEach();
            }
            List.copyOf(children).forEach(child -> child.rest(rests));
        }
    }

    /** A tie may add or remove others as it attaches or detaches. */
    private void forEach(Consumer<Tie> action) {
        List<Tie> all = new ArrayList<>();
        for (Tie tie = first; tie != null; tie = tie.next) {
            all.add(tie);
        }
        for (Tie tie : all) {
            if (tie == first || tie.previous != null) {
                try {
                    action.accept(tie);
                } catch (RuntimeException failure) {
                    store.report(failure);
                }
            }
        }
    }

    /** Returns what releases these ties before the scope closes. */
    public Subscription handle(List<Tie> some) {
        return () -> {
            requireThread();
            some.forEach(Tie::commit);
            some.forEach(this::remove);
        };
    }

    public void commit() {
        requireOpen();
        requireThread();
        commitHeldInput();
    }

    public void commitHeldInput() {
        if (attached) {
            forEach(Tie::commit);
            List.copyOf(children).forEach(Ties::commitHeldInput);
        }
    }

    public void suspend() {
        wanted = false;
        commitHeldInput();
        if (attached && !wanted) {
            attached = false;
            forEach(Ties::detach);
            List.copyOf(children).forEach(Ties::suspend);
        }
    }

    /** In one task of the store, so that the view catches up in one notification and never shows two states. */
    public void resume() {
        wanted = true;
        if (!attached && store.execute(this::attachAll)) {
            // Inside a notification that task comes too late for a window that is about to be sized.
            attachAll();
            catchUpNow();
        }
    }

    private void catchUpNow() {
        forEach(Tie::catchUpNow);
        List.copyOf(children).forEach(Ties::catchUpNow);
    }

    private void attachAll() {
        if (wanted && !attached && !closed) {
            attached = true;
            attachEach();
            for (Ties child : List.copyOf(children)) {
                child.wanted = true;
                child.attachAll();
            }
        }
    }

    private void attachEach() {
        resuming = true;
        try {
            forEach(tie -> attach(tie, true));
        } finally {
            resuming = false;
        }
    }

    public void close() {
        requireThread();
        suspend();
        closed = true;
        forEach(this::remove);
        List.copyOf(children).forEach(Ties::close);
        List<Runnable> due = List.copyOf(closers);
        closers.clear();
        due.forEach(Runnable::run);
        if (parent != null) {
            parent.children.remove(this);
        }
    }

    /** For what a control does by itself, which may go on after the store has closed. */
    public void dispatchQuietly(Action action) {
        store.execute(() -> store.dispatch(action));
    }
}
