package sluice.persist;

import static sluice.persist.internal.Address.ANY;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.session.Ownership.Stamp;
import sluice.persist.SavedPart.Entry;
import sluice.persist.internal.Address;

/** Reads one stored part as it streams by. A row or an entry that cannot be read is noted, and costs no other. */
final class PartReader {
    final String name;
    final Map<Object, StoredEntry> entries = new LinkedHashMap<>();

    /** The rows and whole entries that could not be read, with the reason for the first. */
    final List<Address> unreadable = new ArrayList<>();

    @Nullable
    Throwable reason;

    boolean exists;
    int format;
    Stamp stamp = Stamp.UNOWNED;
    long lastEntry;

    /** Whether it is stored as it would be now: in this version, and by row where that is possible. */
    boolean isUpToDate = true;

    private final SavedPart<?> part;
    private final Formats formats;
    private int version;
    private @Nullable EntryReader current;

    private PartReader(SavedPart<?> part, String name, Formats formats) {
        this.part = part;
        this.name = name;
        this.formats = formats;
        this.format = formats.newest;
    }

    /** Throws if not even its header can be read. */
    static PartReader read(SavedPart<?> part, String name, Launch launch) throws IOException {
        PartReader reader = new PartReader(part, name, launch.formats);
        launch.read(name, reader::accept);
        reader.endEntry();
        return reader;
    }

    /** Returns this, or throws if any of it could not be read. */
    PartReader whole() {
        if (reason != null) {
            throw new IllegalArgumentException(PersistenceException.describe(reason), reason);
        }
        return this;
    }

    private void accept(long entry, long position, @Nullable String json) {
        if (!exists) {
            Document header = formats.document(entry == 0 ? text(json) : "{}");
            format = formats.formatOf(header);
            version = part.versions.of(header);
            stamp = header.stamp();
            isUpToDate = version == part.versions.current();
            exists = true;
            return;
        }
        if (current == null || entry != lastEntry) {
            endEntry();
            lastEntry = entry;
            current = new EntryReader(part, formats, format, version);
        }
        current.accept(position, json);
    }

    static String text(@Nullable String json) {
        if (json == null) {
            throw new IllegalArgumentException("it is not valid UTF-8, or has zeros");
        }
        return json;
    }

    private void endEntry() {
        if (current == null) {
            return;
        }
        Entry entry;
        try {
            entry = current.end();
        } catch (RuntimeException | Error unfit) {
            note(ANY, unfit);
            return;
        }
        // A migration may make two keys one. As in the store, the later counts.
        boolean isNew = entries.put(entry.key(), new StoredEntry(lastEntry, entry, current.positions())) == null;
        isUpToDate &= isNew && current.isUpToDate();
        current.badRows.forEach(this::note);
    }

    private void note(long position, Throwable why) {
        unreadable.add(new Address(name, lastEntry, position));
        reason = reason == null ? why : reason;
    }
}
