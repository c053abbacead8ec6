package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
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
    boolean dirty;

    @Nullable
    Node nextDirty;

    Derived.@Nullable Cell cell;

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
        int highest = -1;
        for (Node input : inputs) {
            highest = Math.max(highest, input.height);
        }
        this.height = highest + 1;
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

    void raiseAbove(Node input) {
        if (height <= input.height) {
            height = input.height + 1;
            if (dependents != null) {
                dependents.forEach(dependent -> dependent.raiseAbove(this));
            }
            if (parts != null) {
                parts.values().forEach(each -> each.byKey.values().forEach(part -> part.raiseAbove(this)));
            }
        }
    }

    boolean isUnused() {
        return listeners == null && (dependents == null || dependents.isEmpty()) && (parts == null || parts.isEmpty());
    }
}
