package sluice.fx.internal.scope;

import java.lang.ref.ReferenceQueue;
import java.util.ArrayList;
import java.util.List;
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

    private @Nullable Tie first;
    private @Nullable Tie last;
    private boolean wanted = true;
    private boolean attached = true;
    private boolean resuming;
    private volatile boolean closed;

    public Ties(Store store) {
        this.store = store;
    }

    public boolean isClosed() {
        return closed;
    }

    public boolean isAttached() {
        return attached;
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
            tie.attach(resuming);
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
        tie.detach();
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

    void commitHeldInput() {
        if (attached) {
            forEach(Tie::commit);
        }
    }

    public void suspend() {
        wanted = false;
        commitHeldInput();
        if (attached && !wanted) {
            attached = false;
            forEach(Tie::detach);
        }
    }

    /** In one task of the store, so that the view catches up in one notification and never shows two states. */
    public void resume() {
        wanted = true;
        if (!attached && store.execute(this::attachAll)) {
            // Inside a notification that task comes too late for a window that is about to be sized.
            attachAll();
            forEach(Tie::catchUpNow);
        }
    }

    private void attachAll() {
        if (wanted && !attached && !closed) {
            attached = true;
            resuming = true;
            try {
                forEach(tie -> tie.attach(true));
            } finally {
                resuming = false;
            }
        }
    }

    public void close() {
        requireThread();
        suspend();
        closed = true;
        forEach(this::remove);
    }

    /** For what a control does by itself, which may go on after the store has closed. */
    public void dispatchQuietly(Action action) {
        store.execute(() -> store.dispatch(action));
    }
}
