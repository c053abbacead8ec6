package sluice.devtools;

import java.util.ArrayDeque;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sluice.history.History;
import sluice.store.State;

/** The actions as a monitor numbers them, and how far it has been told. Any thread. */
final class Log {
    /** The next thing to send: INIT if there is no entry. */
    record Message(State state, History.@Nullable Entry entry, int actionId) {}

    private final int maxAge;
    private final ArrayDeque<History.Entry> entries = new ArrayDeque<>();
    private final ArrayDeque<History.Entry> unsent = new ArrayDeque<>();
    /** The states by the monitor's ids, where 0 is the state before the first action that is still kept. */
    private final NavigableMap<Integer, State> told = new TreeMap<>();

    private State committed;
    private int lastSent;
    private boolean needsInit = true;
    private boolean paused;

    Log(int maxAge, State start) {
        this.maxAge = maxAge;
        this.committed = start;
    }

    synchronized void add(History.Entry entry) {
        if (paused) {
            return;
        }
        entries.add(entry);
        unsent.add(entry);
        if (entries.size() > maxAge) {
            entries.removeFirst();
        }
        if (unsent.size() > maxAge) {
            // The sender has fallen behind. It starts over from what is kept, rather than let a queue grow.
            unsent.removeFirst();
            needsInit = true;
        }
    }

    synchronized void startOver() {
        needsInit = true;
    }

    synchronized void commit(State state) {
        committed = state;
        entries.clear();
        unsent.clear();
        told.clear();
        needsInit = true;
    }

    synchronized State committed() {
        return committed;
    }

    synchronized void pause(boolean on) {
        paused = on;
    }

    synchronized Optional<State> stateAt(int actionId) {
        return Optional.ofNullable(told.get(actionId));
    }

    synchronized boolean isLatest(int actionId) {
        return !told.isEmpty() && told.lastKey() == actionId;
    }

    synchronized @Nullable Message next() {
        if (needsInit) {
            needsInit = false;
            unsent.clear();
            unsent.addAll(entries);
            State first = entries.isEmpty() ? committed : entries.getFirst().before();
            told.clear();
            told.put(0, first);
            // A monitor that had these actions before may jump to one while they are being sent again.
            entries.forEach(entry -> told.put(told.size(), entry.after()));
            lastSent = 0;
            return new Message(first, null, 0);
        }
        History.Entry entry = unsent.poll();
        if (entry == null) {
            return null;
        }
        int id = ++lastSent;
        told.put(id, entry.after());
        State dropped = id > maxAge ? told.remove(id - maxAge) : null;
        if (dropped != null) {
            told.put(0, dropped);
        }
        return new Message(entry.after(), entry, id);
    }
}
