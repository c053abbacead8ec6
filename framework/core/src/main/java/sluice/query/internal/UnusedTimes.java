package sluice.query.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import sluice.store.Service;
import sluice.store.Store;

/** For how long each cached argument has been unused, in this launch and earlier ones. Any thread. */
public final class UnusedTimes {
    private static final Service<UnusedTimes> SERVICE = Service.of("unused times", UnusedTimes::new);

    private record Key(Object query, Object argument) {}

    /** @param stored whether a file may hold some of it */
    private record Spell(Instant since, boolean stored) {}

    private final Store store;
    private final Map<Key, Spell> spells = new HashMap<>();
    private final Map<Object, Runnable> onOutdated = new HashMap<>();

    private UnusedTimes(Store store) {
        this.store = store;
    }

    public static UnusedTimes of(Store store) {
        return store.service(SERVICE);
    }

    /** Notes that an argument is unused, and returns for how long it has been. */
    public synchronized Duration begin(Object query, Object argument) {
        return length(spells.computeIfAbsent(new Key(query, argument), key -> new Spell(store.now(), false)));
    }

    /** Notes that an argument is in use, or dropped. On the store's thread. */
    public synchronized void end(Object query, Object argument) {
        Spell spell = spells.remove(new Key(query, argument));
        if (spell != null && spell.stored) {
            onOutdated.getOrDefault(query, () -> {}).run();
        }
    }

    /** Starts an argument with the time that was stored for it. */
    public synchronized void carryOver(Object query, Object argument, Duration unused) {
        if (!unused.isZero()) {
            spells.putIfAbsent(new Key(query, argument), new Spell(store.now().minus(unused), true));
        }
    }

    /** Returns the time to store for an argument. */
    public synchronized Duration toStore(Object query, Object argument) {
        Spell spell = spells.computeIfPresent(new Key(query, argument), (key, old) -> new Spell(old.since, true));
        return spell == null ? Duration.ZERO : length(spell);
    }

    /** Returns whether a query is saved. */
    public synchronized boolean isSaved(Object query) {
        return onOutdated.containsKey(query);
    }

    /** Notes that a query is saved, and has {@code task} run when a stored time of it no longer holds. */
    public synchronized void whenOutdated(Object query, Runnable task) {
        onOutdated.put(query, task);
    }

    private Duration length(Spell spell) {
        Duration length = Duration.between(spell.since, store.now());
        return length.isNegative() ? Duration.ZERO : length;
    }
}
