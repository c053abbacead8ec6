package sluice.persist;

import static java.util.Objects.requireNonNull;

import com.google.gson.reflect.TypeToken;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sluice.async.AsyncAction;
import sluice.async.Outbox;
import sluice.async.internal.Definitions;
import sluice.async.internal.WriteLog;
import sluice.collection.Entities;
import sluice.form.Form;
import sluice.json.Json;
import sluice.query.Query;
import sluice.store.Feature;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.internal.Lifecycle;

/**
 * Keeps chosen slices, queries, drafts and durable writes in a folder. Building the store reads them, on the building
 * thread, so they are there for the first frame. Changes are written atomically in the background, and when the store
 * closes.
 *
 * <p>Each value is read back before it is written. One that would not come back equal is reported, and the last good
 * file stays. A file that is damaged or from a newer version is reported and never changed. One store at a time can use
 * the folder: building a second throws {@link PersistenceException}. Immutable, and usable on any thread.
 */
public final class Persistence implements Feature {
    private final Path folder;
    private final Formats formats;
    private final Duration delay;
    private final List<Slice<?>> slices;
    private final List<Function<Formats, SavedPart<?>>> parts;
    private final Map<String, FileJournal.Kind<?>> writes;

    private Persistence(Builder builder) {
        folder = builder.folder;
        formats = new Formats(builder.json);
        delay = builder.delay;
        slices = List.copyOf(builder.slices);
        parts = List.copyOf(builder.parts.values());
        writes = Map.copyOf(builder.writes);
    }

    /** Returns a builder for a folder, which is made if it is missing. */
    public static Builder builder(Path folder) {
        return new Builder(folder);
    }

    @Override
    public void install(Setup setup) {
        slices.forEach(setup::add);
        writes.values().forEach(kind -> setup.add(Definitions.get().idsOf(kind.action())));
        FolderLock lock = FolderLock.acquire(folder);
        SavedFolder saved;
        FileJournal journal;
        try {
            RetiredIds retired =
                    RetiredIds.open(folder, formats, Lifecycle.of(setup.store()).isBuilding());
            Formats reading = formats.readingWith(retired);
            List<SavedPart<?>> all = new ArrayList<>(List.of(new SavedIds()));
            parts.forEach(part -> all.add(part.apply(reading)));
            saved = new SavedFolder(setup, folder, all, reading);
            journal = writes.isEmpty()
                    ? null
                    : new FileJournal(folder.resolve("outbox"), reading, writes, saved.owner::first);
            retired.deleteUnneeded(folder, reading);
        } catch (RuntimeException | Error failure) {
            lock.release();
            throw failure;
        }
        Lifecycle.of(setup.store()).join(Lifecycle.Phase.RELEASE, lock::release, Lifecycle.Change.CLOSE);
        saved.start(delay);
        if (journal != null) {
            setup.add(Outbox.backedBy(journal, List.of()));
            for (WriteLog.Found found : journal.found()) {
                if (found instanceof WriteLog.Unreadable unreadable) {
                    setup.store().report(unreadable.reason());
                }
            }
        }
    }

    /**
     * Chooses what to keep. Use it on one thread. Wherever migrations are taken, the first turns version 1 into 2, and
     * so on: append one each time the type changes in a way that old JSON does not fit.
     */
    public static final class Builder {
        private final Path folder;
        private final List<Slice<?>> slices = new ArrayList<>();
        private final Map<String, Function<Formats, SavedPart<?>>> parts = new LinkedHashMap<>();
        private final Map<String, FileJournal.Kind<?>> writes = new HashMap<>();
        private Json json = Json.standard();
        private Duration delay = Duration.ofMillis(500);

        private Builder(Path folder) {
            this.folder = folder.toAbsolutePath();
        }

        /**
         * Keeps a slice, and adds it to the store. A field that the file lacks gets that of the slice's initial value.
         */
        public <S> Builder slice(Slice<S> slice, Class<S> type, Migration... migrations) {
            return slice(slice, TypeToken.get(type), migrations);
        }

        /** Keeps a slice of a generic type. A slice of {@link Entities} needs no further set-up. */
        public <S> Builder slice(Slice<S> slice, TypeToken<S> type, Migration... migrations) {
            Versioned<S> versioned = new Versioned<>(type, List.of(migrations));
            keep(SavedSlice.fileName(slice), formats -> new SavedSlice<>(slice, versioned, formats));
            slices.add(slice);
            return this;
        }

        /** Keeps a query's confirmed data for as long as it is cached. Migrations get the data of one argument. */
        public <A, R> Builder query(Query<A, R> query, Class<A> argument, TypeToken<R> data, Migration... migrations) {
            Versioned<R> versioned = new Versioned<>(data, List.of(migrations));
            return keep(SavedQuery.fileName(query), formats -> new SavedQuery<>(query, argument, versioned, formats));
        }

        /**
         * Keeps a form's drafts, without its secret fields. Migrations get one draft.
         *
         * @throws IllegalArgumentException if a field's name is not that of a component of the record, or a path to one
         */
        public <K, R> Builder drafts(Form<K, R> form, Class<K> key, Class<R> record, Migration... migrations) {
            Versioned<R> versioned = new Versioned<>(TypeToken.get(record), List.of(migrations));
            Map<String, TypeToken<Object>> types = SavedForm.typesOf(form, record);
            return keep(SavedForm.fileName(form), formats -> new SavedForm<>(form, key, versioned, types, formats));
        }

        /** Keeps the waiting runs of a {@link AsyncAction#durable} action. Migrations get the argument of one run. */
        public <A> Builder writes(AsyncAction<A, ?> action, Class<A> argument, Migration... migrations) {
            Versioned<A> type = new Versioned<>(TypeToken.get(argument), List.of(migrations));
            if (writes.putIfAbsent(action.name(), new FileJournal.Kind<>(action, type)) != null) {
                throw new IllegalArgumentException("The writes of '" + action.name() + "' are registered twice");
            }
            return this;
        }

        /** Sets how values map to JSON. The default is {@link Json#standard}. */
        public Builder json(Json mapping) {
            this.json = requireNonNull(mapping, "mapping");
            return this;
        }

        /** Sets how long after a change it is written, along with those that follow. The default is 500 ms. */
        public Builder saveAfter(Duration time) {
            if (time.isNegative()) {
                throw new IllegalArgumentException("The delay must not be negative: " + time);
            }
            this.delay = time;
            return this;
        }

        /** Returns the feature to add to a store. */
        public Persistence build() {
            return new Persistence(this);
        }

        private Builder keep(String fileName, Function<Formats, SavedPart<?>> part) {
            if (parts.putIfAbsent(fileName, part) != null) {
                throw new IllegalArgumentException("'" + fileName + "' is registered twice");
            }
            return this;
        }
    }
}
