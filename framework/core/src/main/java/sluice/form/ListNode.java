package sluice.form;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.form.internal.Edit;
import sluice.form.internal.KeyOrder;

/** A list of rows. An edit within one row costs O(log n), and any other change O(n). */
final class ListNode extends Node {
    private static final Entities<String, Node> NO_ROWS = Entities.keyedBy(row -> row.path);

    /** The record's rows, by the texts of their keys. */
    Map<String, Object> known = Map.of();

    /** The texts of the keys, without the user's edits. */
    List<String> orderBeneath = List.of();

    /** Those of the rows that are shown. */
    List<String> order = List.of();

    List<Object> keys = List.of();
    Entities<String, Node> rows = NO_ROWS;
    Entities<String, Node> needingAttention = NO_ROWS;

    /** The values of the rows that are right. */
    Entities<Object, Object> right;

    /** The edits of rows that are not shown, and would be without them. */
    private Map<String, Edit> removals = Map.of();

    private Tally within = Tally.NONE;

    ListNode(Input input, @Nullable ListNode before) {
        super(input);
        Layers layers = input.layers();
        beneath = layers.known(path, original);
        edit = layers.entry.edits.get(path);
        right = before != null ? before.right : Entities.keyedBy(spec::keyOf);
        Map<String, List<String>> touched = input.touched().stream()
                .filter(one -> one.startsWith("[", path.length()))
                .collect(Collectors.groupingBy(one -> Paths.keyIn(one, path)));
        if (before == null || before.beneath != beneath || before.edit != edit || !updateRows(input, touched, before)) {
            makeRows(input, touched, before);
        }
        if (within.broken() == 0 && layers.isLoaded) {
            value = right.asList();
            problem = spec.problemOf(value);
        }
        // The user may have typed what a waiting write replaces.
        isAsInRecord = within.dirty() == 0 && !isChanged && !layers.isWaiting();
        finish(within, layers);
    }

    /** Returns the texts of the keys of the list at a path, or none if it is not there. */
    static List<String> keysAt(GroupNode outermost, String path) {
        Place place = Place.in(outermost, path);
        return place != null && place.node() instanceof ListNode list ? list.order : List.of();
    }

    /** Returns false if a row comes or goes. */
    private boolean updateRows(Input input, Map<String, List<String>> touched, ListNode before) {
        known = before.known;
        orderBeneath = before.orderBeneath;
        order = before.order;
        keys = before.keys;
        rows = before.rows;
        needingAttention = before.needingAttention;
        removals = before.removals;
        within = before.within;
        isChanged = before.isChanged;
        hasConflict = before.hasConflict;
        isOvertaken = before.isOvertaken;
        for (Map.Entry<String, List<String>> one : touched.entrySet()) {
            String inner = Paths.ofRow(path, one.getKey());
            GroupNode old = (GroupNode) rows.get(inner).orElse(null);
            GroupNode now = old == null
                    ? null
                    : rowOf(input, inner, presenceOf(one.getKey(), input.layers()), one.getValue(), old);
            if (old == null || now == null) {
                return false;
            }
            rows = rows.put(now);
            within = within.plus(old.tally, -1).plus(now.tally, 1);
            needingAttention = now.tally.needsAttention() ? needingAttention.put(now) : needingAttention.remove(inner);
            updateValue(old, now);
        }
        return true;
    }

    private void updateValue(GroupNode old, GroupNode now) {
        Object key = keyOf(now);
        if (now.tally.broken() > 0 || now.value == null) {
            right = right.remove(key);
            return;
        }
        right = right.put(now.value);
        if (old.tally.broken() > 0 || old.value == null) {
            int neighbour = -1;
            for (int at = rows.indexOf(now.path) - 1; at >= 0 && neighbour < 0; at--) {
                neighbour = right.indexOf(keys.get(at));
            }
            right = right.move(key, neighbour + 1);
        }
    }

    private void makeRows(Input input, Map<String, List<String>> touched, @Nullable ListNode before) {
        isOvertaken = false;
        Layers layers = input.layers();
        known = before != null && before.beneath == beneath ? before.known : spec.rowsOf(beneath);
        List<String> all = List.copyOf(known.keySet());
        for (Edit submitted : layers.submitted(path)) {
            isOvertaken |= layers.isQueued(path)
                    && KeyOrder.clash(keysIn(submitted.base()), keysIn(submitted.value()), all)
                    && !isOwnOrder(layers);
            all = merged(submitted, all);
        }
        Map<String, Presence> presences = new HashMap<>();
        Function<String, Presence> presenceOf =
                key -> presences.computeIfAbsent(key, unused -> presenceOf(key, layers));
        orderBeneath = all.stream()
                .filter(key -> presenceOf.apply(key).beneath() != null)
                .toList();
        List<Node> shown = new ArrayList<>();
        Map<String, Edit> gone = new LinkedHashMap<>();
        for (String key : edit == null ? all : merged(edit, all)) {
            String inner = Paths.ofRow(path, key);
            Presence presence = presenceOf.apply(key);
            GroupNode old =
                    before == null ? null : (GroupNode) before.rows.get(inner).orElse(null);
            GroupNode row = rowOf(input, inner, presence, touched.getOrDefault(key, List.of()), old);
            if (row != null) {
                shown.add(row);
            } else if (presence.row() == null && presence.isChanged()) {
                gone.put(inner, requireNonNull(presence.edit()));
            }
        }
        removals = gone;
        rows = (before == null ? NO_ROWS : before.rows).replaceAll(shown);
        needingAttention = NO_ROWS.putAll(
                shown.stream().filter(row -> row.tally.needsAttention()).toList());
        order = shown.stream().map(row -> Paths.keyIn(row.path, path)).toList();
        keys = shown.stream().map(this::keyOf).toList();
        right = right.replaceAll(shown.stream()
                .filter(row -> row.tally.broken() == 0)
                .map(row -> row.value)
                .filter(Objects::nonNull)
                .toList());
        within = shown.stream().map(row -> row.tally).reduce(Tally.NONE, (sum, one) -> sum.plus(one, 1));
        isChanged = !removals.isEmpty() || !KeyOrder.areInOrder(orderBeneath, order);
        hasConflict = isOvertaken
                || (edit != null
                        && !layers.isNew
                        && KeyOrder.clash(keysIn(edit.base()), keysIn(edit.value()), orderBeneath));
    }

