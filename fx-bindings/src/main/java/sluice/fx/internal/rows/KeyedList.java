package sluice.fx.internal.rows;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.Entities.Change;
import sluice.fx.internal.scope.Switch;
import sluice.store.Store;

/**
 * An observable list that reads straight from entities, and copies nothing. Between the steps of one update it is the
 * old or the new version with some rows hidden. FX thread only.
 */
public final class KeyedList<K, V> extends ReadOnlyList<V> {
    /** A control keeps what it needs by key, and pays for each step. */
    private static final int MOST_STEPS = 256;
    /** An application's listener may need the steps, but one such as a FilteredList pays O(n) for each. */
    private static final int MOST_WORK = 20_000_000;

    private static final int[] NONE_HIDDEN = {};

    /** Wraps an update, so that a control can keep what belongs to a key. */
    public interface Around<K, V> {
        void update(Update<K, V> update, Runnable apply);
    }

    private final @Nullable Around<K, V> around;
    private final Function<? super V, ? extends K> keyOf;
    private Entities<K, V> rows;
    /** Rising positions in {@code rows}, of which those from {@code firstHidden} on are not in the list. */
    private int[] hidden = NONE_HIDDEN;

    private int firstHidden;
    /** The old values of rows whose replacement has not been told yet, by position in {@code rows}. */
    private Map<Integer, V> untold = Map.of();

    /** What it has to be up to date with before it is read. */
    @Nullable
    Switch<?> source;

    /** Whether an update may take O(n) to find the few rows in which a reloaded copy differs. */
    boolean thorough = true;

    private boolean updating;
    private @Nullable Entities<K, V> upcoming;

    /** @param around null unless the list is a control's */
    public KeyedList(Store store, Function<? super V, ? extends K> keyOf, @Nullable Around<K, V> around) {
        super(store);
        this.rows = Entities.keyedBy(keyOf);
        this.keyOf = keyOf;
        this.around = around;
    }

    public Entities<K, V> rows() {
        return rows;
    }

    @Override
    public int size() {
        catchUp();
        return shownSize();
    }

    private int shownSize() {
        return rows.size() - (hidden.length - firstHidden);
    }

    @Override
    public V get(int index) {
        if (!hasListeners()) {
            catchUp(); // A FilteredList reads by a position of its own, which a change in mid-call would spoil.
        }
        Objects.checkIndex(index, shownSize());
        int low = firstHidden;
        int high = hidden.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (hidden[middle] - (middle - firstHidden) <= index) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        int position = index + low - firstHidden;
        V old = untold.isEmpty() ? null : untold.get(position);
        return old != null ? old : rows.at(position);
    }

    @Override
    void catchUp() {
        if (source != null && !updating) {
            source.catchUp();
        }
    }

    /** Goes through the rows as they are now, so that a loop which dispatches skips none. */
    @Override
    public Iterator<V> iterator() {
        catchUp();
        return updating ? super.iterator() : rows.iterator();
    }

    @Override
    public ListIterator<V> listIterator(int index) {
        catchUp();
        return updating ? super.listIterator(index) : rows.asList().listIterator(index);
    }

    /** By key, since selection models call this on every change. */
    @Override
    @SuppressWarnings("unchecked") // The key function throws on what is no row.
    public int indexOf(@Nullable Object row) {
        if (row == null || isEmpty()) {
            return -1;
        }
        K key = keyIfAny((V) row);
        if (key == null) {
            return row.getClass() == rows.at(0).getClass() ? -1 : super.indexOf(row);
        }
        int position = rows.indexOf(key);
        int found = Arrays.binarySearch(hidden, firstHidden, hidden.length, position);
        int index = position < 0 || found >= 0 ? -1 : position - (-found - 1 - firstHidden);
        return index >= 0 && get(index).equals(row) ? index : -1;
    }

    /** Returns the row that has the key of a value, or else that value. */
    V current(V value) {
        K key = keyIfAny(value);
        return key == null ? value : rows.get(key).orElse(value);
    }

    private @Nullable K keyIfAny(V value) {
        try {
            return keyOf.apply(value);
        } catch (RuntimeException noRow) {
            return null;
        }
    }

    @Override
    public boolean contains(@Nullable Object row) {
        return indexOf(row) >= 0;
    }

    /** A version that arrives during an update, as from a listener's dialog, waits: changes cannot be nested. */
    public void show(Entities<K, V> version) {
        upcoming = version;
        if (updating) {
            return;
        }
        updating = true;
        try {
            while (upcoming != null) {
                Entities<K, V> after = upcoming;
                upcoming = null;
                Update<K, V> update = Update.between(rows, after, mostSteps(after), thorough);
                if (update.isEmpty()) {
                    rows = after;
                } else if (around == null) {
                    apply(update);
                } else {
                    around.update(update, () -> {
                        apply(update);
                        tellModels(update.before.size());
                    });
                }
            }
        } finally {
            updating = false;
        }
    }

    private int mostSteps(Entities<K, V> after) {
        int size = Math.max(1, Math.max(rows.size(), after.size()));
        return around != null ? MOST_STEPS : Math.max(MOST_STEPS, MOST_WORK / size);
    }

    private void apply(Update<K, V> update) {
        Entities<K, V> before = update.before;
        int growth = update.after.size() - before.size();
        if (update.soleReplaced() >= 0) {
            Change<K, V> only = update.replaced.get(0);
            rows = update.after;
            fire(only.to(), only.to() + 1, List.of(requireNonNull(only.before())));
        } else if (update.isStepped()) {
            applyInSteps(update);
        } else if (update.soleRun >= 0) {
            int start = update.soleRun;
            rows = update.after;
            fire(start, start + Math.max(0, growth), before.asList().subList(start, start + Math.max(0, -growth)));
        } else {
            rows = update.after;
            fire(0, rows.size(), before.asList());
        }
    }

    private void applyInSteps(Update<K, V> update) {
        removeAll(update.before, update.leaving);
        rows = update.after;
        untold = update.replaced.isEmpty() ? Map.of() : new HashMap<>();
        update.replaced.forEach(change -> untold.put(change.to(), requireNonNull(change.before())));
        addAll(update.arriving);
        for (Change<K, V> change : update.replaced) {
            fire(change.to(), change.to() + 1, List.of(requireNonNull(untold.remove(change.to()))));
        }
        untold = Map.of();
    }

    private void removeAll(Entities<K, V> before, int[] positions) {
        hidden = positions;
        firstHidden = positions.length;
        while (firstHidden > 0) {
            int end = positions[--firstHidden] + 1;
            while (firstHidden > 0 && positions[firstHidden - 1] + 1 == positions[firstHidden]) {
                firstHidden--;
            }
            int start = positions[firstHidden];
            fire(start, start, before.asList().subList(start, end));
        }
    }

    private void addAll(int[] positions) {
        hidden = positions;
        firstHidden = 0;
        while (firstHidden < positions.length) {
            int start = positions[firstHidden++];
            while (firstHidden < positions.length && positions[firstHidden - 1] + 1 == positions[firstHidden]) {
                firstHidden++;
            }
            fire(start, positions[firstHidden - 1] + 1, List.of());
        }
        hidden = NONE_HIDDEN;
        firstHidden = 0;
    }
}
