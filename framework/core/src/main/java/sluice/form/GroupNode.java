package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Edit;

/** A whole form, a nested record or a row. */
final class GroupNode extends Node {
    final FieldGroup<?> fields;
    final @Nullable Presence presence;
    private final List<Node> cells = new ArrayList<>();
    private final BitSet skipped = new BitSet();

    /** Whether it is optional and empty, so that nothing in it is wrong. */
    boolean isBlank;

    Findings findings = Findings.NONE;

    /** @param presence for a row, how it stands in its list */
    GroupNode(Input input, @Nullable Presence presence, @Nullable GroupNode before) {
        super(input);
        Layers layers = input.layers();
        this.fields = requireNonNull(spec.group);
        this.presence = presence;
        beneath = layers.known(path, original);
        Tally within = addCells(input, before);
        isAsInRecord = cells.stream().allMatch(cell -> cell.isAsInRecord);
        isBlank = spec.isOptional && isEmpty();
        if (presence != null) {
            edit = presence.edit();
            isChanged = presence.isChanged();
            hasConflict = presence.hasConflict();
            isOvertaken = presence.isOvertaken();
        }
        if (isBlank) {
            within = new Tally(0, 0, within.conflicts(), within.dirty());
            value = isAsInRecord ? beneath : null;
        } else if (layers.isLoaded) {
            findings = Findings.in(this, within, layers, before == null ? Findings.NONE : before.findings);
            within = within.plus(findings.tally(), 1);
            if (within.broken() == 0 && !path.isEmpty()) {
                build();
            }
        }
        finish(within, layers);
    }

    /** Returns the tree of a record without a draft. */
    static GroupNode of(Spec form, Object record) {
        return new GroupNode(new Input(form, "", record, false, Layers.NONE, List.of()), null, null);
    }

    /** Returns the texts of the keys of each list in it. */
    Map<String, List<String>> keysOfLists() {
        Map<String, List<String>> lists = new LinkedHashMap<>();
        Deque<Node> open = new ArrayDeque<>(cells);
        for (Node node = open.poll(); node != null; node = open.poll()) {
            if (node instanceof ListNode list) {
                lists.put(list.path, list.order);
            }
            open.addAll(node.children());
        }
        return Collections.unmodifiableMap(lists);
    }

    private Tally addCells(Input input, @Nullable GroupNode before) {
        Tally within = Tally.NONE;
        for (Spec part : fields.specs) {
            Node old = before == null ? null : before.cells.get(cells.size());
            String inner = old != null ? old.path : Paths.joined(path, part.name);
            Node cell = Node.of(
                    new Input(
                            part,
                            inner,
                            old != null && before != null && before.beneath == beneath
                                    ? old.original
                                    : part.valueIn(beneath != null ? beneath : fields.blank),
                            isFresh,
                            input.layers(),
                            input.touched().stream()
                                    .filter(one -> Paths.isWithin(one, inner))
                                    .toList()),
                    old);
            skipped.set(cells.size(), part.condition != null && !holds(part.condition));
            within = skipped.get(cells.size()) ? within : within.plus(cell.tally, 1);
            cells.add(cell);
        }
        return within;
    }

    private boolean holds(Spec.Condition condition) {
        Place other = Place.in(this, Paths.joined(path, condition.field().path));
        Object given = other != null && other.applies() && other.node().problem == null ? other.node().value : null;
        return given != null && condition.holds().test(given);
    }

    /** A whole form is built only for a submit, since its constructor need not be cheap. */
    private void build() {
        try {
            value = isAsInRecord && beneath != null ? beneath : buildOver(beneath);
        } catch (RuntimeException refused) {
            problem = Findings.messageOf(refused);
            return;
        }
        problem = spec.problemOf(value);
    }

    Object buildOver(@Nullable Object old) {
        return fields.build(old != null ? old : fields.blank, new Draft<>(this, null));
    }

    boolean applies(Node cell) {
        return skipped.isEmpty() || !skipped.get(cells.indexOf(cell));
    }

    @Override
    @Nullable
    Object theirs() {
        return presence == null ? beneath : isOvertaken ? presence.known() : presence.beneath();
    }

    @Override
    boolean isEmpty() {
        return cells.stream()
                .allMatch(cell -> !applies(cell)
                        || cell.isEmpty()
                        || (fields.blank != null
                                && cell.value != null
                                && cell.spec.areAlike(cell.value, cell.spec.valueIn(fields.blank))));
    }

    @Override
    @Nullable
    Object toBuildWith() {
        return value != null || isBlank ? value : buildOver(beneath);
    }

    @Override
    List<Node> children() {
        return cells;
    }

    /** A field's own name may have a dot. */
    @Override
    @Nullable
    Node childOn(String inner) {
        Node around = null;
        for (Node cell : cells) {
            if (cell.path.equals(inner)) {
                return cell;
            }
            around = !(cell instanceof Leaf) && Paths.isWithin(inner, cell.path) ? cell : around;
        }
        return around;
    }

    @Override
    void forEachChanged(Node other, Consumer<String> changed) {
        GroupNode before = (GroupNode) other;
        changed.accept(path);
        findings.forEachPath(changed);
        before.findings.forEachPath(changed);
        boolean differsForAll = isBlank != before.isBlank || isStarting() != before.isStarting();
        for (int at = 0; at < cells.size(); at++) {
            Node now = cells.get(at);
            Node old = before.cells.get(at);
            if (differsForAll || skipped.get(at) != before.skipped.get(at)) {
                now.forEachPath(changed);
                old.forEachPath(changed);
            } else if (now != old) {
                now.forEachChanged(old, changed);
            }
        }
    }

    /** Returns whether the user is filling it in from nothing. */
    boolean isStarting() {
        return isFresh || beneath == null;
    }

    @Override
    void forEachLive(boolean forSubmit, BiConsumer<String, Edit> found) {
        cells.stream().filter(cell -> !forSubmit || applies(cell)).forEach(cell -> cell.forEachLive(forSubmit, found));
    }
}
