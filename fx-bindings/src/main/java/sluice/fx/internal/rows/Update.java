package sluice.fx.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.Entities.Change;
import sluice.collection.internal.Version;

/** How a list tells of the way from one version to the next: step by step, or as one change of one range. Immutable. */
public final class Update<K, V> {
    private static final int MOST_ROWS_COMPARED = 4096;
    private static final int[] NONE = {};

    public final Entities<K, V> before;
    public final Entities<K, V> after;

    private final int mostSteps;
    /** Null if there were too many to work out. */
    private final @Nullable List<Change<K, V>> changes;
    /** Where one run of rows comes or goes and nothing else happens, or -1. */
    final int soleRun;
    /** Rising positions in the old version and the new. A row that moves is in both. */
    final int[] leaving;

    final int[] arriving;
    final List<Change<K, V>> replaced;

    /**
     * @param mostSteps as many as are told before one replacement is
     * @param thorough whether a reloaded copy is compared row by row, in O(n)
     */
    static <K, V> Update<K, V> between(Entities<K, V> before, Entities<K, V> after, int mostSteps, boolean thorough) {
        if (before.isEmpty() || after.isEmpty()) {
            return new Update<>(before, after, mostSteps, null, 0);
        }
        Version<K, V> version = Version.of(after);
        List<Change<K, V>> few =
                version.changesFrom(before, Math.max(MOST_ROWS_COMPARED, 4 * mostSteps), 2 * mostSteps);
        if (few != null) {
            return new Update<>(before, after, mostSteps, few, -1);
        }
        int run = version.soleRunFrom(before);
        boolean worthComparing = run < 0 && thorough && version.isCopyOf(before);
        return new Update<>(before, after, mostSteps, worthComparing ? after.changesFrom(before) : null, run);
    }

    private Update(
            Entities<K, V> before,
            Entities<K, V> after,
            int mostSteps,
            @Nullable List<Change<K, V>> changes,
            int soleRun) {
        this.before = before;
        this.after = after;
        this.mostSteps = mostSteps;
        this.changes = changes;
        this.soleRun = soleRun;
        if (changes == null || (changes.size() == 1 && isInPlace(changes.get(0)))) {
            this.leaving = NONE;
            this.arriving = NONE;
            this.replaced = changes == null ? List.of() : changes;
            return;
        }
        int[] from = new int[changes.size()];
        int[] to = new int[changes.size()];
        int left = 0;
        int arrived = 0;
        List<Change<K, V>> inPlace = new ArrayList<>(0);
        for (Change<K, V> change : changes) {
            if (isInPlace(change)) {
                inPlace.add(change);
                continue;
            }
            if (change.from() >= 0) {
                from[left++] = change.from();
            }
            if (change.to() >= 0) {
                to[arrived++] = change.to();
            }
        }
        this.leaving = Arrays.copyOf(from, left);
        this.arriving = Arrays.copyOf(to, arrived);
        this.replaced = inPlace;
        Arrays.sort(leaving);
    }

    private static boolean isInPlace(Change<?, ?> change) {
        return change.from() >= 0 && change.to() >= 0 && !change.moved();
    }

    boolean isEmpty() {
        return changes == null ? soleRun >= 0 && before.size() == after.size() : changes.isEmpty();
    }

    boolean isStepped() {
        return changes != null && runsIn(leaving) + runsIn(arriving) + replaced.size() <= mostSteps;
    }

    private static int runsIn(int[] positions) {
        int runs = 0;
        for (int i = 0; i < positions.length; i++) {
            runs += i == 0 || positions[i - 1] + 1 != positions[i] ? 1 : 0;
        }
        return runs;
    }

    /** Returns the new position of an old row, or -1 if it is gone or there was none. */
    int newRow(int row) {
        if (row < 0 || row >= before.size()) {
            return -1;
        }
        if (changes == null || Arrays.binarySearch(leaving, row) >= 0) {
            return after.indexOf(before.keyAt(row));
        }
        return rowOfStaying(stayingBefore(row));
    }

    /** Returns how many of the rows before an old position stay. */
    int stayingBefore(int row) {
        int found = Arrays.binarySearch(leaving, row);
        return row - (found >= 0 ? found : -found - 1);
    }

    /** Returns the new position of the staying row that has so many others before it. */
    int rowOfStaying(int rank) {
        int low = 0;
        int high = arriving.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (arriving[middle] - middle <= rank) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return rank + low;
    }

    /** Returns the position of the one row that is replaced, or -1 if anything else happens. */
    public int soleReplaced() {
        return replaced.size() == 1 && leaving.length + arriving.length == 0
                ? replaced.get(0).to()
                : -1;
    }

    /** Returns the first position at which a row comes or goes. */
    int firstShifted() {
        if (!isStepped()) {
            return Math.max(0, soleRun);
        }
        return Math.min(
                leaving.length == 0 ? Integer.MAX_VALUE : leaving[0],
                arriving.length == 0 ? Integer.MAX_VALUE : arriving[0]);
    }

    /** Takes out the keys whose rows go, or move among the others. */
    void retainStaying(Set<K> keys) {
        if (changes != null) {
            changes.stream().filter(change -> !isInPlace(change)).forEach(change -> keys.remove(change.key()));
            return;
        }
        Version<K, V> version = Version.of(after);
        boolean noneMoved = soleRun >= 0 || version.isCopyOf(before);
        keys.removeIf(key -> noneMoved ? !after.containsKey(key) : !version.keepsPlaceOf(key, before));
    }
}