    /** The record may show a write early. */
    private boolean isOwnOrder(Layers layers) {
        return layers.submitted(path).stream()
                .anyMatch(submitted -> KeyOrder.areInOrder(keysIn(submitted.value()), overtakenBy()));
    }

    @Override
    List<String> overtakenBy() {
        return List.copyOf(known.keySet());
    }

    private static List<String> merged(Edit edit, List<String> theirs) {
        return KeyOrder.merged(keysIn(edit.base()), keysIn(edit.value()), theirs);
    }

    @SuppressWarnings("unchecked") // It is the value or base of an order.
    static List<String> keysIn(@Nullable Object order) {
        return order == null ? List.of() : (List<String>) order;
    }

    Presence presenceOf(String key, Layers layers) {
        return Presence.of(requireNonNull(spec.row), Paths.ofRow(path, key), known.get(key), layers);
    }

    private @Nullable GroupNode rowOf(
            Input list, String inner, Presence presence, List<String> touched, @Nullable GroupNode old) {
        if (presence.isAddedTwice() && list.layers().submitted(inner).isEmpty()) {
            GroupNode mine = shownAs(list, inner, presence.asClash(), touched, old);
            if (mine != null && !mine.spec.areAlike(mine.value, presence.known())) {
                return mine;
            }
        }
        return shownAs(list, inner, presence, touched, old);
    }

    private @Nullable GroupNode shownAs(
            Input list, String inner, Presence presence, List<String> touched, @Nullable GroupNode old) {
        if (presence.row() == null) {
            return null;
        }
        Input input = new Input(
                requireNonNull(spec.row),
                inner,
                presence.row(),
                isFresh || presence.known() == null,
                list.layers(),
                touched);
        GroupNode row = old != null && old.standsFor(input) && presence.equals(old.presence)
                ? old
                : new GroupNode(input, presence, old);
        if (row.value != null && !spec.keyOf(row.value).equals(keyOf(row))) {
            throw new IllegalStateException(
                    "The group of '" + path + "' must keep a row's key, but has changed " + keyOf(row));
        }
        return presence.isOrphan() && row.children().stream().allMatch(cell -> cell.tally.dirty() == 0) ? null : row;
    }

    private Object keyOf(Node row) {
        return spec.keyOf(requireNonNull(row.original));
    }

    @Override
    boolean isEmpty() {
        return rows.isEmpty();
    }

    @Override
    @Nullable
    Object toBuildWith() {
        return rows.isEmpty() && beneath == null && spec.isOptional
                ? null
                : rows.stream().map(Node::toBuildWith).toList();
    }

    @Override
    List<Node> children() {
        return rows.asList();
    }

    @Override
    @Nullable
    Node childOn(String inner) {
        int end = inner.indexOf(']', path.length());
        return end < 0 ? null : rows.get(inner.substring(0, end + 1)).orElse(null);
    }

    @Override
    void forEachChanged(Node before, Consumer<String> changed) {
        changed.accept(path);
        for (Entities.Change<String, Node> change : rows.changesFrom(((ListNode) before).rows)) {
            Node old = change.before();
            Node now = change.after();
            if (old != null && now != null) {
                now.forEachChanged(old, changed);
            } else {
                requireNonNullElse(old, now).forEachPath(changed);
            }
        }
    }

    @Override
    void forEachLive(boolean forSubmit, BiConsumer<String, Edit> found) {
        removals.forEach(found);
        boolean any = isChanged;
        for (Node row : rows) {
            List<Edit> cells = new ArrayList<>(0);
            row.forEachLive(forSubmit, (inner, cell) -> {
                cells.add(cell);
                found.accept(inner, cell);
            });
            Edit own = row.edit;
            boolean counts = row.isChanged || cells.stream().anyMatch(Edit::lasts);
            // A submit sends a row that is shown again.
            if (own != null && counts && !(forSubmit && own.value() == null)) {
                found.accept(row.path, own);
            }
            any |= counts;
        }
        if (edit != null && any) {
            found.accept(path, edit);
        }
    }
}
