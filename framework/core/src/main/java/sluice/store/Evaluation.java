package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** One read of a selector from one state, with a stack of its own. On the reader's thread. */
final class Evaluation {
    /** Only a flatMap that chooses itself, or new selectors without end, goes deeper. */
    static final int DEEPEST = 1_000_000;

    /** Small reads, which most are, are not worth a table. */
    private static final int STEPS_WITHOUT_TABLE = 16;

    private static final Object UNKNOWN = new Object();

    private static final class Frame {
        final Selector<?> selector;
        final @Nullable Frame below;
        final int depth;
        final @Nullable Object[] values;
        int filled;

        Frame(Selector<?> selector, @Nullable Frame below) {
            this.selector = selector;
            this.below = below;
            this.depth = below == null ? 0 : below.depth + 1;
            this.values = new Object[selector instanceof Switched ? 2 : selector.inputs().length];
            if (depth > DEEPEST) {
                throw tooDeep();
            }
        }

        Selector<?> nextInput() {
            return selector instanceof Switched && filled == 1
                    ? (Selector<?>) requireNonNull(values[0])
                    : selector.inputs()[filled];
        }
    }

    private final State state;

    /** An older state leaves no memos, and without this a shared input would be computed once for each path to it. */
    private @Nullable IdentityHashMap<Selector<?>, @Nullable Object> results;

    private int steps;

    Evaluation(State state) {
        this.state = state;
    }

    static IllegalStateException tooDeep() {
        return new IllegalStateException("A flatMap has chosen a selector that depends on itself, or one that is over "
                + DEEPEST + " levels deep");
    }

    @Nullable
    Object of(Selector<?> root) {
        Object value = known(root);
        Frame frame = value == UNKNOWN ? new Frame(root, null) : null;
        while (frame != null) {
            if (frame.filled < frame.values.length) {
                Selector<?> input = frame.nextInput();
                value = known(input);
                if (value == UNKNOWN) {
                    frame = new Frame(input, frame);
                    continue;
                }
            } else {
                value = finish(frame);
                frame = frame.below;
            }
            if (frame != null) {
                frame.values[frame.filled++] = value;
            }
        }
        return value;
    }

    private @Nullable Object known(Selector<?> selector) {
        if (selector instanceof Slice<?> slice) {
            return slice.evaluate(state);
        }
        if (selector instanceof Derived<?> derived) {
            Derived.Memo memo = state.slices.memories.cellOf(derived).memo;
            if (memo != null && memo.version() == state.version) {
                return memo.result();
            }
        }
        if (selector instanceof Signal<?> signal) {
            return signal.evaluate(state);
        }
        return results == null ? UNKNOWN : results.getOrDefault(selector, UNKNOWN);
    }

    private @Nullable Object finish(Frame frame) {
        Object value;
        if (frame.selector instanceof Derived<?> derived) {
            value = derived.read(state.slices.memories.cellOf(derived), frame.values, state.version);
        } else if (frame.selector instanceof Part<?, ?, ?> part) {
            value = part.partOf(frame.values[0]);
        } else {
            value = frame.values[frame.values.length - 1];
        }
        if (results == null && ++steps > STEPS_WITHOUT_TABLE) {
            results = new IdentityHashMap<>();
        }
        if (results != null) {
            results.put(frame.selector, value);
        }
        return value;
    }
}
