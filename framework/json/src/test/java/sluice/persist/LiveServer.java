package sluice.persist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import sluice.async.RetryHint;

/** A back end that assigns ids, keeps versions, honours idempotency keys, and pushes every change. */
final class LiveServer {
    /** A parent of 0 is none. The reference is the id that the client has made. */
    record Card(long id, long parent, List<String> words, long version, Long reference) {
        Card withId(long other) {
            return new Card(other, parent, words, version, reference);
        }

        Card withParent(long other) {
            return new Card(id, other, words, version, reference);
        }

        Card with(List<String> more, long newVersion) {
            return new Card(
                    id,
                    parent,
                    Stream.concat(words.stream(), more.stream()).distinct().toList(),
                    newVersion,
                    reference);
        }
    }

    record Change(Card card, boolean deleted) {}

    static final class Refusal extends Exception implements RetryHint {
        Refusal(String why) {
            super(why);
        }

        @Override
        public boolean isRetryable() {
            return false;
        }

        @Override
        public boolean isRefusal() {
            return true;
        }

        @Override
        public boolean isConflict() {
            return getMessage().equals("conflict");
        }
    }

    final Map<Long, Card> cards = new TreeMap<>();
    final List<Queue<Change>> listeners = new ArrayList<>();
    final List<String> faults = new ArrayList<>();

    /** The words of every write that it has taken. */
    final Set<String> taken = new HashSet<>();

    int conflicts;
    private final Map<String, Card> byKey = new HashMap<>();
    private final Set<String> firstWords = new HashSet<>();
    private long lastId;

    Card create(String key, Card card, boolean echoes) throws Refusal {
        if (!byKey.containsKey(key)) {
            requireReal(card.parent);
            if (card.words.get(0).endsWith("!")) {
                throw new Refusal("rude");
            }
            if (!firstWords.add(card.words.get(0))) {
                faults.add("created twice: " + card);
            }
            store(key, new Card(++lastId, card.parent, card.words, 1, echoes ? card.reference : null));
        }
        return byKey.get(key);
    }

    Card save(String key, Card card, String version) throws Refusal {
        if (!byKey.containsKey(key)) {
            Card old = find(card.id);
            requireReal(card.parent);
            if (old.version != Long.parseLong(version)) {
                conflicts++;
                throw new Refusal("conflict");
            }
            if (old.words.containsAll(card.words)) {
                faults.add("saved twice: " + card);
            }
            if (!card.words.containsAll(old.words)) {
                faults.add(card + " has overwritten " + old);
            }
            store(key, new Card(old.id, old.parent, card.words, old.version + 1, old.reference));
        }
        return byKey.get(key);
    }

    Card find(long id) throws Refusal {
        requireReal(id);
        if (!cards.containsKey(id)) {
            throw new Refusal("gone");
        }
        return cards.get(id);
    }

    void delete(long id) {
        requireReal(id);
        Card old = cards.remove(id);
        if (old != null) {
            listeners.forEach(queue -> queue.add(new Change(old, true)));
        }
    }

    private void store(String key, Card card) {
        cards.put(card.id, card);
        byKey.put(key, card);
        taken.addAll(card.words);
        listeners.forEach(queue -> queue.add(new Change(card, false)));
    }

    private void requireReal(long id) {
        if (id < 0) {
            faults.add("a temporary id has arrived: " + id);
        }
    }
}
