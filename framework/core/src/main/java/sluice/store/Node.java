package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An observed selector in one store's graph. Store's thread only. */
final class Node {
    static final Object NO_VALUE = new Object();

    final Selector<?> selector;
    /** For a switch: its choice, and then the chosen node. */
    Node[] inputs;
    /** Greater than that of every input, so that computing by rising height never mixes two states. */
    int height;

    @Nullable
    Object value = NO_VALUE;

    boolean failed;
    boolean dirty = true;
    boolean released;

    /** The last round in which it was found to be up to date out of turn. */
    int checked = -1;

    /** Whether it waits for its inputs to be brought up to date. */
    boolean onPath;

    @Nullable
    Node nextDirty;

    /** What its value came from when it last showed the present. The store's memory may have moved on for a reader. */
    Derived.@Nullable Memo present;

    @Nullable
    Set<Node> dependents;

    @Nullable
    Map<Selector.Partition<?, ?, ?>, Parts> parts;
    /** The head of a list whose {@code previous} is its tail. */
    @Nullable
    Listener<?> listeners;

    /** The observed parts under one partition. */
    static final class Parts {
        final Map<Object, Node> byKey = new HashMap<>();
        /** Shared by all the parts, of which there can be very many. */
        final Node[] whole;

        Parts(Node whole) {
            this.whole = new Node[] {whole};
        }
    }

    Node(Selector<?> selector, Node[] inputs) {
        this.selector = selector;
        this.inputs = inputs;
    }

    void add(Listener<?> listener) {
        listener.node = this;
        if (listeners == null) {
            listeners = listener;
        } else {
            listener.previous = requireNonNull(listeners.previous);
            listener.previous.next = listener;
        }
        listeners.previous = listener;
    }

    void remove(Listener<?> listener) {
        if (listener == listeners) {
            listeners = listener.next;
        } else {
            requireNonNull(listener.previous).next = listener.next;
        }
        Listener<?> after = listener.next != null ? listener.next : listeners;
        if (after != null) {
            after.previous = listener.previous;
        }
        listener.node = null;
        listener.previous = null;
        listener.next = null;
    }

    void addDependent(Node dependent) {
        if (dependents == null) {
            dependents = new LinkedHashSet<>(2);
        }
        dependents.add(dependent);
    }

    Parts partsUnder(Selector.Partition<?, ?, ?> partition) {
        if (parts == null) {
            parts = new LinkedHashMap<>(2);
        }
        return parts.computeIfAbsent(partition, unused -> new Parts(this));
    }

    /** Raises those above it too, but for those that will do so themselves when they are computed. */
    void raiseAboveInputs() {
        int before = height;
        for (Node input : inputs) {
            height = Math.max(height, input.height + 1);
        }
        if (height == before || before == 0) {
            return;
        }
        Deque<Node> raised = new ArrayDeque<>();
        for (Node low = this; low != null; low = raised.poll()) {
            int least = low.height + 1;
            low.forEachUser(user -> {
                if (user.height < least && !user.willRaiseItself()) {
                    user.height = least;
                    raised.add(user);
                }
            });
        }
    }

    /** A user of another node has a height of 0 only while it is new. */
    private boolean willRaiseItself() {
        return height == 0 || onPath || (dirty && selector instanceof Switched);
    }

    private void forEachUser(Consumer<Node> action) {
        if (dependents != null) {
            dependents.forEach(action);
        }
        if (parts != null) {
            parts.values().forEach(each -> each.byKey.values().forEach(action));
        }
    }

    boolean isUnused() {
        return listeners == null && (dependents == null || dependents.isEmpty()) && (parts == null || parts.isEmpty());
    }
}
