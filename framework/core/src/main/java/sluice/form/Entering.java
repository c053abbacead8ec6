package sluice.form;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.KeyOrder;
import sluice.store.internal.Checks;
import sluice.store.internal.Settings;

/** Turns what the user does to the nodes of one tree into edits. For one use, on one thread. */
final class Entering {
    ByPath<Edit> edits;

    /** The paths that have been changed, with those around them. */
    final Set<String> touched = new HashSet<>();

    /** The rows that have been removed. */
    final List<String> removed = new ArrayList<>();

    private final GroupNode root;
    private final Layers layers;

    Entering(GroupNode root, Layers layers) {
        this.root = root;
        this.layers = layers;
        this.edits = layers.entry.edits;
    }

    /** Returns the edits that make one record of another. */
    static ByPath<Edit> between(Spec form, Object before, Object after) {
        GroupNode root = GroupNode.of(form, before);
        Entering entering = new Entering(root, Layers.NONE);
        entering.set(root, after);
        return entering.edits;
    }

    void set(Node node, @Nullable Object value) {
        if (node instanceof Leaf leaf) {
            put(leaf, leaf.after(value, null, null));
        } else if (node instanceof ListNode list) {
            setRows(list, list.spec.rowsOf(value));
        } else {
            Object record = value != null ? value : requireNonNull(node.spec.group).blank;
            node.children().forEach(cell -> set(cell, cell.spec.valueIn(record)));
        }
    }

    private void setRows(ListNode list, Map<String, Object> wanted) {
        List<String> keys = List.copyOf(wanted.keySet());
        list.order.stream().filter(key -> !wanted.containsKey(key)).forEach(key -> drop(list, key));
        if (!keys.equals(list.order)) {
            arrange(list, keys);
        }
        wanted.forEach((key, row) -> list.rows
                .get(Paths.ofRow(list.path, key))
                .ifPresentOrElse(shown -> set(shown, row), () -> bring(list, key, row)));
    }

    void replaceAll(ByPath<Edit> others) {
        touched.addAll(others.changedFrom(edits));
        edits = others;
    }

    /** Gives a node another edit, or for null none. */
    void put(Node node, @Nullable Edit edit) {
        edits = edits.put(node.path, edit);
        touch(node, edit != null && edit.kind() != Edit.Kind.SPELLING);
    }

    /** @param keepsRows whether the rows around it are to be noted, in case someone deletes them */
    private void touch(Node node, boolean keepsRows) {
        List<Node> way = Place.wayTo(root, node.path);
        touched.add(node.path);
        for (int at = 1; at < way.size(); at++) {
            Node around = way.get(at);
            touched.add(around.path);
            // Typing into a row that has come back takes its removal back.
            Edit own = edits.get(around.path);
            if (keepsRows
                    && way.get(at - 1) instanceof ListNode list
                    && (own == null || (own.value() == null && around != node))) {
                Object beneath = requireNonNull(((GroupNode) around).presence).beneath();
                edits = edits.put(around.path, Edit.of(Edit.Kind.ROW, around.original, beneath));
                Edit order = edits.get(list.path);
                if (order == null || !ListNode.keysIn(order.value()).contains(Paths.keyIn(around.path, list.path))) {
                    edits = edits.put(list.path, orderOf(list, list.order));
                }
            }
        }
    }

    void add(ListNode list, Object row) {
        String key = list.spec.keyTextOf(row);
        Checks.that(
                !list.order.contains(key),
                "'" + list.path + "' has a row with the key " + list.spec.keyOf(row) + " already");
        arrange(list, Settings.plus(list.order, key));
        bring(list, key, row);
    }

    private void bring(ListNode list, String key, Object row) {
        String path = Paths.ofRow(list.path, key);
        Object beneath = list.presenceOf(key, layers).beneath();
        if (list.presenceOf(key, layers).edit() != null) {
            forget(path);
        }
        edits = edits.put(path, Edit.of(Edit.Kind.ROW, requireNonNullElse(beneath, row), beneath));
        // Its cells may have other values in the record, or in a write that waits.
        if (beneath != null || !layers.submitted(path).isEmpty()) {
            Node.Input input = new Node.Input(
                    requireNonNull(list.spec.row), path, requireNonNullElse(beneath, row), false, layers, List.of());
            set(new GroupNode(input, null, null), row);
        }
    }

    void remove(ListNode list, String key) {
        if (list.order.contains(key)) {
            drop(list, key);
            arrange(
                    list,
                    list.order.stream().filter(other -> !other.equals(key)).toList());
        }
    }

    private void drop(ListNode list, String key) {
        String path = Paths.ofRow(list.path, key);
        Object beneath = list.presenceOf(key, layers).beneath();
        forget(path);
        removed.add(path);
        edits = edits.put(path, beneath == null ? null : Edit.of(Edit.Kind.ROW, null, beneath));
    }

    void move(ListNode list, String key, int index) {
        List<String> keys = new ArrayList<>(list.order);
        if (keys.remove(key)) {
            keys.add(Math.max(0, Math.min(index, keys.size())), key);
            arrange(list, keys);
        }
    }

    private void arrange(ListNode list, List<String> keys) {
        put(list, orderOf(list, keys));
    }

    /** Only settling it ends a conflict. */
    private static Edit orderOf(ListNode list, List<String> keys) {
        return Edit.of(
                Edit.Kind.ORDER,
                List.copyOf(keys),
                list.hasConflict && list.edit != null ? list.edit.base() : list.orderBeneath);
    }

    /** Ends a node's own conflict with the user's value. */
    void keepMine(Node node) {
        Edit edit = node.edit;
        if (edit == null || !node.hasConflict || (node.isOvertaken && node instanceof GroupNode)) {
            return;
        }
        if (node instanceof ListNode list) {
            put(list, Edit.of(Edit.Kind.ORDER, list.order, list.orderBeneath));
        } else if (node instanceof GroupNode row && requireNonNull(row.presence).isAddedTwice()) {
            List<Node> way = Place.wayTo(root, row.path);
            ListNode list = (ListNode) way.get(way.size() - 2);
            bring(list, Paths.keyIn(row.path, list.path), requireNonNull(row.toBuildWith()));
        } else {
            put(node, edit.over(node instanceof Leaf ? node.beneath : node.theirs()));
        }
    }

    /** Ends a node's own conflict with the other side's value. */
    void takeTheirs(Node node) {
        if (node instanceof ListNode list) {
            put(
                    list,
                    Edit.of(
                            Edit.Kind.ORDER,
                            KeyOrder.merged(
                                    list.order, list.order, list.isOvertaken ? list.overtakenBy() : list.orderBeneath),
                            list.orderBeneath));
        } else {
            revert(node);
        }
    }

    /** Drops all edits within a node. A write that waits is overruled where someone else has been quicker. */
    void revert(Node node) {
        if (node instanceof Leaf leaf) {
            put(leaf, leaf.isOvertaken ? leaf.after(leaf.theirs(), null, null) : null);
        } else {
            forget(node.path);
            removed.add(node.path);
            touch(node, false);
            if (node.isOvertaken && node instanceof GroupNode row) {
                Object theirs = row.theirs();
                edits = edits.put(row.path, Edit.of(Edit.Kind.ROW, theirs, theirs == null ? row.original : null));
            }
        }
    }

    private void forget(String path) {
        edits = edits.only((inner, edit) -> !Paths.isWithin(inner, path));
    }
}
