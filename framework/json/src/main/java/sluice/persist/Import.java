package sluice.persist;

import static sluice.persist.internal.Address.WHOLE;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.persist.internal.Storage;

/**
 * Moves a folder's files into its database: those of a release that had no database, and those that were written while
 * it could not be opened. One transaction takes them and notes which, and only then are they deleted.
 */
final class Import {
    /** The part that has the checksum of each file that was taken and may still be there, or null if it was left. */
    static final String NOTE = "imported";

    /** Puts rows that are to join others after them. */
    private static final long BEHIND = 1L << 56;

    /** The files that cannot be read, and stay where they are. */
    final Map<String, Throwable> left = new TreeMap<>();

    private final Storage database;
    private final FileStorage files;
    private final Formats formats;
    private final NavigableSet<String> inDatabase;
    private final Map<String, Optional<String>> noted = new HashMap<>();
    private final Map<String, Optional<String>> toNote = new TreeMap<>();
    private final List<Change> changes = new ArrayList<>();
    private long lastWrite;

    Import(Storage database, FileStorage files, Formats formats) throws IOException {
        this.database = database;
        this.files = files;
        this.formats = formats;
        this.inDatabase = new TreeSet<>(database.parts());
        try {
            Launch.header(database, NOTE, formats::document).ifPresent(note -> {
                Document data = new Document(note.field("data").getAsJsonObject());
                data.fields().keySet().forEach(part -> noted.put(part, data.optional(part)));
            });
        } catch (RuntimeException damaged) {
            throw new Storage.DamagedException("its note of imported files is damaged", damaged);
        }
    }

    /** If this throws, the files are as they were. */
    void commit() throws IOException {
        NavigableSet<String> found = files.parts();
        lastWrite = Math.max(PartNames.lastWriteIn(inDatabase), PartNames.lastWriteIn(found));
        if (found.contains(PartNames.SKIPPED) && !noted.containsKey(PartNames.SKIPPED)) {
            // The user has given them up, and later writes have gone out since.
            PartNames.writesIn(inDatabase).forEach(part -> changes.add(new Change.Remove(Address.all(part))));
            PartNames.writesIn(inDatabase).clear();
        }
        for (String part : found) {
            take(part);
        }
        if (!changes.isEmpty()) {
            database.verify(); // The files are deleted on the strength of it.
        }
        note();
    }

    private void take(String part) throws Storage.DamagedException {
        try {
            List<Change.Put> pieces = new ArrayList<>();
            files.read(
                    part,
                    (entry, position, json) ->
                            pieces.add(new Change.Put(new Address(part, entry, position), PartReader.text(json))));
            formats.formatOf(formats.document(pieces.get(0).json()));
            Optional<String> sum = Optional.of(files.checksum(part));
            if (!sum.equals(noted.get(part)) && !part.equals(PartNames.SKIPPED)) {
                add(part, pieces);
            }
            toNote.put(part, sum);
        } catch (Storage.DamagedException ofTheDatabase) {
            throw ofTheDatabase;
        } catch (IOException | RuntimeException unreadable) {
            left.put(part, unreadable);
            toNote.put(part, Optional.empty());
        }
    }

    private void add(String part, List<Change.Put> pieces) throws IOException {
        boolean isTaken = inDatabase.contains(part);
        if (isTaken && part.startsWith(PartNames.OWNER)) {
            Document earlier = Launch.header(database, part, formats::document).orElseThrow();
            changes.add(new Change.Put(
                    Address.header(part),
                    SavedOwner.succeeded(earlier, formats.document(pieces.get(0).json()))));
            return;
        }
        String target = isTaken ? PartNames.newAside(part) : part;
        if (PartNames.isWrite(part)) {
            // One that was left has had its place in the line all along.
            boolean keepsPlace = PartNames.writesIn(inDatabase).isEmpty()
                    || (!isTaken && Optional.empty().equals(noted.get(part)));
            target = keepsPlace ? part : PartNames.write(++lastWrite);
        }
        for (Change.Put piece : pieces) {
            Address at = piece.at();
            long position = at.position() + (isTaken && at.position() > WHOLE ? BEHIND : 0);
            changes.add(new Change.Put(new Address(target, at.entry(), position), piece.json()));
        }
    }

    /** Deletes the files that were taken. If this throws, they are recognised at the next launch. */
    void deleteFiles() throws IOException {
        List<Change> taken = toNote.keySet().stream()
                .filter(part -> !left.containsKey(part))
                .<Change>map(part -> new Change.Remove(Address.all(part)))
                .toList();
        if (!taken.isEmpty()) {
            files.commit(taken, false);
        }
        files.tidy();
        toNote.values().removeIf(Optional::isPresent);
        note();
    }

    private void note() throws IOException {
        if (changes.isEmpty() && toNote.equals(noted)) {
            return;
        }
        JsonObject data = new JsonObject();
        toNote.forEach((part, checksum) -> data.addProperty(part, checksum.orElse(null)));
        changes.add(
                toNote.isEmpty()
                        ? new Change.Remove(Address.all(NOTE))
                        : new Change.Put(Address.header(NOTE), Document.text(1, 1, new JsonObject(), data.toString())));
        database.commit(changes, false);
        changes.clear();
        noted.clear();
        noted.putAll(toNote);
    }
}
