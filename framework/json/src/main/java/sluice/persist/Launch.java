package sluice.persist;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.ids.Assigned;
import sluice.persist.internal.Storage;

/** Reads all that one store needs of a storage, and changes nothing. On the thread that adds the feature. */
final class Launch {
    interface Reading<T> {
        T read() throws IOException;
    }

    interface NamedReading<T> {
        T read(String name) throws IOException;
    }

    final Storage storage;
    final Formats formats;
    final NavigableSet<String> parts;
    final RetiredIds retired = new RetiredIds();
    final SavedOwner owner = new SavedOwner();
    final List<FoundPart<?>> found = new ArrayList<>();
    /** The parts that it has tried to read. */
    final Set<String> asked = new HashSet<>();

    final List<Throwable> troubles = new ArrayList<>();

    /** The parts of which nothing could be read, and which must not be changed. */
    final Set<String> unreadable;

    /** Why some of the ids and versions are missing. */
    @Nullable
    Throwable idsLost;

    private Launch(Storage storage, Formats formats, Set<String> unreadable) throws IOException {
        this.storage = storage;
        this.formats = formats;
        this.parts = storage.parts();
        this.unreadable = new HashSet<>(unreadable);
    }

    /** @param mayRetire whether no view can have seen a temporary id yet */
    static Launch of(Storage storage, Formats formats, List<SavedPart<?>> wanted, boolean mayRetire)
            throws IOException {
        Set<String> unreadable = Set.of();
        boolean retires = mayRetire;
        while (true) {
            Launch launch = new Launch(storage, formats, unreadable);
            launch.readAll(wanted, retires);
            // Ids were replaced in the belief that every part could follow, and that no two keys would become one.
            boolean lostRows = retires && launch.found.stream().anyMatch(part -> part.main.reason != null);
            if (!launch.retired.replacesAny() || (launch.unreadable.equals(unreadable) && !lostRows)) {
                return launch;
            }
            unreadable = launch.unreadable;
            retires = false;
        }
    }

    private void readAll(List<SavedPart<?>> wanted, boolean mayRetire) throws IOException {
        SavedIds ids = new SavedIds(formats);
        Optional<FoundPart<Assigned>> live = FoundPart.open(ids, this);
        live.ifPresent(found::add);
        boolean retires = mayRetire
                && unreadable.isEmpty()
                && idsLost == null
                && PartNames.writesIn(parts).isEmpty()
                && !parts.contains(PartNames.IDS_IN_USE)
                && PartNames.startingWith(PartNames.IDS + ".", parts).stream()
                        .allMatch(name -> name.startsWith(PartNames.RETIRED));
        if (retires) {
            ids.retire();
            retired.add(live.orElseThrow().main);
        }
        retired.prepare(this, ids);
        owner.read(this);
        for (SavedPart<?> part : wanted) {
            FoundPart.open(part, this).ifPresent(found::add);
        }
    }

    /** Streams a part, with real ids for those that are retired. */
    void read(String part, Storage.RowReader reader) throws IOException {
        storage.read(
                part,
                (entry, position, json) ->
                        reader.accept(entry, position, json == null ? null : retired.replacedIn(json)));
    }

    /** Returns a part that is only a header. */
    static Optional<Document> header(Storage storage, String part, Function<String, Document> parse)
            throws IOException {
        List<Document> header = new ArrayList<>();
        storage.read(part, (entry, position, json) -> header.add(parse.apply(PartReader.text(json))));
        return header.stream().findFirst();
    }

    /** What is unreadable is never overwritten, yet what the user does from now on must be kept somewhere. */
    <T> Optional<T> withFallback(String name, NamedReading<T> reading) throws IOException {
        String fallback = PartNames.fallbackOf(name);
        Optional<T> main = attempt(name, storage.locate(fallback) + " is used in its place.", () -> reading.read(name));
        return main.isPresent() ? main : attempt(fallback, "Changes are not saved.", () -> reading.read(fallback));
    }

    <T> Optional<T> attempt(String part, String consequence, Reading<T> reading) throws Storage.DamagedException {
        asked.add(part);
        try {
            return Optional.of(reading.read());
        } catch (Storage.DamagedException ofAllParts) {
            throw ofAllParts;
        } catch (IOException | RuntimeException | Error failure) {
            unreadable.add(part);
            report(part, PersistenceException.unreadable(storage.locate(part), failure, consequence));
            return Optional.empty();
        }
    }

    void report(String part, PersistenceException trouble) {
        troubles.add(trouble);
        if (idsLost == null && part.startsWith(PartNames.IDS)) {
            idsLost = trouble;
        }
    }
}
