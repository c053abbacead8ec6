package sluice.persist;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.Outbox;
import sluice.async.internal.ids.Creating;
import sluice.async.internal.ids.IdTable;
import sluice.async.internal.run.Definition;
import sluice.collection.Entities;
import sluice.form.Form;
import sluice.form.internal.SavedDrafts;
import sluice.json.Json;
import sluice.json.internal.choice.StoreJson;
import sluice.navigation.Navigation;
import sluice.navigation.internal.Layout;
import sluice.navigation.internal.Routing;
import sluice.navigation.internal.Trail;
import sluice.persist.internal.Storage;
import sluice.query.Query;
import sluice.records.Records;
import sluice.records.internal.model.FieldTypes;
import sluice.store.Feature;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.internal.Checks;
import sluice.store.internal.Insight;
import sluice.store.internal.Lifecycle;

/**
 * Keeps chosen slices, queries, records, drafts and durable writes in a folder. Building the store reads them, on the
 * building thread, so they are there for the first frame. Changes are saved in the background, and when the store
 * closes, all in one transaction: the folder always holds a state that the store once had.
 *
 * <p>Each changed value or row is read back before it is written. One that would not come back equal is reported, and
 * its slice, query or form keeps its last good value. What is damaged or from a newer version is reported and never
 * overwritten. One store at a time can use the folder: building a second throws {@link PersistenceException}.
 * Immutable, and usable on any thread.
 */
public final class Persistence implements Feature {
    private final Path folder;
    private final Storage.@Nullable Opener database;
    private final @Nullable Json json;
    private final List<Object> defaults;
    private final Duration delay;
    private final List<Slice<?>> slices;
    private final List<BiFunction<Formats, Insight, SavedPart<?>>> parts;
    private final Map<String, SavedWrites.Kind<?>> writes;

    private Persistence(Builder builder) {
        folder = builder.folder;
        database = builder.database;
        json = builder.json;
        defaults = List.copyOf(builder.defaults.values());
        delay = builder.delay;
        slices = List.copyOf(builder.slices);
        parts = List.copyOf(builder.parts.values());
        writes = Map.copyOf(builder.writes);
    }

    /**
     * Returns a builder for readable files in a folder, which is made if it is missing. A change writes its whole file,
     * so for rows and offline work use {@code Sqlite.persistence} of sluice-sqlite.
     */
    public static Builder builder(Path folder) {
        return new Builder(folder, null);
    }

    /**
     * For Sluice's own modules.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public static Builder inDatabase(Path folder, Storage.Opener database) {
        return new Builder(folder, database);
    }

    /**
     * Returns the folder for an application's data of this user: in {@code %APPDATA%} on Windows,
     * {@code ~/Library/Application Support} on macOS, and elsewhere {@code $XDG_DATA_HOME} or {@code ~/.local/share}.
     * It is made when a store first uses it. Any thread.
     *
     * @throws IllegalArgumentException if the name is none for a folder on some system
     */
    public static Path userFolder(String application) {
        return DataFolder.of(application);
    }

    @Override
    public void install(Setup setup) {
        Formats formats = new Formats(StoreJson.of(setup.store()).orOwn(json), defaults);
        slices.forEach(setup::add);
        writes.values()
                .forEach(kind -> Definition.of(kind.action())
                        .setting(Creating.Assigns.class)
                        .ifPresent(assigns -> setup.add(assigns.ids())));
        IdTable.of(setup.store()); // Now, so that a sign-out clears the saved ids even if nothing runs.
        Lifecycle lifecycle = Lifecycle.of(setup.store());
        List<SavedPart<?>> wanted = parts.stream()
                .<SavedPart<?>>map(part -> part.apply(formats, setup.store().service(Insight.KEY)))
                .toList();
        Opening opening = new Opening(folder, formats, wanted, writes, lifecycle.isBuilding());
        FolderLock lock = FolderLock.acquire(folder);
        Opening.Opened opened;
        try {
            opened = opening.open(database);
        } catch (RuntimeException | Error failure) {
            lock.release();
            throw failure;
        }
        Storage storage = opened.launch().storage;
        lifecycle.join(Lifecycle.Phase.RELEASE, () -> release(storage, lock), Lifecycle.Change.CLOSE);
        opening.troubles.forEach(setup.store()::report);
        Throwable idsLost = opened.launch().idsLost;
        if (idsLost != null) {
            IdTable.of(setup.store()).lose(idsLost, opened.writes().madeWithIds());
        }
        SavedFolder saved = new SavedFolder(setup, opened.launch(), opened.writes(), delay);
        saved.restore(opened.launch().found);
        for (SavedPart<?> part : wanted) {
            if (part instanceof SavedRecords<?, ?> table) {
                saved.restoreLater(table, opened.launch());
            }
        }
        if (!writes.isEmpty()) {
            opened.writes().place = saved;
            setup.add(Outbox.backedBy(opened.writes(), List.of()));
        }
    }

