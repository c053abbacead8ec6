package sluice.persist;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sluice.json.internal.AtomicFiles;
import sluice.json.internal.Text;

/**
 * Replaces and deletes several files of a folder as one. The new ones are written under other names, and count from the
 * moment that a redo file lists them. Then they are renamed, by the next launch if need be.
 */
final class FileSwaps {
    private static final String REDO = "sluice-redo.json";
    private static final String UNREADABLE_REDO = "sluice-redo.unreadable-";
    private static final Pattern STAGED = Pattern.compile("sluice-[-0-9a-f]{36}\\.new");

    private final Path folder;

    /** What is committed and not yet in its place: each file's staged name, or nothing if it is deleted. */
    private final Map<String, Optional<String>> pending = new LinkedHashMap<>();

    /** Files that have outlasted our patience, and must not slow down every commit. */
    private final Set<String> refusing = new HashSet<>();

    private boolean hasRedo;

    FileSwaps(Path folder, Formats formats, List<Throwable> troubles) throws IOException {
        this.folder = folder;
        Path redo = folder.resolve(REDO);
        if (Files.exists(redo)) {
            byte[] bytes = Files.readAllBytes(redo);
            try {
                pending.putAll(listedIn(formats.document(Text.decode(bytes, null))));
                hasRedo = true;
            } catch (RuntimeException damaged) {
                Path aside = folder.resolve(UNREADABLE_REDO + UUID.randomUUID());
                AtomicFiles.replace(redo, aside);
                troubles.add(PersistenceException.unreadable(
                        aside.toString(), damaged, "Some of the last save may be missing."));
            }
        }
        pending.values().removeIf(staged -> staged.isPresent() && Files.notExists(folder.resolve(staged.get())));
        sweep();
    }

    private static Map<String, Optional<String>> listedIn(Document redo) {
        redo.version("format", 1);
        Map<String, Optional<String>> listed = new LinkedHashMap<>();
        for (Map.Entry<String, JsonElement> one :
                redo.field("data").getAsJsonObject().entrySet()) {
            Optional<String> staged = Optional.of(one.getValue())
                    .filter(name -> !name.isJsonNull())
                    .map(JsonElement::getAsString);
            if (!isOurs(one.getKey(), FileStorage.ENDING) || !staged.stream().allMatch(STAGED.asMatchPredicate())) {
                throw new IllegalArgumentException("it names a file that is not Sluice's");
            }
            listed.put(one.getKey(), staged);
        }
        return listed;
    }

    private static boolean isOurs(String file, String ending) {
        return file.endsWith(ending) && PartNames.isOfAFile(file.substring(0, file.length() - ending.length()));
    }

    /** What a crash has left half done may hold a user's data. */
    private void sweep() throws IOException {
        Set<String> all = onDisk();
        boolean mayBeListed = all.stream().anyMatch(file -> file.startsWith(UNREADABLE_REDO));
        Set<Optional<String>> needed = Set.copyOf(pending.values());
        for (String file : all) {
            boolean isOrphan = STAGED.matcher(file).matches() && !mayBeListed && !needed.contains(Optional.of(file));
            if (isOrphan || isOurs(file, FileStorage.ENDING + ".tmp")) {
                AtomicFiles.deleteIfPossible(folder.resolve(file));
            }
        }
    }

    /** Returns the files of the folder and its outbox, as the last commit has made them. */
    Set<String> files() throws IOException {
        Set<String> all = onDisk();
        pending.forEach((file, staged) -> {
            if (staged.isPresent()) {
                all.add(file);
            } else {
                all.remove(file);
            }
        });
        return all;
    }

    private Set<String> onDisk() throws IOException {
        Set<String> all = new TreeSet<>();
        for (String inner : List.of("", PartNames.OUTBOX + "/")) {
            Path listed = inner.isEmpty() ? folder : folder.resolve(PartNames.OUTBOX);
            if (Files.isDirectory(listed)) {
                try (Stream<Path> files = Files.list(listed)) {
                    files.forEach(file -> all.add(inner + file.getFileName()));
                }
            }
        }
        return all;
    }

    /** Returns where the committed content of a file is, if it has any. */
    Optional<Path> find(String file) {
        return pending.getOrDefault(file, Optional.of(file))
                .map(folder::resolve)
                .filter(path -> !Files.notExists(path));
    }

    /** Gives each file its content, or deletes it. If this throws, nothing has changed. */
    void commit(Map<String, Optional<AtomicFiles.Content>> files) throws IOException {
        if (files.size() == 1 && !hasRedo) {
            String only = files.keySet().iterator().next();
            Optional<AtomicFiles.Content> content = requireNonNull(files.get(only));
            if (content.isPresent()) {
                AtomicFiles.write(folder.resolve(only), content.get());
            } else {
                AtomicFiles.delete(folder.resolve(only));
            }
            return;
        }
        Map<String, Optional<String>> next = new LinkedHashMap<>(pending);
        try {
            Files.createDirectories(folder);
            for (Map.Entry<String, Optional<AtomicFiles.Content>> file : files.entrySet()) {
                Optional<String> staged = file.getValue().map(content -> "sluice-" + UUID.randomUUID() + ".new");
                next.put(file.getKey(), staged);
                if (staged.isPresent()) {
                    AtomicFiles.create(
                            folder.resolve(staged.get()), file.getValue().get());
                }
            }
            AtomicFiles.sync(folder);
            AtomicFiles.write(folder.resolve(REDO), redoOf(next));
        } catch (IOException | RuntimeException | Error failure) {
            deleteStaged(next, pending);
            throw failure;
        }
        hasRedo = true;
        deleteStaged(pending, next);
        pending.putAll(next);
    }

    private static String redoOf(Map<String, Optional<String>> files) {
        JsonObject data = new JsonObject();
        files.forEach((file, staged) -> data.addProperty(file, staged.orElse(null)));
        return Document.text(1, 1, new JsonObject(), data.toString());
    }

    private void deleteStaged(Map<String, Optional<String>> of, Map<String, Optional<String>> butOf) {
        of.forEach((file, staged) -> staged.filter(name -> !staged.equals(butOf.get(file)))
                .ifPresent(name -> AtomicFiles.deleteIfPossible(folder.resolve(name))));
    }

    /** Puts the committed files in their places. One that refuses holds up no other, and stays in the redo file. */
    void finish() throws IOException {
        if (!hasRedo) {
            return;
        }
        IOException first = null;
        for (String file : List.copyOf(pending.keySet())) {
            try {
                swap(file, requireNonNull(pending.get(file)));
                pending.remove(file);
                refusing.remove(file);
            } catch (IOException failure) {
                refusing.add(file);
                first = first == null ? failure : first;
            }
        }
        AtomicFiles.sync(folder);
        AtomicFiles.sync(folder.resolve(PartNames.OUTBOX));
        if (first != null) {
            throw first;
        }
        AtomicFiles.delete(folder.resolve(REDO));
        hasRedo = false;
    }

    private void swap(String file, Optional<String> staged) throws IOException {
        Path target = folder.resolve(file);
        AtomicFiles.Step step = () -> {
            if (staged.isPresent()) {
                Files.createDirectories(requireNonNull(target.getParent()));
                AtomicFiles.rename(folder.resolve(staged.get()), target);
            } else {
                Files.deleteIfExists(target);
            }
        };
        if (refusing.contains(file)) {
            step.run();
        } else {
            AtomicFiles.patiently(target, step);
        }
    }
}
