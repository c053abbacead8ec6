package sluice.store;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All slices of one store at one moment. Immutable, and readable on any thread. */
public final class State {
    // Values sit in chunks, so that a change copies and compares little however many slices there are.
    private static final int SHIFT = 3;
    private static final int WIDTH = 1 << SHIFT;
    private static final @Nullable Object[] UNTOUCHED = new Object[WIDTH];

    final Slices slices;
    final long version;
    /** The number of Resets and sign-outs before it. */
    final int era;

    private final @Nullable Object[][] chunks;
    /** The state that this one was made from, and the one slice in which the two differ. */
    private final long parentVersion;

    private final int changedIndex;

    State(Slices slices) {
        this(slices, 0, 0, new Object[0][], -1, -1);
    }

    private State(
            Slices slices, long version, int era, @Nullable Object[][] chunks, long parentVersion, int changedIndex) {
        this.parentVersion = parentVersion;
        this.changedIndex = changedIndex;
        this.slices = slices;
        this.version = version;
        this.era = era;
        this.chunks = chunks;
    }

    /**
     * Returns a selector's result for this state. What the selector throws is passed on.
     *
     * @throws IllegalStateException if it reads a slice that was never added
     */
    public <T extends @Nullable Object> T get(Selector<T> selector) {
        return selector.evaluate(this);
    }

    /** Returns the slices of the store, in the order they were added. Later ones have their initial value here. */
    public List<Slice<?>> slices() {
        return slices.all();
    }

    Object valueAt(int index, Slice<?> slice) {
        Object value = chunk(index >> SHIFT)[index & (WIDTH - 1)];
        return value == null ? slice.initial() : value;
    }

    State with(int index, Object value) {
        int at = index >> SHIFT;
        @Nullable Object[][] copy = new Object[Math.max(chunks.length, at + 1)][];
        System.arraycopy(chunks, 0, copy, 0, chunks.length);
        for (int i = chunks.length; i < at; i++) {
            copy[i] = UNTOUCHED;
        }
        copy[at] = Arrays.copyOf(chunk(at), WIDTH, Object[].class);
        copy[at][index & (WIDTH - 1)] = value;
        return new State(slices, slices.nextVersion(), era, copy, version, index);
    }

    /** Returns the same slices under a new version, for which no result has been remembered yet. */
    State renewed(int newEra) {
        return new State(slices, slices.nextVersion(), newEra, chunks, -1, -1);
    }

    void forEachDifference(State other, IntConsumer index) {
        if (other.parentVersion == version) {
            index.accept(other.changedIndex);
            return;
        }
        for (int at = 0; at < Math.max(chunks.length, other.chunks.length); at++) {
            @Nullable Object[] mine = chunk(at);
            @Nullable Object[] theirs = other.chunk(at);
            for (int i = 0; mine != theirs && i < WIDTH; i++) {
                if (mine[i] != theirs[i]) {
                    index.accept(at << SHIFT | i);
                }
            }
        }
    }

    private @Nullable Object[] chunk(int at) {
        return at < chunks.length ? chunks[at] : UNTOUCHED;
    }

    @Override
    public String toString() {
        return slices().stream()
                .map(slice -> slice.name() + "=" + get(slice))
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
