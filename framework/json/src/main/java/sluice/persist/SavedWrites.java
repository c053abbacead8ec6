package sluice.persist;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.Outbox.Write;
import sluice.async.internal.commit.Place;
import sluice.async.internal.outbox.WriteLog;
import sluice.json.internal.Notices;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.persist.internal.Storage;

/** Durable writes, one numbered part each. Its changes wait for the folder's next commit. One call at a time. */
final class SavedWrites implements WriteLog {
    static final String LATER_WRITES_WAIT =
            "Later writes wait until it can be read, or is discarded or removed. See Outbox.unsent().";

    /** Marks a write that was made while the ids could not be read, and so does not follow their versions. */
    private static final String WITHOUT_IDS = "withoutIds";

    private static final String FILES = "files";
    private static final String MERGES = "merges";

    private static final String KEPT = "kept";

    record Stored(int format, String argument) {}

    /** How an action's arguments stand in a file. */
    interface Arguments<A> {
        /** Throws unless it comes back as it is. */
        String write(Formats formats, int format, A argument);

        A read(Formats formats, int format, JsonElement data);

        static <A> Arguments<A> of(TypeToken<A> type) {
            return new Arguments<>() {
                @Override
                public String write(Formats formats, int format, A argument) {
                    return formats.writeArgument(format, argument, type);
                }

                @Override
                public A read(Formats formats, int format, JsonElement data) {
                    return formats.readArgument(format, data.toString(), type);
                }
            };
        }
    }

    record Kind<A>(AsyncAction<A, ?> action, Arguments<A> arguments, Versions versions) {
        @SuppressWarnings("unchecked") // The write is of this kind's action.
        Stored store(Write<?> write, Formats formats) {
            A argument = (A) requireNonNull(write.argument(), "The argument of a durable run is null");
            return formats.inBestFormat(format -> new Stored(format, arguments.write(formats, format, argument)));
        }

        Write<A> read(Document document, Optional<String> user, Formats formats) {
            JsonElement data = versions.upgraded(versions.of(document), document.field("data"));
            return new Write<>(
                    document.field("id").getAsString(),
                    user,
                    action,
                    arguments.read(formats, formats.formatOf(document), data));
        }
    }

    private final Storage storage;
    private final Formats formats;
    private final RetiredIds retired;
    private final SavedOwner owner;
    private final Map<String, Kind<?>> kinds;
    private final UploadCopies copies;
    private final List<Found> found = new ArrayList<>();

    /** Several for one id only where someone has copied a file. */
    private final Map<String, List<String>> parts = new HashMap<>();

    private final List<Change> staged = new ArrayList<>();
    private final Set<String> leaving = new HashSet<>();
    private final boolean idsAreLost;
    private final Set<String> madeWithIds = new HashSet<>();
    private long lastNumber;

    /** Set before it is given to the outbox. */
    @Nullable
    Place place;

    SavedWrites(Path folder, Launch launch, Map<String, Kind<?>> kinds, Optional<PersistenceException> closedDatabase)
            throws IOException {
        this.storage = launch.storage;
        this.formats = launch.formats;
        this.retired = launch.retired;
        this.owner = launch.owner;
        this.kinds = kinds;
        this.copies = new UploadCopies(folder);
        this.idsAreLost = launch.idsLost != null;
        this.lastNumber = PartNames.lastWriteIn(launch.parts);
        if (kinds.isEmpty()) {
            return;
        }
        closedDatabase
                .filter(reason -> !launch.parts.contains(PartNames.SKIPPED))
                .ifPresent(reason -> found.add(new Unreadable(Storage.DATABASE, "", Optional.empty(), reason)));
        for (String part : PartNames.writesIn(launch.parts)) {
            Optional<Found> one = read(part);
            one.ifPresent(found::add);
            if (one.orElse(null) instanceof Unreadable unreadable) {
                if (unreadable.reason().getCause() instanceof Storage.DamagedException ofAllParts) {
                    throw ofAllParts;
                }
                launch.troubles.add(unreadable.reason());
            }
        }
        if (closedDatabase.isEmpty() && found.stream().allMatch(Whole.class::isInstance)) {
            copies.deleteUnknown();
        }
    }

    @Override
    public Place place() {
        return requireNonNull(place);
    }

    /** Returns the ids of the writes that were made before the ids were lost. */
    Set<String> madeWithIds() {
        return Set.copyOf(madeWithIds);
    }

    @Override
    public List<Found> found() {
        return List.copyOf(found);
    }

