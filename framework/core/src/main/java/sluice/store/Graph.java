package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.values.Same;

/**
 * Spreads a change through a store's observed selectors. It computes by rising height; where a switch has chosen a node
 * whose turn has not come, it computes that first. Only afterwards is anything released. Store's thread only.
 */
final class Graph {
    private record Failure(Node node, String what, Throwable cause) {}

    private static final class Visit {
        final Node node;
        int nextInput;

        Visit(Node node) {
            this.node = node;
        }
    }

    private final Loop loop;
    private final Links links;
    private final IntConsumer refreshSlice = this::refreshSlice;
    private final DirtyNodes dirty = new DirtyNodes();
    private final Deque<Visit> path = new ArrayDeque<>();
    private final List<Failure> failures = new ArrayList<>();
    private final Deque<Signal<?>> changedSignals = new ArrayDeque<>();
    /** Set while a tool times the selectors. */
    Insides.@Nullable Stopwatch stopwatch;

    private State state;
    private int round;

    /** Below this height, every node that is not dirty has its value for this round. */
    private int level = Integer.MAX_VALUE;

    /** While an earlier state is shown, the memos for it, so that those of the present are there on return. */
    private @Nullable IdentityHashMap<Node, Memories.Cell> memosOfThePast;

    private boolean inThePast;

    /**
     * The store's other graph. A selector that both observe has one present value, be it a lambda that equals no other.
     */
    private Graph twin = this;

    Graph(Loop loop, State state, ObjIntConsumer<Observed<?>> observers) {
        this.loop = loop;
        this.links = new Links(state.slices, observers);
        this.state = state;
    }

    Collection<Node> nodes() {
        return links.all();
    }

    void pairWith(Graph other) {
        twin = other;
        other.twin = this;
    }

    Node attach(Selector<?> selector, Listener<?> listener) {
        try {
            Node node = links.link(selector);
            bringUpToDate(node);
            node.add(listener);
            return node;
        } finally {
            tidy();
        }
    }

    void detach(Node node, Listener<?> listener) {
        links.unlink(node, listener);
        tidy();
    }

    /** Makes the next advance look at a signal. */
    void markChanged(Signal<?> signal) {
        changedSignals.add(signal);
    }

    /** Brings every node up to {@code next}, and hands the listeners of those that changed to the loop. */
    void advance(State next, boolean isPast) {
        State before = state;
        state = next;
        if (inThePast != isPast) {
            markChanged(Signal.IS_PAST);
        }
        if (inThePast && !isPast) {
            twin.links
                    .all()
                    .forEach(shared ->
                            dirty.mark(shared.selector instanceof Derived ? links.find(shared.selector) : null));
        }
        inThePast = isPast;
        if (isPast && memosOfThePast == null) {
            memosOfThePast = new IdentityHashMap<>();
        }
        if (before.era != next.era) {
            markChanged(Signal.ERA);
        }
        while (!changedSignals.isEmpty()) {
            dirty.mark(links.find(changedSignals.remove()));
        }
        if (!links.isEmpty()) {
            round++;
            before.forEachDifference(next, refreshSlice);
            for (Node node = dirty.poll(); node != null; node = dirty.poll()) {
                if (node.selector instanceof Switched) {
                    level = node.height;
                    bringUpToDate(node);
                } else {
                    refresh(node);
                }
            }
            level = Integer.MAX_VALUE;
            tidy();
        }
        if (!isPast && memosOfThePast != null) {
            memosOfThePast.forEach((node, past) -> {
                if (past.memo != null && past.memo.result() == node.value) {
                    node.present = past.memo;
                }
            });
            memosOfThePast = null;
        }
    }

    /** A branch that a switch has just left was not written for this state, so its failures do not count. */
    private void tidy() {
        links.releaseUnused();
        if (!failures.isEmpty()) {
            failures.stream()
                    .filter(failure -> !failure.node.released)
                    .forEach(failure -> loop.errors.threw(failure.what + failure.node.selector, failure.cause));
            failures.clear();
        }
    }

    /** A slice has no inputs to wait for. */
    private void refreshSlice(int index) {
        Node node = links.ofSlice(index);
        if (node != null) {
            refresh(node);
        }
    }

    private boolean isUpToDate(Node node) {
        return !node.dirty && (node.height < level || node.checked == round);
    }

    private void bringUpToDate(Node target) {
        if (!isUpToDate(target)) {
            enter(target);
        }
        while (!path.isEmpty()) {
            Node node = path.element().node;
            Node input = nextOutdatedInput(path.element());
            if (input == null) {
                leave();
                node.raiseAboveInputs();
                if (node.dirty) {
                    refresh(node);
                }
                node.checked = round;
            } else if (!input.onPath && path.size() < Evaluation.DEEPEST) {
                enter(input);
            } else {
                breakCircle();
            }
        }
    }

    private void enter(Node node) {
        node.onPath = true;
        path.push(new Visit(node));
    }

    private void leave() {
        path.pop().node.onPath = false;
    }

