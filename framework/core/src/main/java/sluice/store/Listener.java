package sluice.store;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Mirror;
import sluice.store.internal.values.Same;

/** One subscriber of a node, and a link in that node's list of them. */
final class Listener<T extends @Nullable Object> implements Watch<T> {
    private final Loop loop;
    final Selector<T> selector;
    private final boolean ofViews;
    private final boolean isMirror;
    private volatile @Nullable BiConsumer<? super T, ? super T> callback;
    private @Nullable Object seen = Node.NO_VALUE;

    @Nullable
    Node node;

    @Nullable
    Listener<?> previous;

    @Nullable
    Listener<?> next;

    /** @param given the subscriber's own function, which says whether it is a {@link Mirror} */
    Listener(
            Loop loop, boolean ofViews, Selector<T> selector, BiConsumer<? super T, ? super T> callback, Object given) {
        this.loop = loop;
        this.ofViews = ofViews;
        this.selector = selector;
        this.callback = callback;
        this.isMirror = given instanceof Mirror;
    }

    private Graph graph() {
        return ofViews ? loop.views : loop.effects;
    }

    private T read() {
        return (ofViews ? loop.shown() : loop.present()).get(selector);
    }

    /** Starts from the state as it is now, even if the graph has yet to hear of the last actions. */
    void start(boolean callNow) {
        if (!loop.isStale()) {
            attach(callNow);
            return;
        }
        if (!callNow) {
            try {
                seen = read();
            } catch (RuntimeException reportedOnAttaching) {
                seen = Node.NO_VALUE;
            }
        }
        loop.afterRecomputing(() -> attach(callNow));
    }

    /** Joins the graph, unless it was closed while it waited. */
    private void attach(boolean callNow) {
        if (callback == null) {
            return;
        }
        Object value = graph().attach(selector, this).value;
        if (!callNow && seen == Node.NO_VALUE) {
            seen = value;
        } else if (callNow || !Same.as(seen, value)) {
            wake();
        }
    }

    void wake() {
        loop.deliver(this, isMirror);
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The node computes this selector.
    void deliver() {
        BiConsumer<? super T, ? super T> target = callback;
        if (target != null && node != null && node.value != Node.NO_VALUE) {
            Object before = seen == Node.NO_VALUE ? null : seen;
            seen = node.value;
            target.accept((T) before, (T) seen);
        }
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"})
    public T value() {
        Node current = node;
        return current == null || current.value == Node.NO_VALUE ? read() : (T) current.value;
    }

    @Override
    public void close() {
        if (callback != null) {
            callback = null;
            loop.rewire(() -> {
                if (node != null) {
                    graph().detach(node, this);
                }
                seen = null;
            });
        }
    }

    @Override
    public String toString() {
        return "A listener of " + selector;
    }
}
