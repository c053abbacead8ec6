package sluice.persist;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import sluice.json.internal.AtomicFiles;
import sluice.json.internal.Text;
import sluice.persist.internal.Change;
import sluice.persist.internal.Storage;

/** Keeps each part as a readable file, which a change writes whole. */
final class FileStorage implements Storage {
    static final String ENDING = ".json";

    private final Path folder;
    private final Formats formats;
    private final Set<String> byRow;
    private final FileSwaps swaps;

    /** The text of the files that were read or written, so that a save makes and checks only what has changed. */
    private final Map<String, PartFile> known = new HashMap<>();

    /** @param byRow the slices and queries whose data is read by row */
    FileStorage(Path folder, Formats formats, Set<String> byRow, List<Throwable> troubles) throws IOException {
        this.folder = folder;
        this.formats = formats;
        this.byRow = byRow;
        this.swaps = new FileSwaps(folder, formats, troubles);
    }

    @Override
    public NavigableSet<String> parts() throws IOException {
        NavigableSet<String> parts = new TreeSet<>();
        for (String file : swaps.files()) {
            String part = file.substring(0, Math.max(0, file.length() - ENDING.length()));
            if (file.endsWith(ENDING) && PartNames.isOfAFile(part)) {
                parts.add(part);
            }
        }
        return parts;
    }

    @Override
    public void read(String part, RowReader reader) throws IOException {
        PartFile file = known.get(part);
        (file != null ? file : load(part)).streamTo(reader);
    }

    private PartFile load(String part) throws IOException {
        PartFile file = new PartFile(part);
        Optional<Path> path = swaps.find(part + ENDING);
        if (path.isEmpty()) {
            return file;
        }
        try (InputStream bytes = Files.newInputStream(path.get())) {
            formats.stored.scan(
                    Text.withoutZeros(Text.reader(bytes, null)), in -> file.read(in, byRow.contains(part), formats));
        } catch (CharacterCodingException invalid) {
            Text.decode(Files.readAllBytes(path.get()), null); // This says where.
            throw invalid;
        }
        remember(part, file);
        return file;
    }

    /** Returns what tells one content of a part's file from another. */
    String checksum(String part) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(
                Files.newInputStream(swaps.find(part + ENDING).orElseThrow()), new CRC32C())) {
            return in.transferTo(OutputStream.nullOutputStream()) + "-"
                    + Long.toHexString(in.getChecksum().getValue());
        }
    }

    private void remember(String part, PartFile file) {
        if (file.hasPieces()) {
            known.put(part, file);
        } else {
            known.remove(part);
        }
    }

    @Override
    public void commit(List<Change> changes, boolean erasing) throws IOException {
        Map<String, PartFile> changed = new LinkedHashMap<>();
        for (Change change : changes) {
            changed.computeIfAbsent(
                            change.at().part(),
                            part -> known.getOrDefault(part, new PartFile(part)).copy(part))
                    .apply(change);
        }
        Map<String, Optional<AtomicFiles.Content>> files = new LinkedHashMap<>();
        changed.forEach((part, file) ->
                files.put(part + ENDING, file.isEmpty() ? Optional.empty() : Optional.of(file::writeTo)));
        swaps.commit(files);
        changed.forEach(this::remember);
    }

    @Override
    public void tidy() throws IOException {
        swaps.finish();
    }

    @Override
    public boolean savesByRow() {
        return false;
    }

    @Override
    public String locate(String part) {
        return folder.resolve(part + ENDING).toString();
    }

    @Override
    public void close() {
        known.clear();
    }
}
