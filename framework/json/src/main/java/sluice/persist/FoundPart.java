package sluice.persist;

import static java.util.Objects.requireNonNull;
import static sluice.persist.internal.Address.ANY;
import static sluice.persist.internal.Address.HEAD;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.session.Ownership.Stamp;
import sluice.collection.Entities;
import sluice.persist.SavedPart.Entry;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.store.Setup;
import sluice.store.Store;

/**
 * One part as a launch finds it. Rows that cannot be read move to an aside, a part of their own with the header that
 * they were written under, and come back when a later launch can read them.
 */
final class FoundPart<T> {
    final SavedPart<T> part;
    final PartReader main;
    final String location;
    final boolean savesByRow;
    final List<Change> owed = new ArrayList<>();
    final List<Change> owedAtSignOut = new ArrayList<>();
    /** The asides that stay, since they still cannot be read. */
    final List<String> setAside = new ArrayList<>();

    private final List<PartReader> asides = new ArrayList<>();
    private @Nullable List<Boolean> placedAsForeign;

    private FoundPart(SavedPart<T> part, PartReader main, Launch launch) throws IOException {
        this.part = part;
        this.main = main;
        this.location = launch.storage.locate(main.name);
        this.savesByRow = launch.storage.savesByRow();
        if (main.reason != null) {
            reportRows(main, launch);
            setAside();
        }
        List<String> others = new ArrayList<>(PartNames.asidesOf(main.name, launch.parts));
        String fallback = PartNames.fallbackOf(part.name);
        if (!main.name.equals(fallback) && launch.parts.contains(fallback)) {
            others.add(fallback);
        }
        for (String other : others) {
            // A fallback began from nothing, and may be years old. Only ids are true whenever they were given.
            if (main.exists && (part.isOneValue() || (other.equals(fallback) && !(part instanceof SavedIds)))) {
                owedAtSignOut.add(new Change.Remove(Address.all(other)));
            } else {
                launch.attempt(other, "It is left out.", () -> read(part, other, launch))
                        .ifPresent(aside -> rejoin(aside, launch));
            }
        }
    }

    /** Returns nothing if there is nowhere that it may be written. */
    static <T> Optional<FoundPart<T>> open(SavedPart<T> part, Launch launch) throws IOException {
        Optional<PartReader> main = launch.withFallback(part.name, name -> read(part, name, launch));
        return main.isEmpty() ? Optional.empty() : Optional.of(new FoundPart<>(part, main.get(), launch));
    }

    /** A file is written whole, so one that cannot be read whole is not used at all. */
    private static PartReader read(SavedPart<?> part, String name, Launch launch) throws IOException {
        PartReader reader = PartReader.read(part, name, launch);
        return part.isOneValue() || !launch.storage.savesByRow() ? reader.whole() : reader;
    }

    private static void reportRows(PartReader reader, Launch launch) {
        Address first = reader.unreadable.get(0);
        int more = reader.unreadable.size() - 1;
        String which = (first.position() == ANY ? "" : "the row at position " + first.position() + " in ") + "entry "
                + first.entry() + (more == 0 ? "" : " (and " + more + " more)");
        launch.report(
                reader.name,
                PersistenceException.unreadable(
                        which + " of " + launch.storage.locate(reader.name),
                        requireNonNull(reader.reason),
                        "The rest is used, and this comes back once it can be read."));
    }

    private void setAside() {
        String aside = PartNames.newAside(main.name);
        setAside.add(aside);
        Set<Address> copied = new LinkedHashSet<>(List.of(Address.header(main.name)));
        for (Address at : main.unreadable) {
            copied.add(new Address(at.part(), at.entry(), at.position() == ANY ? ANY : HEAD));
            copied.add(at);
        }
        copied.forEach(at -> owed.add(new Change.Copy(at, aside)));
        main.unreadable.forEach(at -> owed.add(new Change.Remove(at)));
    }

    private void rejoin(PartReader aside, Launch launch) {
        if (!aside.entries.isEmpty()) {
            asides.add(aside);
        }
        if (aside.reason == null) {
            owed.add(new Change.Remove(Address.all(aside.name)));
            return;
        }
        reportRows(aside, launch);
        setAside.add(aside.name);
        Set<Long> staying = aside.unreadable.stream().map(Address::entry).collect(Collectors.toSet());
        for (StoredEntry one : aside.entries.values()) {
            for (long position : staying.contains(one.number()) ? one.positions() : new long[] {ANY}) {
                owed.add(new Change.Remove(new Address(aside.name, one.number(), position)));
            }
        }
    }

    private Stream<PartReader> sources() {
        return Stream.concat(Stream.of(main), asides.stream()).filter(source -> source.exists);
    }

    /** Puts what was found into the store, or corrects that if the owner has turned out to be someone else. */
    void place(Setup setup, Predicate<Stamp> isForeign) {
        List<Boolean> foreign =
                sources().map(source -> isForeign.test(source.stamp)).toList();
        if (foreign.isEmpty() || foreign.equals(placedAsForeign)) {
            return;
        }
        placedAsForeign = foreign;
        Map<Object, Entry> all = new LinkedHashMap<>();
        sources()
                .forEach(source -> source.entries.values().forEach(one -> {
                    Optional<Entry> left = isForeign.test(source.stamp)
                            ? part.afterSignOut(setup.store(), one.entry())
                            : Optional.of(one.entry());
                    left.ifPresent(entry -> all.merge(entry.key(), entry, (first, more) -> joined(first, more, one)));
                }));
        part.place(setup, List.copyOf(all.values()));
    }

    /** Rows that are missing go back to where they were. Those that are there have been saved since, and stay. */
    private Entry joined(Entry first, Entry more, StoredEntry source) {
        if (!part.isByRow()) {
            return first;
        }
        StoredEntry known = main.entries.get(first.key());
        long[] positions = known == null ? new long[0] : known.positions();
        Entities<Object, Object> rows = first.rows();
        int index = 0;
        for (Object row : more.rows()) {
            long position = index < source.positions().length ? source.positions()[index++] : Long.MAX_VALUE;
            if (!rows.containsKey(rows.keyOf(row))) {
                int found = Arrays.binarySearch(positions, position);
                int place = (found < 0 ? -found - 1 : found)
                        + rows.size()
                        - first.rows().size();
                rows = rows.put(row).move(rows.keyOf(row), Math.min(place, rows.size()));
            }
        }
        return first.with(rows);
    }

    /** Returns whether it has just what its last save has left. */
    boolean isWhole() {
        return main.reason == null && asides.isEmpty() && setAside.isEmpty();
    }

    boolean wasForeign() {
        return placedAsForeign != null && placedAsForeign.contains(true);
    }

    /** @param isBuilding whether what the store holds without any source is only a default */
    KeptPart<T> keep(Store store, Formats formats, boolean isBuilding) {
        return new KeptPart<>(this, formats, isBuilding && placedAsForeign == null ? part.capture(store) : null);
    }
}
