package sluice.persist;

import com.google.gson.reflect.TypeToken;
import java.lang.reflect.ParameterizedType;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.json.JsonException;
import sluice.query.Query;
import sluice.query.internal.UnusedTimes;
import sluice.store.Effect;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/** A query's confirmed data, with an entry for each argument. */
@SuppressWarnings("unchecked") // An entry's key and data are the query's argument and data.
final class SavedQuery<A, R> extends SavedPart<SavedQuery.Cache<A, R>> {
    /** So that unused data also ends in an application that is never closed properly. */
    private static final Duration BETWEEN_TIMINGS = Duration.ofHours(1);

    /**
     * The time that data has been unused changes all along, so it is saved only now and then.
     *
     * @param uses counts the times that a stored one has ceased to hold
     * @param timings counts the times that all were due to be saved
     */
    record Cache<A, R>(Entities<A, Query.Saved<A, R>> entries, UnusedTimes times, int uses, int timings) {}

    private record Head(Instant loadedAt, Duration unusedFor) {}

    private final Query<A, R> query;
    private final TypeToken<A> argument;
    private final Formats formats;
    private final Codec codec;

    private @Nullable Cache<A, R> captured;
    private int uses;
    private int timings;
    private Instant timedAt = Instant.EPOCH;
    private boolean closing;
    private boolean placed;

    SavedQuery(Query<A, R> query, Class<A> argument, TypeToken<R> data, Versions versions, Formats formats) {
        super(PartNames.of(PartNames.QUERY, query.name()), versions);
        this.query = query;
        this.argument = TypeToken.get(argument);
        this.formats = formats;
        this.codec = codecFor(data, formats);
    }

    private static <R> Codec codecFor(TypeToken<R> data, Formats formats) {
        if (data.getRawType() == Entities.class
                && data.getType() instanceof ParameterizedType generic
                && formats.stored.isBuiltIn(data)) {
            try {
                return Codec.ofEntities(formats, generic, (Entities<?, ?>) formats.stored.read("[]", data));
            } catch (JsonException noKeys) {
                // The first save reports that.
            }
        }
        return Codec.whole(formats, data, (format, json) -> formats.read(format, json, data));
    }

    @Override
    boolean isByRow() {
        return codec.noRows().isPresent();
    }

    @Override
    Codec codecOf(Object key) {
        return codec;
    }

    @Override
    Entry readHead(int format, Document head) {
        return new Entry(
                formats.read(format, head.field("argument").toString(), argument),
                new Head(
                        Instant.parse(head.field("loadedAt").getAsString()),
                        head.optional("unusedFor").map(Duration::parse).orElse(Duration.ZERO)),
                "");
    }

    @Override
    String writeHead(int format, Entry entry) {
        Head head = (Head) entry.head();
        return "{\"argument\":" + formats.writeKey(format, (A) entry.key(), argument) + ",\"loadedAt\":\""
                + head.loadedAt + "\"" + (head.unusedFor.isZero() ? "" : ",\"unusedFor\":\"" + head.unusedFor + "\"")
                + "}";
    }

    @Override
    void place(Setup setup, List<Entry> found) {
        if (placed) {
            Lifecycle.of(setup.store()).unload(query.saved());
        }
        placed = Lifecycle.of(setup.store()).isBuilding();
        found.forEach(
                entry -> UnusedTimes.of(setup.store()).carryOver(query, entry.key(), ((Head) entry.head()).unusedFor));
        setup.add(query.restore(found.stream()
                .map(entry -> new Query.Saved<>((A) entry.key(), (R) entry.data(), ((Head) entry.head()).loadedAt))
                .toList()));
    }

    @Override
    void watch(Setup setup, Runnable changed) {
        timedAt = setup.store().now();
        setup.add(Effect.onChange(query.saved(), (entries, store) -> changed.run()));
        UnusedTimes.of(setup.store()).whenOutdated(query, () -> {
            uses++;
            changed.run();
        });
    }

    @Override
    Cache<A, R> capture(Store store) {
        Entities<A, Query.Saved<A, R>> entries = store.get(query.saved());
        boolean closes = !closing && Lifecycle.of(store).isUnderWay(Lifecycle.Change.CLOSE);
        closing |= closes;
        Cache<A, R> last = captured;
        if (last != null && !closes && last.entries == entries && last.uses == uses) {
            return last;
        }
        if (closes || store.now().isAfter(timedAt.plus(BETWEEN_TIMINGS))) {
            timedAt = store.now();
            timings++;
        }
        captured = new Cache<>(entries, UnusedTimes.of(store), uses, timings);
        return captured;
    }

    @Override
    boolean isInitial(Cache<A, R> cache) {
        return cache.entries.isEmpty();
    }

    @Override
    void compare(@Nullable Cache<A, R> before, Cache<A, R> after, Entries target) {
        boolean timesAll = after.timings != (before == null ? 0 : before.timings);
        if (before != null) {
            SavedPart.compare(before.entries, after.entries, target, one -> entry(one, after, timesAll, target));
        }
        if (before == null || timesAll || before.uses != after.uses) {
            after.entries.forEach(one -> target.put(entry(one, after, timesAll, target)));
        }
    }

    private Entry entry(Query.Saved<A, R> saved, Cache<A, R> cache, boolean timesAll, Entries target) {
        Head now = new Head(saved.loadedAt(), cache.times.toStore(query, saved.argument()));
        Head head = target.get(saved.argument())
                .map(old -> (Head) old.head())
                .filter(old ->
                        !timesAll && old.loadedAt.equals(now.loadedAt) && old.unusedFor.compareTo(now.unusedFor) <= 0)
                .orElse(now);
        return new Entry(saved.argument(), head, saved.data());
    }
}
