package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The observed selectors of a store, and the spreading of a change through them. Store's thread only. */
final class Graph {
    private final Loop loop;
    private final Activities activities;
    private final IdentityHashMap<Selector<?>, Node> nodes = new IdentityHashMap<>();
    private final IntConsumer refreshSlice = this::refreshSlice;
    private @Nullable Node[] sliceNodes = new Node[16];
    private final DirtyNodes dirty = new DirtyNodes();
    private boolean advancing;
    private State state;

    Graph(Loop loop, Store store, State state) {
        this.loop = loop;
        this.activities = new Activities(loop, store);
        this.state = state;
    }

    State state() {
        return state;
    }

    Activities activities() {
        return activities;
    }

    void onStoreThread(Runnable change) {
        loop.rewire(change);
    }

    /** Returns the node of a selector, making it and its inputs if nobody observes them yet. */
    Node link(Selector<?> selector) {
        if (selector instanceof Part<?, ?, ?> part) {
            Node.Parts parts = link(part.whole).partsUnder(part.partition);
            return upToDate(parts.byKey.computeIfAbsent(part.key, key -> started(new Node(part, parts.whole))));
        }
        Node known = nodes.get(selector);
        if (known != null) {
            return upToDate(known);
        }
        Node node = new Node(
                selector, Arrays.stream(inputsOf(selector)).map(this::link).toArray(Node[]::new));
        for (Node input : node.inputs) {
            input.addDependent(node);
        }
        nodes.put(selector, node);
        if (selector instanceof Slice<?> slice) {
            int index = state.slices.indexOf(slice);
            if (index >= sliceNodes.length) {
                sliceNodes = Arrays.copyOf(sliceNodes, index * 2);
            }
            sliceNodes[index] = node;
        } else if (selector instanceof Derived<?> derived) {
            node.cell = state.slices.cellOf(derived);
        } else if (selector instanceof Observed) {
            activities.start(node);
        }
        return started(node);
    }

    private static Selector<?>[] inputsOf(Selector<?> selector) {
        if (selector instanceof Derived<?> derived) {
            return derived.inputs;
        }
        if (selector instanceof Switched<?> switched) {
            return new Selector<?>[] {switched.choice};
        }
        return selector instanceof Observed<?> observed ? new Selector<?>[] {observed.input} : new Selector<?>[0];
    }

    private Node started(Node node) {
        compute(node);
        return node;
    }

    /** A switch may choose a node whose turn has not come, and must not read it from the state before. */
    private Node upToDate(Node node) {
        if (advancing) {
            if (node.selector instanceof Switched) {
                // Its own recomputation brings the chosen node up to date, if the choice has changed.
                upToDate(node.inputs[0]);
            }
            for (int i = 0; i < node.inputs.length && !(node.dirty && node.selector instanceof Switched); i++) {
                upToDate(node.inputs[i]);
            }
            if (node.dirty) {
                refresh(node);
            }
        }
        return node;
    }

    void unlink(Node node, Listener<?> listener) {
        node.remove(listener);
        releaseIfUnused(node);
    }

    private void releaseIfUnused(Node node) {
        if (!node.isUnused()) {
            return;
        }
        node.dirty = false;
        if (node.selector instanceof Part<?, ?, ?> part) {
            Node whole = node.inputs[0];
            Map<Object, Node> siblings = whole.partsUnder(part.partition).byKey;
            siblings.remove(part.key);
            if (siblings.isEmpty()) {
                requireNonNull(whole.parts).remove(part.partition);
            }
            releaseIfUnused(whole);
            return;
        }
        nodes.remove(node.selector);
        if (node.selector instanceof Slice<?> slice) {
            sliceNodes[state.slices.indexOf(slice)] = null;
        } else if (node.selector instanceof Observed) {
            activities.stop(node);
        }
        for (Node input : node.inputs) {
            if (requireNonNull(input.dependents).remove(node)) {
                releaseIfUnused(input);
            }
        }
    }

    /** Brings every node up to {@code next}, and hands the listeners of those that changed to the loop. */
    void advance(State next) {
        State before = state;
        state = next;
        if (nodes.isEmpty()) {
            return;
        }
        before.forEachDifference(next, refreshSlice);
        advancing = true;
        for (Node node = dirty.poll(); node != null; node = dirty.poll()) {
            refresh(node);
        }
        advancing = false;
    }

    /** A slice has no inputs to wait for. */
    private void refreshSlice(int index) {
        Node node = index < sliceNodes.length ? sliceNodes[index] : null;
        if (node != null) {
            refresh(node);
        }
    }

    private void refresh(Node node) {
        Object before = node.value;
        boolean failedBefore = node.failed;
        boolean changed = compute(node);
        node.dirty = false;
        boolean healthChanged = failedBefore != node.failed;
        if (changed) {
            for (Listener<?> listener = node.listeners; listener != null; listener = listener.next) {
                loop.deliver(listener);
            }
        }
        if (changed || healthChanged) {
            if (node.dependents != null) {
                for (Node dependent : node.dependents) {
                    dirty.mark(dependent);
                }
            }
            if (node.parts != null) {
                node.parts.forEach((partition, parts) -> markParts(node, partition, parts, before, healthChanged));
            }
        }
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The partition was made for this node's values.
    private void markParts(
            Node whole, Selector.Partition<?, ?, ?> partition, Node.Parts parts, @Nullable Object before, boolean all) {
        if (!all) {
            try {
                ((Selector.Partition<Object, Object, ?>) partition)
                        .forEachChanged(before, whole.value, key -> dirty.mark(parts.byKey.get(key)));
                return;
            } catch (Throwable failure) {
                loop.errors.threw("The partition of " + whole.selector, failure);
            }
        }
        parts.byKey.values().forEach(dirty::mark);
    }

    /** Returns whether the value changed. A node that fails keeps its value, and so do those that depend on it. */
    private boolean compute(Node node) {
        node.failed = true;
        try {
            if (node.selector instanceof Switched && !node.inputs[0].failed) {
                follow(node, (Selector<?>) requireNonNull(node.inputs[0].value));
            }
            for (Node input : node.inputs) {
                if (input.failed) {
                    return false;
                }
            }
            Object value = evaluate(node);
            boolean changed = node.value == Node.NO_VALUE || !Objects.equals(node.value, value);
            node.value = value;
            node.failed = false;
            return changed;
        } catch (Throwable failure) {
            loop.errors.threw("Computing " + node.selector, failure);
            return false;
        }
    }

    private void follow(Node node, Selector<?> choice) {
        choice.collectSlices(new HashSet<>(), state.slices::indexOf);
        Node old = node.inputs.length > 1 ? node.inputs[1] : null;
        Node chosen = link(choice);
        if (chosen != old) {
            node.inputs = new Node[] {node.inputs[0], chosen};
            chosen.addDependent(node);
            node.raiseAbove(chosen);
            if (old != null) {
                requireNonNull(old.dependents).remove(node);
                releaseIfUnused(old);
            }
        }
    }

    private @Nullable Object evaluate(Node node) {
        if (node.selector instanceof Slice<?> slice) {
            return slice.evaluate(state);
        }
        if (node.selector instanceof Part<?, ?, ?> part) {
            return part.partOf(node.inputs[0].value);
        }
        if (node.selector instanceof Derived<?> derived) {
            @Nullable Object[] values = new Object[node.inputs.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = node.inputs[i].value;
            }
            return derived.recompute(requireNonNull(node.cell), values, state.version);
        }
        return node.inputs[node.inputs.length - 1].value;
    }
}