    private @Nullable Node nextOutdatedInput(Visit visit) {
        Node node = visit.node;
        while (visit.nextInput < node.inputs.length) {
            Node input = node.inputs[visit.nextInput];
            if (input.onPath || !isUpToDate(input)) {
                return input;
            }
            if (visit.nextInput++ == 0 && node.selector instanceof Switched && node.dirty && !input.failed) {
                follow(node, (Selector<?>) requireNonNull(input.value));
            }
        }
        return null;
    }

    private void follow(Node chooser, Selector<?> choice) {
        try {
            links.choose(chooser, links.link(choice));
        } catch (RuntimeException failure) {
            giveUp(chooser, failure);
        }
    }

    /** Only the edge that a switch has chosen can close a circle. */
    private void breakCircle() {
        while (path.size() > 1
                && !(path.element().node.selector instanceof Switched && path.element().nextInput == 1)) {
            leave();
        }
        giveUp(path.element().node, Evaluation.tooDeep());
    }

    private void giveUp(Node chooser, Throwable cause) {
        links.choose(chooser, null);
        chooser.dirty = true;
        failures.add(new Failure(chooser, "Computing ", cause));
    }

    private void refresh(Node node) {
        Object before = node.value;
        boolean failedBefore = node.failed;
        Insides.Stopwatch timing = stopwatch;
        long start = timing == null ? 0 : System.nanoTime();
        boolean changed = compute(node);
        if (timing != null) {
            timing.note(node.selector, System.nanoTime() - start);
        }
        node.dirty = false;
        boolean healthChanged = failedBefore != node.failed;
        if (changed) {
            for (Listener<?> listener = node.listeners; listener != null; listener = listener.next) {
                listener.wake();
            }
        }
        if (changed || healthChanged) {
            if (node.dependents != null) {
                for (Node dependent : node.dependents) {
                    dirty.mark(dependent);
                }
            }
            if (node.parts != null) {
                boolean all = healthChanged || before == Node.NO_VALUE;
                node.parts.forEach((partition, parts) -> markParts(node, partition, parts, before, all));
            }
        }
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The partition was made for this node's values.
    private void markParts(
            Node whole, Selector.Partition<?, ?, ?> partition, Node.Parts parts, @Nullable Object before, boolean all) {
        if (!all) {
            try {
                ((Selector.Partition<Object, Object, ?>) partition)
                        .forEachChanged(before, whole.value, new ChangedParts(parts, dirty));
                return;
            } catch (ChangedParts.TooMany cheaperToMarkAll) {
                // Falls through.
            } catch (Throwable failure) {
                failures.add(new Failure(whole, "The partition of ", failure));
            }
        }
        parts.byKey.values().forEach(dirty::mark);
    }

    /** Returns whether the value changed. A node that fails keeps its value, and so do those that depend on it. */
    private boolean compute(Node node) {
        node.failed = true;
        if (node.selector instanceof Switched && node.inputs.length == 1) {
            return false;
        }
        for (Node input : node.inputs) {
            if (input.failed) {
                return false;
            }
        }
        try {
            Object value = evaluate(node);
            boolean changed = node.value == Node.NO_VALUE || !Same.as(node.value, value);
            node.value = value;
            node.failed = false;
            return changed;
        } catch (Throwable failure) {
            failures.add(new Failure(node, "Computing ", failure));
            return false;
        }
    }

    private @Nullable Object evaluate(Node node) {
        if (node.selector instanceof Slice<?> slice) {
            return slice.evaluate(state);
        }
        if (node.selector instanceof Part<?, ?, ?> part) {
            return part.partOf(node.inputs[0].value);
        }
        if (!(node.selector instanceof Derived<?> derived)) {
            if (node.selector instanceof Signal<?> signal) {
                return signal == Signal.IS_PAST ? inThePast : signal.evaluate(state);
            }
            return node.inputs[node.inputs.length - 1].value;
        }
        @Nullable Object[] values = new Object[node.inputs.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = node.inputs[i].value;
        }
        Memories.Cell cell = state.slices.memories.cellOf(derived);
        Derived.Memo known =
                memosOfThePast != null || node.value == Node.NO_VALUE ? presentMemoFor(node, values) : null;
        if (known != null) {
            if (!inThePast) {
                node.present = known;
            }
            return known.result();
        }
        if (memosOfThePast != null && inThePast) {
            return derived.recompute(
                    memosOfThePast.computeIfAbsent(node, unused -> cell.detached()), values, state.version);
        }
        Object result = derived.recompute(cell, values, state.version);
        node.present = cell.memo;
        return result;
    }

    /** The very same result as before, so that a flatMap comes back to the selector whose work has gone on. */
    private Derived.@Nullable Memo presentMemoFor(Node node, @Nullable Object[] values) {
        Node other = inThePast ? null : twin.links.find(node.selector);
        if (other != null && other.present != null && Same.all(other.present.inputs(), values)) {
            return other.present;
        }
        return node.present != null && Same.all(node.present.inputs(), values) ? node.present : null;
    }
}
