package sluice.store;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One subscriber of a node, and a link in that node's list of them. */
final class Listener<T extends @Nullable Object> implements Watch<T> {
    private final Graph graph;
    private final Selector<T> selector;
    private volatile @Nullable BiConsumer<? super T, ? super T> callback;
    private @Nullable Object seen = Node.NO_VALUE;

    @Nullable
    Node node;

    @Nullable
    Listener<?> previous;

    @Nullable
    Listener<?> next;

    Listener(Graph graph, Selector<T> selector, BiConsumer<? super T, ? super T> callback) {
        this.graph = graph;
        this.selector = selector;
        this.callback = callback;
    }

    /** Joins the graph, unless it was closed while it waited in the queue. */
    void attach(boolean callNow) {
        if (callback != null) {
            Node attached = graph.link(selector);
            attached.add(this);
            if (!callNow) {
                seen = attached.value;
            }
        }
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
        return current == null || current.value == Node.NO_VALUE ? graph.state().get(selector) : (T) current.value;
    }

    @Override
    public void close() {
        if (callback != null) {
            callback = null;
            graph.onStoreThread(() -> {
                if (node != null) {
                    graph.unlink(node, this);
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