    private void release(Storage storage, FolderLock lock) {
        try {
            storage.close();
        } catch (IOException failure) {
            throw new PersistenceException("Cannot close " + folder + ": " + failure, failure);
        } finally {
            lock.release();
        }
    }

    /**
     * Chooses what to keep. Use it on one thread. Wherever migrations are taken, the first turns version 1 into 2, and
     * so on: append one each time the type changes in a way that old JSON does not fit.
     */
    public static final class Builder {
        private final Path folder;
        private final Storage.@Nullable Opener database;
        private final List<Slice<?>> slices = new ArrayList<>();
        private final Map<String, BiFunction<Formats, Insight, SavedPart<?>>> parts = new LinkedHashMap<>();
        private final Map<String, SavedWrites.Kind<?>> writes = new HashMap<>();
        private final Map<Class<?>, Object> defaults = new HashMap<>();
        private @Nullable Json json;
        private Duration delay = Duration.ofMillis(500);

        private Builder(Path folder, Storage.@Nullable Opener database) {
            this.folder = folder.toAbsolutePath();
            this.database = database;
        }

        /**
         * Keeps slices whose type is known, and adds them to the store: those of {@link Slice#ofList} and its like, and
         * those of a text, a number, an enum or a record. Building the store refuses any other, which needs
         * {@link #slice(Slice, TypeToken, Migration...)}. So does one with migrations.
         */
        public Builder slices(Slice<?>... all) {
            for (Slice<?> slice : all) {
                keep(
                        PartNames.of(PartNames.SLICE, slice.name()),
                        (formats, insight) -> SavedSlice.of(slice, insight.classesOf(slice), formats));
                slices.add(slice);
            }
            return this;
        }

        /**
         * Keeps a slice, and adds it to the store. A field that the saved value lacks gets that of the slice's initial
         * value.
         */
        public <S> Builder slice(Slice<S> slice, Class<S> type, Migration... migrations) {
            return slice(slice, TypeToken.get(type), migrations);
        }

        /** Keeps a slice of a generic type. A slice of {@link Entities} needs no further set-up. */
        public <S> Builder slice(Slice<S> slice, TypeToken<S> type, Migration... migrations) {
            Versions versions = new Versions(List.of(migrations));
            keep(
                    PartNames.of(PartNames.SLICE, slice.name()),
                    (formats, insight) -> new SavedSlice<>(slice, type, versions, formats));
            slices.add(slice);
            return this;
        }

        /** Keeps the current route, and those that back and forward lead to. Migrations get one route. */
        @SuppressWarnings("unchecked") // It is the type of that slice.
        public <R> Builder routes(Navigation<R> navigation, Migration... migrations) {
            Routing<R> routing = navigation.routing();
            return slice(
                    routing.slice,
                    (TypeToken<Trail<R>>) TypeToken.getParameterized(Trail.class, routing.type),
                    Stream.of(migrations).map(Builder::ofEachRoute).toArray(Migration[]::new));
        }

        /**
         * Saves how the user has arranged the windows and controls that were given to {@code ViewScope.remember}. That
         * outlasts a Reset and a sign-out.
         */
        public Builder layout() {
            return slice(Layout.SLICE, Layout.class);
        }

        private static Migration ofEachRoute(Migration migration) {
            Migration ofVisit = EditArguments.ofEachRow(migration, List.of("route"));
            return trail -> {
                for (JsonElement visit : trail.getAsJsonObject().getAsJsonArray("visits")) {
                    ofVisit.migrate(visit);
                }
                return trail;
            };
        }

