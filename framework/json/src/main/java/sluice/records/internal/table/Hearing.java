package sluice.records.internal.table;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Word.Source;

/** Takes what one reply or push says into a table. Keys and rows are the server's, and null is no row. One thread. */
public final class Hearing<K, V> {
    /** So many rows are remembered beyond those that an open request needs. */
    private static final int MOST_MARKS = 10_000;

    /** How long a push is suspected of being older than a row that came another way. */
    private static final Duration LONGEST_LAG = Duration.ofSeconds(60);

    private static final Set<Source> SETTLING = Set.of(Source.LIST, Source.CHANGES, Source.READ, Source.ANSWER);

    private final Revision<K, V> revision;
    private final Table<K, V> table;
    private final Model<K, V> model;
    private final Word word;

    Hearing(Revision<K, V> revision, Word word) {
        this.revision = revision;
        this.table = revision.table;
        this.model = revision.model;
        this.word = word;
    }

    public void hear(K key, @Nullable V heard) {
        V known = table.confirmed.get(key).orElse(null);
        if (weigh(key, heard, known) && (heard == null || !model.shape.areAlike(heard, known))) {
            confirm(key, heard);
        }
    }

    /** Hears the answer to an update. While it is in doubt, the update shows over what has come meanwhile. */
    public void hearAnswer(V base, V answer) {
        K key = model.keyOf(answer);
        hear(key, answer);
        V known = table.confirmed.get(key).orElse(null);
        if (known != null && table.doubts.containsKey(key) && model.compareVersions(answer, known) == 0) {
            BitSet fields = model.shape.differing(base, answer);
            fields.andNot(model.shape.differing(base, known));
            model.shape.with(known, fields, answer).ifPresent(row -> confirm(key, row));
        }
    }

    /** Has a row read again. */
    public void doubt(K key) {
        table.doubts = table.doubts.put(new Doubt<>(key, word.now(), false, null));
    }

    private void confirm(K key, @Nullable V row) {
        table.confirmed = row == null ? table.confirmed.remove(key) : table.confirmed.put(row);
        revision.showConfirmed(key);
    }

    /** Hears the list of all rows. */
    void hearAll(Entities<K, V> rows) {
        Entities<K, V> old = table.confirmed;
        List<V> all = new ArrayList<>(rows.size());
        boolean overruled = false;
        for (V heard : rows) {
            K key = model.keyOf(heard);
            V known = old.get(key).orElse(null);
            boolean takes = weigh(key, heard, known);
            overruled |= !takes;
            Optional.ofNullable(takes && !model.shape.areAlike(heard, known) ? heard : known)
                    .ifPresent(all::add);
        }
        for (V known : old) {
            if (!rows.containsKey(model.keyOf(known)) && !weigh(model.keyOf(known), null, known)) {
                all.add(known);
            }
        }
        table.listedAt = Math.max(table.listedAt, word.since());
        revision.confirmAll(old.isEmpty() && !overruled ? rows : old.replaceAll(all));
    }

    /** Returns whether the word counts, having noted all else that follows from it. */
    private boolean weigh(K key, @Nullable V heard, @Nullable V known) {
        Mark<K> mark = table.marks.get(key).orElse(null);
        Doubt<K, V> doubt = table.doubts.get(key).orElse(null);
        Verdict verdict = Verdict.on(heard, known, mark, table.listedAt, word, model);
        boolean settles = doubt != null && doubt.stamp() < word.since() && SETTLING.contains(word.source());
        if (verdict.asks() || settles) {
            table.doubts = table.doubts.remove(key);
        }
        if (verdict.asks()) {
            table.doubts = table.doubts.put(new Doubt<>(key, word.now(), is(Source.PUSH), heard));
        }
        if (verdict.takes()) {
            boolean wasPushed =
                    settles && doubt != null && doubt.pushed() && model.shape.areAlike(doubt.heard(), heard);
            mark(key, heard, known, mark, wasPushed || is(Source.PUSH));
            if (known == null && heard != null && !is(Source.DISK)) {
                meet(heard);
            }
        }
        return verdict.takes();
    }

    private boolean is(Source source) {
        return word.source() == source;
    }

    private void mark(K key, @Nullable V heard, @Nullable V known, @Nullable Mark<K> old, boolean isPushedSoFar) {
        boolean changes = !model.shape.areAlike(heard, known);
        if (is(Source.DISK) || (is(Source.LIST) && (!changes || (known == null && old == null)))) {
            return; // The list's own moment stands for these.
        }
        boolean isAhead = changes && (known != null || is(Source.ANSWER) || is(Source.CHANGES));
        boolean isDeleted = heard == null && (known != null || !is(Source.READ));
        Entities<K, Mark<K>> marks = table.marks
                .remove(key)
                .put(new Mark<>(
                        key,
                        Math.max(word.stamp(), old == null ? 0 : old.stamp()),
                        is(Source.PUSH),
                        isDeleted || (old != null && old.wasDeleted()),
                        isPushedSoFar || (!isAhead && old == null)
                                ? Instant.MIN
                                : isAhead
                                        ? word.at().plus(LONGEST_LAG)
                                        : requireNonNull(old).aheadUntil()));
        // Two for one, so that what has piled up during a long request goes again.
        for (int i = 0; i < 2 && marks.size() > MOST_MARKS && marks.at(0).stamp() <= word.oldestRequest(); i++) {
            marks = marks.remove(marks.keyAt(0));
        }
        table.marks = marks;
    }

    /** Notes a row that is new here. */
    void meet(V fresh) {
        Creation<K, V> old = table.creation;
        if (old != null) {
            table.creation = old.meeting(fresh, is(Source.PUSH), model);
            if (old.twin() != null && !is(Source.LIST)) {
                revision.showConfirmed(model.keyOf(old.twin()));
            }
        }
    }
}
