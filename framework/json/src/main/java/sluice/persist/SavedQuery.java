package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.reflect.TypeToken;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;
import sluice.async.internal.Ownership.Stamp;
import sluice.collection.Entities;
import sluice.query.Query;
import sluice.query.internal.UnusedTimes;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

final class SavedQuery<A, R> implements SavedPart<Entities<A, Query.Saved<A, R>>> {
    /** The file, its list, and one entry. */
    private static final int DEPTH = 3;

    private record Checked(int format, String argument, String data) {}

    private final Query<A, R> query;
    private final TypeToken<A> argument;
    private final Versioned<R> type;
    private final Formats formats;

    /** The entries of the last file, so that a save writes and reads back only those that changed. For its chores. */
    private IdentityHashMap<Query.Saved<A, R>, Checked> checked = new IdentityHashMap<>();

    SavedQuery(Query<A, R> query, Class<A> argument, Versioned<R> type, Formats formats) {
        this.query = query;
        this.argument = TypeToken.get(argument);
        this.type = type;
        this.formats = formats;
    }

    static String fileName(Query<?, ?> query) {
        return "query." + SavedPart.escaped(query.name());
    }

    @Override
    public String fileName() {
        return fileName(query);
    }

    @Override
    public Selector<Entities<A, Query.Saved<A, R>>> selector() {
        return query.saved();
    }

    @Override
    public boolean isInitial(Entities<A, Query.Saved<A, R>> entries) {
        return entries.isEmpty();
    }

    @Override
    public Found read(Document document) {
        int format = document.format();
        type.versionOf(document);
        List<Query.Saved<A, R>> entries = new ArrayList<>();
        Map<A, Duration> unused = new HashMap<>();
        for (JsonElement element : document.field("data").getAsJsonArray()) {
            Document entry = new Document(element.getAsJsonObject());
            A key = formats.read(format, entry.field("argument"), argument);
            entries.add(new Query.Saved<>(
                    key,
                    formats.read(format, type.upgraded(document, entry.field("data")), type.token()),
                    Instant.parse(entry.field("loadedAt").getAsString())));
            entry.optional("unusedFor").ifPresent(time -> unused.put(key, Duration.parse(time)));
        }
        return (setup, foreign) -> {
            Lifecycle lifecycle = Lifecycle.of(setup.store());
            if (!foreign) {
                unused.forEach((key, time) -> UnusedTimes.of(setup.store()).carryOver(query, key, time));
                setup.add(query.restore(entries));
            } else if (lifecycle.isBuilding()) {
                lifecycle.unload(query.saved());
            }
        };
    }

    @Override
    public Supplier<String> capture(Store store, Entities<A, Query.Saved<A, R>> entries, Stamp stamp) {
        List<Duration> unused = unusedTimes(store, entries);
        return () -> Formats.inBestFormat(format ->
                Document.text(format, type.current(), Document.header(stamp), dataOf(format, entries, unused)));
    }

    private String dataOf(int format, Entities<A, Query.Saved<A, R>> entries, List<Duration> unused) {
        IdentityHashMap<Query.Saved<A, R>, Checked> now = new IdentityHashMap<>();
        StringJoiner data = new StringJoiner(",", "[", "]");
        for (int i = 0; i < entries.size(); i++) {
            Query.Saved<A, R> entry = entries.at(i);
            Checked json = checked.get(entry);
            if (json == null || json.format != format) {
                json = new Checked(
                        format,
                        formats.write(format, entry.argument(), argument, DEPTH),
                        formats.write(format, entry.data(), type.token(), DEPTH));
            }
            now.put(entry, json);
            data.add("{\"argument\":" + json.argument + ",\"loadedAt\":\"" + entry.loadedAt() + "\""
                    + (unused.get(i).isZero() ? "" : ",\"unusedFor\":\"" + unused.get(i) + "\"")
                    + ",\"data\":" + json.data + "}");
        }
        checked = now;
        return data.toString();
    }

    @Override
    public boolean changesWithTime(Store store, Entities<A, Query.Saved<A, R>> entries) {
        return !unusedTimes(store, entries).stream().allMatch(Duration::isZero);
    }

    private List<Duration> unusedTimes(Store store, Entities<A, Query.Saved<A, R>> entries) {
        UnusedTimes times = UnusedTimes.of(store);
        return entries.stream()
                .map(entry -> times.toStore(query, entry.argument()))
                .toList();
    }

    @Override
    public void whenOutdated(Store store, Runnable task) {
        UnusedTimes.of(store).whenOutdated(query, task);
    }
}
