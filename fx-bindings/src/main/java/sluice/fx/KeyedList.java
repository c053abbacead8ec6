package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.Entities.Change;
import sluice.store.Store;

/**
 * An observable list that reads straight from entities, and copies nothing. Between the steps of one update it is the
 * old or the new version with some rows hidden. FX thread only.
 */
final class KeyedList<K, V> extends ReadOnlyList<V> {
    /** Listeners such as a FilteredList pay O(n) for each change, so past this much work one replacement is cheaper. */
    private static final int WORK_LIMIT = 20_000_000;

    private static final int ALWAYS_STEPPED = 256;
    private static final int[] NONE_HIDDEN = {};

    /** Wraps an update, so that a control can keep what belongs to a key. */
    interface Around<K, V> {
        void update(Entities<K, V> before, Entities<K, V> after, List<Change<K, V>> changes, Runnable apply);
    }

    private final Around<K, V> around;
    private Entities<K, V> rows;
    /** Rising positions in {@code rows}, of which those from {@code firstHidden} on are not in the list. */
    private int[] hidden = NONE_HIDDEN;

    private int firstHidden;
    /** The old values of rows whose replacement has not been told yet, by position in {@code rows}. */
    private Map<Integer, V> untold = Map.of();

    /** What it has to be up to date with before it is read. */
    @Nullable
    Switch<?> source;

    private boolean updating;
    private @Nullable Entities<K, V> upcoming;

    KeyedList(Store store, Entities<K, V> rows, Around<K, V> around) {
        super(store);
        this.rows = rows;
        this.around = around;
    }

    Entities<K, V> rows() {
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

    /** By key, since selection models call this on every change. */
    @Override
    @SuppressWarnings("unchecked") // The class is checked against a row's.
    public int indexOf(@Nullable Object row) {
        if (row == null || isEmpty()) {
            return -1;
        }
        if (row.getClass() != rows.at(0).getClass()) {
            return super.indexOf(row);
        }
        K key;
        try {
            key = rows.keyOf((V) row);
        } catch (RuntimeException noKey) {
            return -1;
        }
        int position = rows.indexOf(key);
        int found = Arrays.binarySearch(hidden, firstHidden, hidden.length, position);
        int index = position < 0 || found >= 0 ? -1 : position - (-found - 1 - firstHidden);
        return index >= 0 && get(index).equals(row) ? index : -1;
    }

    @Override
    public boolean contains(@Nullable Object row) {
        return indexOf(row) >= 0;
    }

    /** A version that arrives during an update, as from a listener's dialog, waits: changes cannot be nested. */
    void show(Entities<K, V> version) {
        upcoming = version;
        if (updating) {
            return;
        }
        updating = true;
        try {
            while (upcoming != null) {
                Entities<K, V> after = upcoming;
                upcoming = null;
                List<Change<K, V>> changes = after.changesFrom(rows);
                if (changes.isEmpty()) {
                    rows = after;
                } else {
                    around.update(rows, after, changes, () -> apply(after, changes));
                }
            }
        } finally {
            updating = false;
        }
    }

    static boolean isInPlace(Change<?, ?> change) {
        return change.from() >= 0 && change.to() >= 0 && !change.moved();
    }

    private void apply(Entities<K, V> after, List<Change<K, V>> changes) {
        Entities<K, V> before = rows;
        Change<K, V> only = changes.get(0);
        if (changes.size() == 1 && isInPlace(only)) {
            rows = after;
            fire(only.to(), only.to() + 1, List.of(requireNonNull(only.before())));
            return;
        }
        int[] leaving = changes.stream()
                .filter(change -> !isInPlace(change))
                .mapToInt(Change::from)
                .filter(at -> at >= 0)
                .sorted()
                .toArray();
        int[] arriving = changes.stream()
                .filter(change -> !isInPlace(change))
                .mapToInt(Change::to)
                .filter(at -> at >= 0)
                .toArray();
        Map<Integer, V> replaced = new LinkedHashMap<>();
        changes.stream()
                .filter(KeyedList::isInPlace)
                .forEach(change -> replaced.put(change.to(), requireNonNull(change.before())));
        long steps = (long) runsIn(leaving) + runsIn(arriving) + replaced.size();
        if (steps > ALWAYS_STEPPED && steps * Math.max(before.size(), after.size()) > WORK_LIMIT) {
            rows = after;
            fire(0, after.size(), before.asList());
            return;
        }
        removeAll(before, leaving);
        rows = after;
        untold = replaced;
        addAll(arriving);
        for (int position : List.copyOf(replaced.keySet())) {
            fire(position, position + 1, List.of(requireNonNull(replaced.remove(position))));
        }
        untold = Map.of();
    }

    private static int runsIn(int[] positions) {
        int runs = 0;
        for (int i = 0; i < positions.length; i++) {
            runs += i == 0 || positions[i - 1] + 1 != positions[i] ? 1 : 0;
        }
        return runs;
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
