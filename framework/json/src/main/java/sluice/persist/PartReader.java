package sluice.persist;

import static java.util.Objects.requireNonNull;
import static sluice.persist.internal.Address.ANY;
import static sluice.persist.internal.Address.HEAD;
import static sluice.persist.internal.Address.WHOLE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Ownership.Stamp;
import sluice.json.internal.JsonText;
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
    int format = Document.NEWEST_FORMAT;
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
            format = header.format();
            version = part.versions().of(header);
            stamp = header.stamp();
            isUpToDate = version == part.versions().current();
            exists = true;
            return;
        }
        if (current == null || entry != lastEntry) {
            endEntry();
            lastEntry = entry;
            current = new EntryReader(entry);
        }
        current.accept(position, json);
    }

    static String text(@Nullable String json) {
        if (json == null) {
            throw new IllegalArgumentException("it is not valid UTF-8");
        }
        return json;
    }

    private void endEntry() {
        if (current != null) {
            current.end();
        }
    }

    private final class EntryReader {
        private final long number;
        private final List<String> chunk = new ArrayList<>();
        private final List<Long> chunkPositions = new ArrayList<>();
        private final List<Object> rows = new ArrayList<>();
        private final LongStream.Builder positions = LongStream.builder();
        private final Map<Long, Throwable> badRows = new LinkedHashMap<>();
        private @Nullable Document head;
        private @Nullable String whole;

        /** Set if its rows can be read as they come. Otherwise they are kept as text until all are there. */
        private @Nullable Codec streaming;

        private @Nullable Throwable failure;

        EntryReader(long number) {
            this.number = number;
        }

        void accept(long position, @Nullable String json) {
            try {
                if (position == HEAD) {
                    head = formats.document(text(json));
                    if (part.isByRow() && version == part.versions().current()) {
                        streaming = part.codecOf(part.readHead(format, head).key());
                    }
                } else if (position == WHOLE) {
                    whole = text(json);
                } else if (failure == null) {
                    add(position, json);
                }
            } catch (RuntimeException | Error unfit) {
                failure = unfit;
            }
        }

        private void add(long position, @Nullable String json) {
            try {
                chunk.add(streaming != null ? text(json) : formats.stored.scan(text(json), JsonText::next));
                chunkPositions.add(position);
            } catch (RuntimeException unfit) {
                badRows.put(position, unfit);
            }
            if (streaming != null && chunk.size() == Codec.CHUNK) {
                readChunk(streaming);
            }
        }

        private void readChunk(Codec codec) {
            try {
                take(codec, chunk, chunkPositions);
            } catch (RuntimeException | StackOverflowError inSomeRow) {
                for (int i = 0; i < chunk.size(); i++) {
                    try {
                        take(codec, chunk.subList(i, i + 1), chunkPositions.subList(i, i + 1));
                    } catch (RuntimeException | StackOverflowError unfit) {
                        badRows.put(chunkPositions.get(i), unfit);
                    }
                }
            }
            chunk.clear();
            chunkPositions.clear();
        }

        private void take(Codec codec, List<String> texts, List<Long> at) {
            List<?> read = codec.readRows(format, JsonText.array(texts));
            if (read.size() != texts.size()) {
                throw new IllegalArgumentException("it is not one value");
            }
            read.forEach(codec.noRows().orElseThrow()::keyOf);
            rows.addAll(read);
            at.forEach(positions::add);
        }

        void end() {
            try {
                if (failure == null) {
                    keep(entry());
                    return;
                }
            } catch (RuntimeException | Error unfit) {
                failure = unfit;
            }
            note(ANY, requireNonNull(failure));
        }

        private Entry entry() {
            if (head == null) {
                throw new IllegalArgumentException("an entry has lost its head");
            }
            if (streaming != null && whole == null) {
                readChunk(streaming);
                return part.readHead(format, head)
                        .with(streaming.noRows().orElseThrow().replaceAll(rows));
            }
            chunkPositions.forEach(positions::add);
            SavedPart.Raw raw = new SavedPart.Raw(head, whole != null ? whole : JsonText.array(chunk));
            if (version < part.versions().current()) {
                raw = part.migrated(
                        raw,
                        json -> part.versions()
                                .upgraded(version, formats.stored.parse(json))
                                .toString());
            }
            Entry entry = part.readHead(format, raw.head());
            Codec codec = part.codecOf(entry.key());
            isUpToDate &= whole != null && !part.isByRow();
            if (codec.noRows().isPresent()) {
                return entry.with(codec.noRows().get().replaceAll(codec.readRows(format, raw.data())));
            }
            if (!badRows.isEmpty()) {
                throw new IllegalArgumentException(
                        "a row of it is damaged", badRows.values().iterator().next());
            }
            return entry.with(codec.read().apply(format, raw.data()));
        }

        private void keep(Entry entry) {
            // A migration may make two keys one. As in the store, the later counts.
            isUpToDate &= entries.put(
                            entry.key(),
                            new StoredEntry(number, entry, positions.build().toArray()))
                    == null;
            badRows.forEach(this::note);
        }

        private void note(long position, Throwable why) {
            unreadable.add(new Address(name, number, position));
            reason = reason == null ? why : reason;
        }
    }
}
