package sluice.persist;

import static sluice.persist.internal.Address.ANY;
import static sluice.persist.internal.Address.HEAD;
import static sluice.persist.internal.Address.WHOLE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.session.Ownership.Stamp;
import sluice.collection.Entities;
import sluice.json.internal.JsonText;
import sluice.json.internal.Text;
import sluice.persist.SavedPart.Entry;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.store.internal.values.Same;

/**
 * Knows what the disk holds of one part, and works out the changes that lead to another value. One thread at a time.
 */
final class PartWriter<T> {
    /** @param done to be run once the changes have been committed */
    record Pending(List<Change> changes, Runnable done) {}

    private final SavedPart<T> part;
    private final String name;
    private final Formats formats;
    private final Map<Object, StoredEntry> stored;

    /** What the entries were made from. Null until this launch has saved. */
    private @Nullable T value;

    private boolean exists;
    private boolean isUpToDate;
    private int format;
    private Stamp stamp;
    private long lastEntry;

    /** Whether the newest format has been tried in this launch, or is in use. */
    private boolean formatIsSettled;

    PartWriter(SavedPart<T> part, PartReader found, Formats formats) {
        this.part = part;
        this.name = found.name;
        this.formats = formats;
        this.stored = new HashMap<>(found.entries);
        this.exists = found.exists;
        this.isUpToDate = found.isUpToDate;
        this.format = found.format;
        this.stamp = found.stamp;
        this.lastEntry = found.lastEntry;
        this.formatIsSettled = format == formats.newest;
    }

    boolean exists() {
        return exists;
    }

    /** Returns whether its next change has to write all of it. */
    boolean isOutdated() {
        return !isUpToDate || !formatIsSettled;
    }

    /**
     * Returns the changes, in the newest format in which they come back whole. Some mappings work only as they are,
     * such as one that reads a map's keys from their {@code toString}.
     *
     * @param anyway whether an outdated part is written even if its value is the same
     */
    Pending plan(T next, Stamp owner, boolean anyway) {
        Plan difference = new Plan(next, owner, false);
        if (exists && difference.isEmpty() && !(anyway && isOutdated())) {
            return difference.encodedIn(format);
        }
        boolean continues = exists && !isOutdated();
        try {
            return continues ? difference.encodedIn(format) : new Plan(next, owner, true).encodedIn(formats.newest);
        } catch (RuntimeException failure) {
            int other = continues && format == 1 ? formats.newest : formats.oldestToWrite();
            try {
                if (continues) {
                    new Plan(next, owner, false).encodedIn(other); // Fails much sooner than all rows would.
                }
                return new Plan(next, owner, true).encodedIn(other);
            } catch (RuntimeException inThatToo) {
                throw other == formats.oldestToWrite() ? failure : inThatToo;
            }
        }
    }

    Pending erasure() {
        return new Pending(List.of(new Change.Remove(Address.all(name))), () -> {
            stored.clear();
            exists = false;
            value = null;
        });
    }

    /** One save of the part, which changes nothing here until it is {@link #done}. */
    private final class Plan implements SavedPart.Entries {
        private final List<Change> changes = new ArrayList<>();

        private final T next;
        private final Stamp owner;
        private final boolean afresh;
        private final Map<Object, StoredEntry> base;
        private final Map<Object, Entry> changed = new LinkedHashMap<>();
        private final Set<Object> removed = new HashSet<>();
        private final List<StoredEntry> written = new ArrayList<>();
        private long last;
        private int newFormat;

        private Plan(T next, Stamp owner, boolean afresh) {
            this.next = next;
            this.owner = owner;
            this.afresh = afresh;
            this.base = afresh ? Map.of() : stored;
            this.last = afresh ? 0 : lastEntry;
            T before = afresh ? null : value;
            if (before == null) {
                removed.addAll(base.keySet());
            }
            part.compare(before, next, this);
        }

        @Override
        public Optional<Entry> get(Object key) {
            return Optional.ofNullable(base.get(key)).map(StoredEntry::entry);
        }

