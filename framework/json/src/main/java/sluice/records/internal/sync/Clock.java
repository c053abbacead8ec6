package sluice.records.internal.sync;

import java.util.NavigableSet;
import java.util.TreeSet;
import sluice.records.internal.table.Word;
import sluice.records.internal.table.Word.Source;
import sluice.store.Store;

/** Puts a table's requests, replies and pushes in order. Any thread. */
final class Clock {
    /** The moment of what an earlier launch has saved. */
    static final long BEGINNING = 0;

    private final Store store;
    private final NavigableSet<Long> open = new TreeSet<>();
    private long now = BEGINNING;

    Clock(Store store) {
        this.store = store;
    }

    /** Returns the moment of a request that is about to go out. */
    synchronized long ask() {
        open.add(++now);
        return now;
    }

    synchronized void askDisk() {
        open.add(BEGINNING);
    }

    synchronized void answered(long request) {
        open.remove(request);
    }

    synchronized Word reply(Source source, long since) {
        now++;
        return new Word(source, since, now, open.isEmpty() ? now : open.first(), store.now());
    }

    synchronized Word unasked(Source source) {
        return reply(source, now + 1);
    }
}