        /**
         * Keeps a query's confirmed data for as long as it is {@linkplain Query#keepFor cached}. Migrations get the
         * data of one argument.
         */
        public <A, R> Builder query(Query<A, R> query, Class<A> argument, TypeToken<R> data, Migration... migrations) {
            Versions versions = new Versions(List.of(migrations));
            return keep(
                    PartNames.of(PartNames.QUERY, query.name()),
                    (formats, insight) -> new SavedQuery<>(query, argument, data, versions, formats));
        }

        /**
         * Keeps a form's drafts, without its secret fields. Migrations get one draft.
         *
         * @throws IllegalArgumentException if a field's name is not that of a component or method of the record, or a
         *     path to one; or if the form is on a table
         */
        public <K, R> Builder drafts(Form<K, R> form, Class<K> key, Class<R> record, Migration... migrations) {
            Versions versions = new Versions(List.of(migrations));
            Checks.that(
                    !SavedDrafts.of(form).areOfATable(),
                    "The drafts of '" + form + "' are saved with its table. Register that in records(...).");
            FieldTypes.require(record, form);
            String name = PartNames.of(PartNames.DRAFTS, form.name());
            return keep(name, (formats, insight) -> SavedForm.of(name, form, key, record, versions, formats));
        }

        /** Keeps the waiting runs of a {@link AsyncAction#durable} action. Migrations get the argument of one run. */
        public <A> Builder writes(AsyncAction<A, ?> action, Class<A> argument, Migration... migrations) {
            return keep(new SavedWrites.Kind<>(
                    action, SavedWrites.Arguments.of(TypeToken.get(argument)), new Versions(List.of(migrations))));
        }

        /**
         * Keeps tables, with their rows, cursors, ids and edits, refused ones too, and the drafts of their forms. The
         * rows are read in the background, and come in some time after the first frame. A table that has saved nothing
         * yet takes over the rows of a query of its name that is no longer registered.
         */
        public Builder records(Records<?, ?>... tables) {
            Stream.of(tables).forEach(table -> keep(table, List.of()));
            return this;
        }

        /** Keeps a table whose class has changed. Migrations get one row, of the table or of an edit. */
        public Builder records(Records<?, ?> table, Migration first, Migration... further) {
            return keep(
                    table, Stream.concat(Stream.of(first), Stream.of(further)).toList());
        }

        /**
         * Gives a value to the fields that you add to a class, wherever it is saved: in rows, lists, query data and
         * drafts. A saved one that lacks a field gets the example's, and its sorted sets and maps get the example's
         * comparators. Version 0.1.0 left a null field out, so there it counts as lacking. Queued writes get no
         * defaults, and are sent as they were made.
         *
         * @throws IllegalArgumentException if its class has defaults already
         */
        public Builder defaults(Object example) {
            if (defaults.putIfAbsent(example.getClass(), example) != null) {
                throw new IllegalArgumentException(
                        "The defaults of " + example.getClass().getName() + " are given twice");
            }
            return this;
        }

        /**
         * Sets how values map to JSON. The default is the {@link Json} that was added to the store, or the standard.
         */
        public Builder json(Json mapping) {
            this.json = requireNonNull(mapping, "mapping");
            return this;
        }

        /** Sets how long after a change it is written, along with those that follow. The default is 500 ms. */
        public Builder saveAfter(Duration time) {
            Checks.notNegative(time, "The delay");
            this.delay = time;
            return this;
        }

        /**
         * Returns the feature to add to a store.
         *
         * @throws IllegalArgumentException if a class with {@link #defaults} is not saved field by field
         */
        public Persistence build() {
            return new Persistence(this);
        }

        private Builder keep(Records<?, ?> table, List<Migration> migrations) {
            keep(
                    PartNames.of(PartNames.RECORDS, table.name()),
                    (formats, insight) -> new SavedRecords<>(table, new Versions(migrations), formats));
            String drafts = PartNames.of(PartNames.DRAFTS, table.name() + "/forms");
            keep(drafts, (formats, insight) -> SavedForm.of(drafts, table, migrations, formats));
            return keep(EditArguments.kindOf(table, migrations));
        }

        private Builder keep(SavedWrites.Kind<?> kind) {
            String name = kind.action().name();
            Checks.that(writes.putIfAbsent(name, kind) == null, "The writes of '" + name + "' are registered twice");
            return this;
        }

        private Builder keep(String name, BiFunction<Formats, Insight, SavedPart<?>> part) {
            Checks.that(parts.putIfAbsent(name, part) == null, "'" + name + "' is registered twice");
            return this;
        }
    }
}