    @Override
    public Optional<Found> reread(String id) {
        if (id.equals(Storage.DATABASE)) {
            return Optional.of(found.get(0)); // Only a launch can open it.
        }
        return Optional.ofNullable(parts.remove(id)).flatMap(names -> read(names.get(0)));
    }

    private Optional<Found> read(String part) {
        String action = "";
        Optional<String> user = Optional.empty();
        try {
            Document document = Launch.header(storage, part, json -> formats.document(retired.replacedIn(json)))
                    .orElse(null);
            if (document == null) {
                return Optional.empty();
            }
            action = document.optional("action").orElse("");
            user = document.optional("user");
            formats.formatOf(document);
            user = user.or(owner::first);
            Write<?> write = kind(document.field("action").getAsString()).read(document, user, formats);
            if (document.fields().has(FILES)) {
                document.field(FILES)
                        .getAsJsonArray()
                        .forEach(file -> copies.add(write.id(), Path.of(file.getAsString())));
            }
            parts.computeIfAbsent(write.id(), id -> new ArrayList<>()).add(part);
            if (idsAreLost && !document.fields().has(WITHOUT_IDS)) {
                madeWithIds.add(write.id());
            }
            return Optional.of(new Whole(
                    write,
                    document.fields().has(MERGES) ? document.field(MERGES).getAsInt() : 0,
                    document.fields().has(KEPT)));
        } catch (IOException | RuntimeException | Error failure) {
            String id = part.substring(part.indexOf('/') + 1) + FileStorage.ENDING;
            parts.put(id, List.of(part));
            return Optional.of(new Unreadable(
                    id,
                    action,
                    user,
                    PersistenceException.unreadable(storage.locate(part), failure, LATER_WRITES_WAIT)));
        }
    }

    private Kind<?> kind(String action) {
        Kind<?> kind = kinds.get(action);
        if (kind == null) {
            throw new IllegalArgumentException(
                    "the durable action '" + action + "' is not registered with writes(...) or records(...)");
        }
        return kind;
    }

    @Override
    public Map<Path, Path> copiesOf(String id) {
        return copies.of(id);
    }

    @Override
    public boolean takes(AsyncAction<?, ?> action) {
        return kinds.containsKey(action.name());
    }

    @Override
    public void save(Whole whole, Optional<List<Path>> uploads) {
        Write<?> write = whole.write();
        Kind<?> kind = kind(write.action().name());
        if (kind.action != write.action()) {
            throw new IllegalArgumentException(
                    "writes(...) was given another action named '" + write.action() + "'. Use the finished constant.");
        }
        Notices notices = new Notices();
        Stored stored = notices.during(() -> kind.store(write, formats));
        copies.make(write.id(), uploads.orElseGet(() -> List.copyOf(notices.files)));
        String text = Document.text(stored.format, kind.versions.current(), headerOf(whole), stored.argument);
        String part = parts.computeIfAbsent(write.id(), id -> List.of(PartNames.write(++lastNumber)))
                .get(0);
        staged.add(new Change.Put(Address.header(part), text));
    }

    private JsonObject headerOf(Whole whole) {
        Write<?> write = whole.write();
        JsonObject header = new JsonObject();
        header.addProperty("action", write.action().name());
        header.addProperty("id", write.id());
        write.user().ifPresent(user -> header.addProperty("user", user));
        if (idsAreLost && !madeWithIds.contains(write.id())) {
            header.addProperty(WITHOUT_IDS, true);
        }
        if (whole.revision() > 0) {
            header.addProperty(MERGES, whole.revision());
        }
        if (whole.kept()) {
            header.addProperty(KEPT, true);
        }
        JsonArray files = new JsonArray();
        copies.of(write.id()).keySet().stream().map(Path::toString).sorted().forEach(files::add);
        if (!files.isEmpty()) {
            header.add(FILES, files);
        }
        return header;
    }

    @Override
    public void remove(String id) {
        if (id.equals(Storage.DATABASE)) {
            staged.add(
                    new Change.Put(Address.header(PartNames.SKIPPED), Document.text(1, 1, new JsonObject(), "true")));
        }
        parts.getOrDefault(id, List.of()).forEach(part -> staged.add(new Change.Remove(Address.all(part))));
        leaving.add(id);
    }

    /** Returns the changes since the last call. */
    Staged takeStaged() {
        Staged taken = new Staged(List.copyOf(staged), Set.copyOf(leaving));
        staged.clear();
        leaving.clear();
        return taken;
    }

    /** @param removed the ids of the writes that they remove */
    record Staged(List<Change> changes, Set<String> removed) {}

    void committed(Staged done) {
        done.removed.forEach(parts::remove);
        done.removed.forEach(copies::delete);
    }
}
