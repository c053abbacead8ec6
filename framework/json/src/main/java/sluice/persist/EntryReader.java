package sluice.persist;

import static sluice.persist.internal.Address.HEAD;
import static sluice.persist.internal.Address.WHOLE;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.json.internal.JsonText;
import sluice.persist.SavedPart.Entry;
import sluice.store.internal.Checks;

/** Reads one entry of a part from its pieces, and leaves out the rows that cannot be read. */
final class EntryReader {
    private record Text(long position, String json) {}

    private record Row(long position, Object value) {}

    private record Migrated(Entry entry, List<JsonElement> rows) {}

    final Map<Long, Throwable> badRows = new LinkedHashMap<>();

    private final SavedPart<?> part;
    private final Formats formats;
    private final int format;
    private final int version;
    private final List<Text> texts = new ArrayList<>();
    private final List<Row> rows = new ArrayList<>();
    private @Nullable Document head;
    private @Nullable String whole;
    /** Set if its rows can be read as they come. Otherwise they are kept as text until all are there. */
    private @Nullable Codec streaming;

    private @Nullable Throwable failure;

    EntryReader(SavedPart<?> part, Formats formats, int format, int version) {
        this.part = part;
        this.formats = formats;
        this.format = format;
        this.version = version;
    }

    void accept(long position, @Nullable String json) {
        try {
            if (position == HEAD) {
                head = formats.document(PartReader.text(json));
                if (part.isByRow() && !needsMigration()) {
                    streaming = part.codecOf(part.readHead(format, head).key());
                }
            } else if (position == WHOLE) {
                whole = PartReader.text(json);
            } else if (failure == null) {
                add(position, json);
            }
        } catch (RuntimeException | Error unfit) {
            failure = unfit;
        }
    }

    private boolean needsMigration() {
        return version < part.versions.current();
    }

    private void add(long position, @Nullable String json) {
        try {
            String text = PartReader.text(json);
            if (streaming == null) {
                formats.stored.scan(text, JsonText::next);
            }
            texts.add(new Text(position, text));
        } catch (RuntimeException unfit) {
            badRows.put(position, unfit);
        }
        if (streaming != null && texts.size() == Codec.CHUNK) {
            readTexts(streaming);
        }
    }

    private void readTexts(Codec codec) {
        try {
            take(codec, texts);
        } catch (RuntimeException | StackOverflowError inSomeRow) {
            tryEach(one -> take(codec, one));
        }
        texts.clear();
    }

    private void tryEach(Consumer<List<Text>> reading) {
        for (Text text : texts) {
            try {
                reading.accept(List.of(text));
            } catch (RuntimeException | StackOverflowError unfit) {
                badRows.put(text.position, unfit);
            }
        }
    }

    private void take(Codec codec, List<Text> some) {
        List<?> read = codec.readRows(format, array(some));
        Checks.that(read.size() == some.size(), "it is not one value");
        read.forEach(codec.noRows().orElseThrow()::keyOf);
        for (int i = 0; i < read.size(); i++) {
            rows.add(new Row(some.get(i).position, read.get(i)));
        }
    }

    private static String array(List<Text> some) {
        return JsonText.array(some.stream().map(Text::json).toList());
    }

    /** Returns the entry, or throws if nothing of it can be used. */
    Entry end() {
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure != null) {
            throw (RuntimeException) failure;
        }
        if (head == null) {
            throw new IllegalArgumentException("an entry has lost its head");
        }
        Entry entry = needsMigration() ? migrated(head) : current(head);
        if (!part.isByRow() && !badRows.isEmpty()) {
            throw new IllegalArgumentException(
                    "a row of it is damaged", badRows.values().iterator().next());
        }
        return entry;
    }

    private Entry current(Document fields) {
        Entry entry = part.readHead(format, fields);
        if (streaming == null || whole != null) {
            return withData(entry, whole != null ? whole : array(texts));
        }
        readTexts(streaming);
        return entry.with(collected(streaming.noRows().orElseThrow()));
    }

    private Entry withData(Entry entry, String json) {
        Codec codec = part.codecOf(entry.key());
        return entry.with(
                codec.noRows().isPresent()
                        ? codec.noRows().get().replaceAll(codec.readRows(format, json))
                        : codec.read().apply(format, json));
    }

    private Entities<Object, Object> collected(Entities<Object, Object> none) {
        try {
            return none.replaceAll(rows.stream().map(Row::value).toList());
        } catch (IllegalArgumentException keyTwice) {
            Set<Object> keys = new HashSet<>();
            for (Row row : rows) {
                if (!keys.add(none.keyOf(row.value))) {
                    badRows.put(
                            row.position,
                            new IllegalArgumentException("an earlier row has its key, " + none.keyOf(row.value)));
                }
            }
            rows.removeIf(row -> badRows.containsKey(row.position));
            return none.replaceAll(rows.stream().map(Row::value).toList());
        }
    }

    /** A migration gets all rows at once, so the ones that it fails on are found by giving it each alone. */
    private Entry migrated(Document fields) {
        try {
            return migrated(fields, texts);
        } catch (RuntimeException inSomeRow) {
            tryEach(one -> migrated(fields, one));
            if (!texts.removeIf(text -> badRows.containsKey(text.position)) || texts.isEmpty()) {
                throw inSomeRow;
            }
            return migrated(fields, texts);
        }
    }

    private Entry migrated(Document fields, List<Text> some) {
        Migrated result = migrate(fields, some);
        if (result.rows.isEmpty()) {
            return result.entry;
        }
        Codec codec = part.codecOf(result.entry.key());
        List<Object> read = new ArrayList<>();
        for (int start = 0; start < result.rows.size(); start += Codec.CHUNK) {
            List<JsonElement> chunk = result.rows.subList(start, Math.min(result.rows.size(), start + Codec.CHUNK));
            read.addAll(codec.readRows(format, chunk.toString()));
            Collections.fill(chunk, JsonNull.INSTANCE); // A row's tree takes several times the room of the row.
        }
        return result.entry.with(codec.noRows().orElseThrow().replaceAll(read));
    }

    private Migrated migrate(Document fields, List<Text> some) {
        JsonArray array = new JsonArray(some.size());
        some.forEach(text -> array.add(formats.stored.parse(text.json)));
        SavedPart.Raw raw = part.migrated(
                new SavedPart.Raw(fields, whole != null ? formats.stored.parse(whole) : array),
                json -> part.versions.upgraded(version, json));
        Entry entry = part.readHead(format, raw.head());
        return part.isByRow() && raw.data() instanceof JsonArray all && !all.isEmpty()
                ? new Migrated(entry, new ArrayList<>(all.asList()))
                : new Migrated(withData(entry, raw.data().toString()), List.of());
    }

    /** Returns where the rows that were read are stored. */
    long[] positions() {
        return rows.isEmpty()
                ? texts.stream().mapToLong(Text::position).toArray()
                : rows.stream().mapToLong(Row::position).toArray();
    }

    /** Returns whether it is stored by row if, and only if, it would be now. */
    boolean isUpToDate() {
        return part.isByRow() == (whole == null);
    }
}
