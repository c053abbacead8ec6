package sluice.persist;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.internal.session.Ownership.Stamp;
import sluice.collection.Entities;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.records.Records;
import sluice.records.internal.model.Ids;
import sluice.records.internal.sync.Restore;
import sluice.records.internal.sync.Restore.Saved;
import sluice.records.internal.sync.Wiring;
import sluice.records.internal.table.Table;
import sluice.store.Effect;
import sluice.store.Setup;
import sluice.store.Store;

/** The confirmed rows of a table, as one entry. They have the server's ids. */
@SuppressWarnings("unchecked") // The entry's data is the table's rows.
final class SavedRecords<K, V> extends SavedPart<Saved<K, V>> {
    private record Head(boolean complete, Optional<String> cursor) {}

    private final Wiring<K, V> wiring;
    private final Codec codec;

    /** A cursor holds only for the fields that its rows were loaded with. */
    private final String outline;

    private @Nullable Saved<K, V> captured;
    private List<Entry> placed = List.of();

    SavedRecords(Records<K, V> records, Versions versions, Formats formats) {
        super(PartNames.of(PartNames.RECORDS, records.name()), versions);
        this.wiring = Wiring.of(records);
        this.outline = wiring.model.shape.outline();
        this.codec = Codec.ofEntities(
                formats,
                (ParameterizedType) TypeToken.getParameterized(Entities.class, Object.class, records.type())
                        .getType(),
                wiring.model.noRows);
    }

    Restore<K, V> restoreIn(Store store) {
        return wiring.in(store).restore;
    }

    /**
     * Reads it in the background, and has {@code then} take what is left to do on the store's thread.
     *
     * @return nothing if there is nowhere that it may be written
     */
    Optional<FoundPart<Saved<K, V>>> read(
            Launch launch, Setup setup, Predicate<Stamp> isForeign, Consumer<Runnable> then) throws IOException {
        Optional<FoundPart<Saved<K, V>>> found = FoundPart.open(this, launch);
        if (found.isPresent()) {
            found.get().place(setup, isForeign);
            Saved<K, V> saved = placed.isEmpty()
                    ? fromQuery(found.get(), launch, setup.store(), isForeign)
                    : savedIn(placed.get(0), found.get().isWhole());
            placed = List.of();
            then.accept(restoreIn(setup.store()).prepare(saved));
        }
        return found;
    }

    /** A cursor is only as good as the rows that it was saved with. */
    private Saved<K, V> savedIn(Entry entry, boolean isWhole) {
        Head head = (Head) entry.head();
        return new Saved<>((Entities<K, V>) entry.rows(), head.complete, head.cursor.filter(unused -> isWhole));
    }

    /** Takes over the rows of a query of its name, which an earlier release of the application has saved. */
    private Saved<K, V> fromQuery(FoundPart<?> found, Launch launch, Store store, Predicate<Stamp> isForeign) {
        String query = PartNames.of(PartNames.QUERY, wiring.model.name);
        Entities<K, V> rows = wiring.model.noRows;
        if (!found.main.exists && launch.parts.contains(query) && !launch.asked.contains(query)) {
            try {
                PartReader old = PartReader.read(this, query, launch).whole();
                Ids<K, V> ids = new Ids<>(wiring.model, store.state());
                List<V> all = old.entries.values().stream()
                        .filter(unused -> !isForeign.test(old.stamp))
                        .flatMap(one -> ((Entities<K, V>) one.entry().rows()).stream())
                        .map(ids::toServer)
                        .toList();
                rows = rows.putAll(all);
                found.owed.add(new Change.Remove(Address.all(query)));
            } catch (IOException | RuntimeException otherData) {
                // It stays, like anything else that this launch does not know.
            }
        }
        return new Saved<>(rows, false, Optional.empty());
    }

    @Override
    Codec codecOf(Object key) {
        return codec;
    }

    @Override
    Raw migrated(Raw old, UnaryOperator<JsonElement> migrations) {
        JsonArray rows = new JsonArray();
        old.data().getAsJsonArray().forEach(row -> rows.add(migrations.apply(row)));
        return new Raw(old.head(), rows);
    }

    @Override
    Entry readHead(int format, Document head) {
        return new Entry(
                head.fields().has("argument") ? head.field("argument") : None.NONE,
                new Head(
                        head.fields().has("complete"),
                        head.optional("cursor")
                                .filter(unused -> head.optional("fields").equals(Optional.of(outline)))),
                "");
    }

    @Override
    String writeHead(int format, Entry entry) {
        Head head = (Head) entry.head();
        JsonObject json = new JsonObject();
        if (head.complete) {
            json.addProperty("complete", true);
        }
        if (head.cursor.isPresent()) {
            json.addProperty("cursor", head.cursor.get());
            json.addProperty("fields", outline);
        }
        return json.toString();
    }

    @Override
    void place(Setup setup, List<Entry> found) {
        placed = found;
    }

    @Override
    void watch(Setup setup, Runnable changed) {
        setup.add(Effect.onChange(wiring.slice, (table, store) -> changed.run()));
    }

    @Override
    Saved<K, V> capture(Store store) {
        Table<K, V> table = store.get(wiring.slice);
        Saved<K, V> last = captured;
        if (last == null
                || last.rows() != table.confirmed()
                || last.complete() != table.isComplete()
                || !last.cursor().equals(table.settledCursor())) {
            last = new Saved<>(table.confirmed(), table.isComplete(), table.settledCursor());
            captured = last;
        }
        return last;
    }

    @Override
    boolean isInitial(Saved<K, V> saved) {
        return saved.rows().isEmpty() && !saved.complete() && saved.cursor().isEmpty();
    }

    @Override
    void compare(@Nullable Saved<K, V> before, Saved<K, V> after, Entries target) {
        target.put(new Entry(None.NONE, new Head(after.complete(), after.cursor()), after.rows()));
    }
}
