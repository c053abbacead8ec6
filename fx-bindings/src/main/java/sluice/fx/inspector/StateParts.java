package sluice.fx.inspector;

import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sluice.collection.Entities;
import sluice.store.Slice;
import sluice.store.State;

/**
 * The top rows of the state tree: the application's slices, then its runs, queries, forms and views, then the insides
 * if wanted.
 */
final class StateParts {
    private final State before;
    private final State after;
    private final List<Part> parts = new ArrayList<>();

    private StateParts(State before, State after) {
        this.before = before;
        this.after = after;
    }

    static List<Part> of(State before, State after, boolean withInsides) {
        StateParts all = new StateParts(before, after);
        after.slices().stream()
                .filter(slice -> !slice.isAutomatic())
                .forEach(slice -> all.parts.add(all.part(slice, "", true)));
        all.group(
                "Async actions",
                Vocabulary.slices(after, Vocabulary.RUNS).stream()
                        .filter(slice ->
                                Vocabulary.isApplicationsRun(slice.name().substring(Vocabulary.RUNS.length()), after))
                        .map(slice -> all.part(slice, Vocabulary.RUNS, false)));
        all.group(
                "Queries",
                Vocabulary.slices(after, Vocabulary.QUERIES).stream()
                        .map(slice -> all.keyed(slice, Vocabulary.QUERIES, "argument")));
        all.group(
                "Records",
                Vocabulary.slices(after, Vocabulary.RECORDS).stream()
                        .map(slice -> all.part(slice, Vocabulary.RECORDS, false)));
        all.group(
                "Forms",
                Vocabulary.slices(after, Vocabulary.FORMS).stream()
                        .map(slice -> all.keyed(slice, Vocabulary.FORMS, "draft")));
        Vocabulary.slices(after, Vocabulary.VIEWS)
                .forEach(slice ->
                        all.parts.add(Part.of("Local state of views", before.get(slice), after.get(slice), false)));
        if (withInsides) {
            all.group("Sluice's own", Vocabulary.slices(after, "").stream().map(slice -> all.part(slice, "", true)));
        }
        return all.parts;
    }

    private Part part(Slice<?> slice, String prefix, boolean raw) {
        return Part.of(slice.name().substring(prefix.length()), before.get(slice), after.get(slice), raw);
    }

    /** The one entry of a definition that takes no argument stands in its place. */
    private Part keyed(Slice<?> slice, String prefix, String noun) {
        Part whole = part(slice, prefix, false);
        if (!(whole.after() instanceof Entities<?, ?> now && whole.before() instanceof Entities<?, ?> old)) {
            return whole;
        }
        if (now.isEmpty() && old.size() == 1 && old.keyAt(0) == NONE) {
            return Part.of(whole.name(), old.at(0), Part.ABSENT, false);
        }
        return now.size() == 1 && now.keyAt(0) == NONE
                ? Part.of(whole.name(), old.isEmpty() ? Part.ABSENT : old.at(0), now.at(0), false)
                : Part.group(
                        whole.name(), Summary.count(now.size(), noun, noun + "s"), whole.isChanged(), whole::children);
    }

    private void group(String name, Stream<Part> members) {
        List<Part> all = members.toList();
        if (!all.isEmpty()) {
            parts.add(Part.group(name, String.valueOf(all.size()), all.stream().anyMatch(Part::isChanged), () -> all));
        }
    }
}
