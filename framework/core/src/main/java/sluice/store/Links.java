package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** The nodes of a graph and their edges. It makes and releases them, and computes nothing. Store's thread only. */
final class Links {
    private static final class Pending {
        final Selector<?> selector;
        final Node[] inputs;
        int linked;

        Pending(Selector<?> selector) {
            this.selector = selector;
            this.inputs = new Node[selector.inputs().length];
        }
    }

    private final Slices slices;
    private final ObjIntConsumer<Observed<?>> observers;
    private final IdentityHashMap<Selector<?>, Node> nodes = new IdentityHashMap<>();
    private final Deque<Node> perhapsUnused = new ArrayDeque<>();
    private @Nullable Node[] sliceNodes = new Node[16];

    Links(Slices slices, ObjIntConsumer<Observed<?>> observers) {
        this.slices = slices;
        this.observers = observers;
    }

    boolean isEmpty() {
        return nodes.isEmpty();
    }

    @Nullable
    Node ofSlice(int index) {
        return index < sliceNodes.length ? sliceNodes[index] : null;
    }

    Collection<Node> all() {
        return nodes.values();
    }

    @Nullable
    Node find(Selector<?> selector) {
        return nodes.get(selector);
    }

    /** Returns the node of a selector. Those that it has to make are dirty, and are released unless they find a use. */
    Node link(Selector<?> root) {
        Node node = nodes.get(root);
        if (node != null) {
            return node;
        }
        Deque<Pending> path = new ArrayDeque<>();
        path.push(new Pending(root));
        while (true) {
            Pending top = path.element();
            if (top.linked < top.inputs.length) {
                Selector<?> input = top.selector.inputs()[top.linked];
                node = nodes.get(input);
                if (node == null) {
                    path.push(new Pending(input));
                    continue;
                }
            } else {
                node = make(path.pop());
                perhapsUnused.add(node);
                if (path.isEmpty()) {
                    return node;
                }
            }
            Pending user = path.element();
            user.inputs[user.linked++] = node;
        }
    }

    private Node make(Pending pending) {
        Selector<?> selector = pending.selector;
        if (selector instanceof Part<?, ?, ?> part) {
            Node.Parts parts = pending.inputs[0].partsUnder(part.partition);
            return parts.byKey.computeIfAbsent(part.key, key -> new Node(part, parts.whole));
        }
        Node node = new Node(selector, pending.inputs);
        if (selector instanceof Slice<?> slice) {
            int index = slices.indexOf(slice);
            if (index >= sliceNodes.length) {
                sliceNodes = Arrays.copyOf(sliceNodes, index * 2);
            }
            sliceNodes[index] = node;

        } else if (selector instanceof Observed<?> observed) {
            observers.accept(observed, 1);
        }
        for (Node input : node.inputs) {
            input.addDependent(node);
        }
        nodes.put(selector, node);
        return node;
    }

    /** Points a switch at a node, or at none. What it leaves stays until {@link #releaseUnused}. */
    void choose(Node chooser, @Nullable Node chosen) {
        Node choice = chooser.inputs[0];
        if (chooser.inputs.length > 1 && chooser.inputs[1] != chosen && chooser.inputs[1] != choice) {
            requireNonNull(chooser.inputs[1].dependents).remove(chooser);
            perhapsUnused.add(chooser.inputs[1]);
        }
        chooser.inputs = chosen == null ? new Node[] {choice} : new Node[] {choice, chosen};
        if (chosen != null) {
            chosen.addDependent(chooser);
        }
    }

    void unlink(Node node, Listener<?> listener) {
        node.remove(listener);
        perhapsUnused.add(node);
    }

    void releaseUnused() {
        for (Node node = perhapsUnused.poll(); node != null; node = perhapsUnused.poll()) {
            if (!node.released && node.isUnused()) {
                release(node);
            }
        }
    }

    private void release(Node node) {
        node.released = true;
        if (node.selector instanceof Part<?, ?, ?> part) {
            Node whole = node.inputs[0];
            Map<Object, Node> siblings = whole.partsUnder(part.partition).byKey;
            siblings.remove(part.key);
            if (siblings.isEmpty()) {
                requireNonNull(whole.parts).remove(part.partition);
            }
            perhapsUnused.add(whole);
            return;
        }
        nodes.remove(node.selector);
        if (node.selector instanceof Slice<?> slice) {
            sliceNodes[slices.indexOf(slice)] = null;
        } else if (node.selector instanceof Observed<?> observed) {
            observers.accept(observed, -1);
        }
        for (Node input : node.inputs) {
            requireNonNull(input.dependents).remove(node);
            perhapsUnused.add(input);
        }
    }
}
