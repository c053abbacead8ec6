package sluice.persist;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import sluice.persist.internal.Change;
import sluice.persist.internal.Storage;

/** A database that has taken over its folder's files. One that could not be read stays a file, and keeps its name. */
final class ImportingStorage implements Storage {
    private final Storage database;
    private final FileStorage files;
    private final Formats formats;
    private final Set<String> left = new TreeSet<>();

    ImportingStorage(Storage database, FileStorage files, Formats formats, List<Throwable> troubles)
            throws IOException {
        this.database = database;
        this.files = files;
        this.formats = formats;
        importFiles(troubles);
    }

    private void importFiles(List<Throwable> troubles) throws IOException {
        Import taking = new Import(database, files, formats);
        taking.commit();
        try {
            taking.deleteFiles();
        } catch (IOException later) {
            troubles.add(PersistenceException.unfinished(later));
        }
        files.close();
        left.clear();
        Set<String> inDatabase = taking.left.isEmpty() ? Set.of() : database.parts();
        taking.left.forEach((part, why) -> {
            if (inDatabase.contains(part)) {
                troubles.add(PersistenceException.unreadable(files.locate(part), why, "It is not imported."));
            } else {
                left.add(part);
            }
        });
    }

    @Override
    public NavigableSet<String> parts() throws IOException {
        NavigableSet<String> parts = new TreeSet<>(database.parts());
        parts.remove(Import.NOTE);
        parts.addAll(left);
        return parts;
    }

    @Override
    public void read(String part, RowReader reader) throws IOException {
        if (left.contains(part) && PartNames.isWrite(part)) {
            importFiles(new ArrayList<>()); // A stuck write is read again, and may have been mended.
        }
        (left.contains(part) ? files : database).read(part, reader);
    }

    @Override
    public void commit(List<Change> changes, boolean erasing) throws IOException {
        List<Change> discarded = left.isEmpty()
                ? List.of()
                : changes.stream()
                        .filter(change -> change instanceof Change.Remove
                                && left.contains(change.at().part()))
                        .toList();
        for (Change removal : discarded) {
            files.commit(List.of(removal), false);
            left.remove(removal.at().part());
        }
        database.commit(changes, erasing);
    }

    @Override
    public void tidy() throws IOException {
        database.tidy();
    }

    @Override
    public boolean savesByRow() {
        return database.savesByRow();
    }

    @Override
    public String locate(String part) {
        return (left.contains(part) ? files : database).locate(part);
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}
