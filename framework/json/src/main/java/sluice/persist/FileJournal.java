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
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sluice.async.AsyncAction;
import sluice.async.Outbox;
import sluice.async.Outbox.Write;
import sluice.json.internal.AtomicFiles;

/** Durable writes, one numbered file each. One call at a time. */
final class FileJournal implements Outbox.Journal {
    private static final Pattern NAME = Pattern.compile("(\\d{12})\\.json");

    record Kind<A>(AsyncAction<A, ?> action, Versioned<A> type) {
        @SuppressWarnings("unchecked") // The write is of this kind's action.
        String json(Write<?> write, Documents documents) {
            return documents.json(
                    (A) requireNonNull(write.argument(), "The argument of a durable run is null"), type.token());
        }

        Write<A> read(JsonObject document, Documents documents) {
            A argument = documents.value(type.upgraded(document, Documents.field(document, "data")), type.token());
            return new Write<>(
                    Documents.field(document, "id").getAsString(),
                    Documents.optional(document, "user"),
                    action,
                    argument);
        }
    }

    private final Path folder;
    private final Documents documents;
    private final Map<String, Kind<?>> kinds;
    private final Map<String, Path> files = new HashMap<>();
    private long lastNumber;

    FileJournal(Path folder, Documents documents, Map<String, Kind<?>> kinds) {
        this.folder = folder;
        this.documents = documents;
        this.kinds = kinds;
    }

    List<Write<?>> readAll(Consumer<Throwable> report) {
        List<Write<?>> writes = new ArrayList<>();
        for (Path file : list()) {
            Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
            if (!name.matches()) {
                continue;
            }
            lastNumber = Long.parseLong(name.group(1));
            try {
                JsonObject document = documents.read(file);
                Write<?> write =
                        kind(Documents.field(document, "action").getAsString()).read(document, documents);
                files.put(write.id(), file);
                writes.add(write);
            } catch (IOException | RuntimeException failure) {
                report.accept(Documents.unreadable(file, failure, "That write is not sent."));
            }
        }
        return writes;
    }

    private List<Path> list() {
        try (Stream<Path> all = Files.list(Files.createDirectories(folder))) {
            return all.sorted().toList();
        } catch (IOException failure) {
            throw new PersistenceException("Cannot use " + folder + ": " + failure, failure);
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
        Map<String, String> fields =
                new HashMap<>(Map.of("action", write.action().name(), "id", write.id()));
        write.user().ifPresent(user -> fields.put("user", user));
        String text = Documents.text(kind.type, fields, kind.json(write, documents));
        // Better to refuse it now than to find after a restart that it cannot be read.
        kind.read(documents.parse(text), documents);
        Path file = files.computeIfAbsent(
                write.id(), id -> folder.resolve(String.format(Locale.ROOT, "%012d.json", ++lastNumber)));
        try {
            AtomicFiles.write(file, text);
        } catch (IOException failure) {
            throw new PersistenceException("Cannot save " + file + ": " + failure.getMessage(), failure);
        }
    }

    @Override
    public void remove(String id) throws IOException {
        Path file = files.remove(id);
        if (file != null) {
            AtomicFiles.delete(file);
        }
    }
}
