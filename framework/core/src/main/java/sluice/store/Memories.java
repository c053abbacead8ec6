package sluice.store;

import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What one store remembers of selectors. A memory goes with its selector, or when the store closes. Any thread. */
final class Memories {
    /** One store's memory of one selector. Threads may race on it: a memo is immutable, and any memo is true. */
    static final class Cell {
        private final WeakReference<Memories> owner;
        private volatile @Nullable Cell next;

        Derived.@Nullable Memo memo;

        /** What cannot be computed again at will: the last result of a background selector. */
        private volatile @Nullable Object kept;

        private Cell(WeakReference<Memories> owner, @Nullable Cell next) {
            this.owner = owner;
            this.next = next;
        }

        /** Returns a copy that no other reader sees. */
        Cell detached() {
            Cell copy = new Cell(owner, null);
            copy.memo = memo;
            return copy;
        }
    }

    private final WeakReference<Memories> self = new WeakReference<>(this);
    private final Set<Derived<?>> remembered = Collections.newSetFromMap(new WeakHashMap<>());
    private final Map<Derived<?>, Object> keptAtClose = new ConcurrentHashMap<>();
    private boolean closed;

    Cell cellOf(Derived<?> selector) {
        Cell known = find(selector);
        return known != null ? known : add(selector);
    }

    void keep(Derived<?> selector, Object value) {
        cellOf(selector).kept = value;
    }

    @Nullable
    Object keptFor(Derived<?> selector) {
        Cell cell = find(selector);
        return cell == null ? keptAtClose.get(selector) : cell.kept;
    }

    private @Nullable Cell find(Derived<?> selector) {
        Cell cell = selector.cells;
        while (cell != null && cell.owner != self) {
            cell = cell.next;
        }
        return cell;
    }

    private synchronized Cell add(Derived<?> selector) {
        if (closed) {
            return new Cell(self, null);
        }
        synchronized (selector) {
            Cell cell = find(selector);
            if (cell == null) {
                remembered.add(selector);
                cell = new Cell(self, ofOtherLivingStores(selector));
                selector.cells = cell;
            }
            return cell;
        }
    }

    synchronized void close() {
        closed = true;
        for (Derived<?> selector : remembered) {
            Object kept = keptFor(selector);
            if (kept != null) {
                keptAtClose.put(selector, kept);
            }
            synchronized (selector) {
                selector.cells = ofOtherLivingStores(selector);
            }
        }
        remembered.clear();
    }

    private @Nullable Cell ofOtherLivingStores(Derived<?> selector) {
        Cell first = null;
        Cell last = null;
        for (Cell cell = selector.cells; cell != null; cell = cell.next) {
            if (cell.owner != self && !cell.owner.refersTo(null)) {
                first = first == null ? cell : first;
                last = cell;
            } else if (last != null) {
                last.next = cell.next;
            }
        }
        return first;
    }
}