        @Override
        public void put(Entry entry) {
            removed.remove(entry.key());
            StoredEntry old = base.get(entry.key());
            if (old != null
                    && Same.as(old.entry().head(), entry.head())
                    && Same.as(old.entry().data(), entry.data())) {
                // The store's own instance, so that no copy is kept and the next comparison is quick.
                written.add(new StoredEntry(old.number(), entry, old.positions()));
            } else {
                changed.put(entry.key(), entry);
            }
        }

        @Override
        public void remove(Object key) {
            if (base.containsKey(key)) {
                removed.add(key);
            }
        }

        private boolean isEmpty() {
            return changed.isEmpty() && removed.isEmpty() && owner.equals(stamp);
        }

        private Pending encodedIn(int chosen) {
            newFormat = chosen;
            if (afresh) {
                changes.add(new Change.Remove(Address.all(name)));
            }
            if (afresh || !owner.equals(stamp)) {
                put(0, HEAD, Document.header(chosen, part.versions.current(), owner));
            }
            removed.stream().map(base::get).forEach(old -> remove(old.number(), ANY));
            changed.forEach((key, entry) -> encode(entry, base.get(key)));
            return new Pending(changes, this::done);
        }

        private void encode(Entry entry, @Nullable StoredEntry old) {
            long number = old == null ? ++last : old.number();
            Codec codec = part.codecOf(entry.key());
            if (old == null || !Same.as(old.entry().head(), entry.head())) {
                put(number, HEAD, Text.withLoneSurrogatesEscaped(part.writeHead(newFormat, entry)));
            }
            long[] positions = {};
            if (part.isByRow()) {
                positions = encodeRows(number, codec, entry.rows(), old);
            } else if (old == null || !Same.as(old.entry().data(), entry.data())) {
                put(number, WHOLE, codec.write().apply(newFormat, entry.data()));
            }
            written.add(new StoredEntry(number, entry, positions));
        }

        private long[] encodeRows(long number, Codec codec, Entities<Object, Object> rows, @Nullable StoredEntry old) {
            Positions positions = old == null
                    ? Positions.fresh(rows.size())
                    : Positions.after(
                            old.positions(), rows.changesFrom(old.entry().rows()), rows.size());
            for (long position : positions.vacated()) {
                remove(number, position);
            }
            int[] indexes = positions.toWrite().stream().toArray();
            for (int start = 0; start < indexes.length; start += Codec.CHUNK) {
                List<Object> chunk = IntStream.range(start, Math.min(indexes.length, start + Codec.CHUNK))
                        .mapToObj(i -> rows.at(indexes[i]))
                        .toList();
                List<String> texts = formats.stored.scan(textOf(chunk, codec, rows), JsonText::elements);
                for (int i = 0; i < chunk.size(); i++) {
                    put(number, positions.all()[indexes[start + i]], texts.get(i));
                }
            }
            return positions.all();
        }

        private String textOf(List<Object> chunk, Codec codec, Entities<Object, Object> rows) {
            try {
                return codec.write().apply(newFormat, chunk);
            } catch (RuntimeException unfit) {
                if (chunk.size() == 1) {
                    throw new IllegalArgumentException(
                            "in the row " + rows.keyOf(chunk.get(0)) + ", " + PersistenceException.describe(unfit),
                            unfit);
                }
                chunk.forEach(row -> textOf(List.of(row), codec, rows));
                throw unfit;
            }
        }

        private void put(long entry, long position, String json) {
            changes.add(new Change.Put(new Address(name, entry, position), json));
        }

        private void remove(long entry, long position) {
            changes.add(new Change.Remove(new Address(name, entry, position)));
        }

        /** Notes that it has been committed. */
        private void done() {
            if (afresh) {
                stored.clear();
                exists = true;
                isUpToDate = true;
                formatIsSettled = true;
            }
            removed.forEach(stored::remove);
            written.forEach(one -> stored.put(one.entry().key(), one));
            value = next;
            stamp = owner;
            format = newFormat;
            lastEntry = last;
        }
    }
}
