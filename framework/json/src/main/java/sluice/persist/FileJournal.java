package sluice.persist;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sluice.async.AsyncAction;
import sluice.async.Outbox.Write;
import sluice.async.internal.WriteLog;
import sluice.json.internal.AtomicFiles;

/** Durable writes, one numbered file each. One call at a time. */
final class FileJournal implements WriteLog {
    private static final Pattern NAME = Pattern.compile("(\\d{12})\\.json");

    record Kind<A>(AsyncAction<A, ?> action, Versioned<A> type) {
        @SuppressWarnings("unchecked") // The write is of this kind's action.
        String text(Write<?> write, JsonObject header, Formats formats) {
            A argument = (A) requireNonNull(write.argument(), "The argument of a durable run is null");
            return Formats.inBestFormat(format -> Document.text(
                    format, type.current(), header, formats.writeArgument(format, argument, type.token())));
        }

        Write<A> read(Document document, Optional<String> user, Formats formats) {
            A argument = formats.readArgument(
                    document.format(), type.upgraded(document, document.field("data")), type.token());
            return new Write<>(document.field("id").getAsString(), user, action, argument);
        }
    }

    private final Path folder;
    private final Formats formats;
    private final Map<String, Kind<?>> kinds;
    private final Supplier<Optional<String>> firstUser;
    private final List<Found> found = new ArrayList<>();

    /** Several for one id only where someone has copied a file. */
    private final Map<String, List<Path>> files = new HashMap<>();

    private long lastNumber;

    FileJournal(Path folder, Formats formats, Map<String, Kind<?>> kinds, Supplier<Optional<String>> firstUser) {
        this.folder = folder;
        this.formats = formats;
        this.kinds = kinds;
        this.firstUser = firstUser;
        for (Path file : list()) {
            Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
            if (name.matches()) {
                lastNumber = Long.parseLong(name.group(1));
                found.add(read(file));
            }
        }
    }

    private List<Path> list() {
        try (Stream<Path> all = Files.list(Files.createDirectories(folder))) {
            return all.sorted().toList();
        } catch (IOException failure) {
            throw new PersistenceException("Cannot use " + folder + ": " + failure, failure);
        }
    }

    @Override
    public List<Found> found() {
        return List.copyOf(found);
    }

    @Override
    public Optional<Found> reread(String id) {
        return Optional.ofNullable(files.remove(id))
                .map(paths -> paths.get(0))
                .filter(file -> !Files.notExists(file))
                .map(this::read);
    }

    private Found read(Path file) {
        String action = "";
        Optional<String> user = Optional.empty();
        try {
            Document document = formats.open(file);
            action = document.optional("action").orElse("");
            user = document.optional("user");
            document.format();
            user = user.or(firstUser);
            Write<?> write = kind(document.field("action").getAsString()).read(document, user, formats);
            files.computeIfAbsent(write.id(), id -> new ArrayList<>()).add(file);
            return new Whole(write);
        } catch (IOException | RuntimeException | Error failure) {
            String id = String.valueOf(file.getFileName());
            files.put(id, List.of(file));
            String consequence =
                    "Later writes wait until it can be read, or is discarded or removed. See Outbox.unsent().";
            return new Unreadable(id, action, user, PersistenceException.unreadable(file, failure, consequence));
        }
    }

    private Kind<?> kind(String action) {
        Kind<?> kind = kinds.get(action);
        if (kind == null) {
            throw new IllegalArgumentException(
                    "the durable action '" + action + "' is not registered with writes(...)");
        }
        return kind;
    }

    @Override
    public void save(Write<?> write) {
        Kind<?> kind = kind(write.action().name());
        if (kind.action != write.action()) {
            throw new IllegalArgumentException(
                    "writes(...) was given another action named '" + write.action() + "'. Use the finished constant.");
        }
        JsonObject header = new JsonObject();
        header.addProperty("action", write.action().name());
        header.addProperty("id", write.id());
        write.user().ifPresent(user -> header.addProperty("user", user));
        String text = kind.text(write, header, formats);
        Path file = files.computeIfAbsent(
                        write.id(),
                        id -> List.of(folder.resolve(String.format(Locale.ROOT, "%012d.json", ++lastNumber))))
                .get(0);
        try {
            AtomicFiles.write(file, text);
        } catch (IOException failure) {
            throw PersistenceException.unsaved(file, failure, "");
        }
    }

    @Override
    public void remove(String id) throws IOException {
        for (Path file : files.getOrDefault(id, List.of())) {
            AtomicFiles.delete(file);
        }
        files.remove(id);
    }
}
