package sluice.store.internal.threads;

import java.util.ArrayDeque;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The bounded queue through which other threads reach the store's thread. */
public final class Inbox {
    static final int CAPACITY = 65_536;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition hasRoom = lock.newCondition();
    private ArrayDeque<Object> arriving = new ArrayDeque<>();
    /** Swapped with {@code arriving} when empty, so that the store's thread locks once for many actions. */
    private ArrayDeque<Object> taken = new ArrayDeque<>();

    private boolean closed;
    /** Not while the store is being built, when nothing could make room. */
    public volatile boolean bounded;

    /** Waits for room, even when interrupted, since nothing may be dropped. Returns false once closed. */
    public boolean put(Object work) {
        lock.lock();
        try {
            while (bounded && arriving.size() >= CAPACITY / 2 && !closed) {
                hasRoom.awaitUninterruptibly();
            }
            return !closed && arriving.add(work);
        } finally {
            lock.unlock();
        }
    }

    /** Store's thread only. */
    @Nullable
    public Object poll() {
        if (taken.isEmpty()) {
            lock.lock();
            try {
                ArrayDeque<Object> empty = taken;
                taken = arriving;
                arriving = empty;
                hasRoom.signalAll();
            } finally {
                lock.unlock();
            }
        }
        return taken.poll();
    }

    public void close() {
        lock.lock();
        try {
            closed = true;
            hasRoom.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
