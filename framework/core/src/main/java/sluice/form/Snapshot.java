package sluice.form;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.FormTable;
import sluice.form.internal.FormTable.Held;

/** One draft over its record, in one state of the store. Not a record, so that no tool looks inside. Immutable. */
final class Snapshot {
    final Form<?, ?> form;
    final FormTable.Row row;

    /** As the store has it. */
    final Entry stored;

    /** That with the edits which the table holds. */
    final Entry entry;

    /** Those edits. */
    final List<Held> held;

    final Optional<Object> record;
    final boolean isLoaded;
    final Layers layers;
    final GroupNode root;

    Snapshot(Form<?, ?> form, Entry stored, FormTable.Row row, @Nullable Snapshot before) {
        this.form = form;
        this.row = row;
        this.stored = stored;
        Entry own = HeldEdits.withoutSettled(form, stored, row.held());
        this.held = HeldEdits.shownBy(form, own, row.held());
        this.record = form.isNew
                ? stored.record.or(row::beneath)
                : row.beneath()
                        .or(() -> held.stream().findFirst().map(one -> requireNonNullElse(one.before(), one.after())))
                        .or(() -> stored.record);
        this.entry = held.isEmpty() ? own : HeldEdits.adopted(form, own, held, record.orElseThrow());
        this.isLoaded =
                row.beneath().isPresent() || (form.table == null ? stored.seen : row.isDeleted() && record.isPresent());
        this.layers = new Layers(entry, form.isNew, isLoaded, before == null ? null : before.layers);
        Optional<List<String>> touched = before == null ? Optional.empty() : layers.changedFrom(before.layers);
        this.root = (GroupNode) Node.of(
                new Node.Input(form.spec, "", record.orElse(null), form.isNew, layers, touched.orElse(List.of())),
                before != null && touched.isPresent() ? before.root : null);
    }

    Snapshot with(Entry other) {
        return new Snapshot(form, other, row, this);
    }

    @Nullable
    Place placeOf(String path) {
        return Place.in(root, path);
    }

    boolean isDirty() {
        return root.tally.dirty() > 0 || !held.isEmpty();
    }

    boolean isValid() {
        return isLoaded && !root.tally.isWrong();
    }

    boolean isGone() {
        return isLoaded && row.beneath().isEmpty();
    }

    boolean isBlocked() {
        return form.blocksOnConflict && (root.tally.conflicts() > 0 || (isGone() && !entry.revives));
    }

    /** Returns the places within a node that are wrong or in a conflict, in the form's order. */
    List<Place> troubled(Node within) {
        Set<String> paths = new HashSet<>();
        root.forEachTroubled(paths::add);
        paths.removeIf(path -> !Paths.isWithin(path, within.path));
        return inOrder(paths)
                .filter(place -> place.problem() != null || place.hasConflict())
                .toList();
    }

    List<Place> conflicts() {
        return root.tally.conflicts() == 0
                ? List.of()
                : troubled(root).stream().filter(Place::hasConflict).toList();
    }

    Stream<Place> inOrder(Set<String> paths) {
        return paths.stream()
                .map(this::placeOf)
                .filter(Objects::nonNull)
                .map(place -> Map.entry(positionOf(place.node()), place))
                .sorted(Map.Entry.comparingByKey(Arrays::compare))
                .map(Map.Entry::getValue);
    }

    private int[] positionOf(Node node) {
        List<Node> way = Place.wayTo(root, node.path);
        return IntStream.range(1, way.size())
                .map(at -> way.get(at - 1) instanceof ListNode list
                        ? list.rows.indexOf(way.get(at).path)
                        : way.get(at - 1).children().indexOf(way.get(at)))
                .toArray();
    }

    /** Returns what the slow checks within a node have yet to be asked. */
    List<Question> questions(Node within) {
        List<Question> open = new ArrayList<>();
        if (form.hasSlowChecks) {
            within.forEachPath(path -> Optional.ofNullable(questionAt(path)).ifPresent(open::add));
        }
        return open;
    }

    @Nullable
    Question questionAt(String path) {
        Place place = placeOf(path);
        return place == null ? null : place.question();
    }

    @Override
    public String toString() {
        return "a draft's state";
    }
}
