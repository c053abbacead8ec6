package sluice.records.internal.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.RowLists;
import sluice.records.internal.model.Shape;
import sluice.records.internal.table.Overlay.Pending;

/** What becomes of a row's later edits when an earlier one ends. Each was made over those before it. Any thread. */
public final class Edits {
    private Edits() {}

    /** Returns the edits as if one of them had never been made. */
    public static <V> List<Pending<V>> without(List<Pending<V>> edits, int at, Model<?, V> model) {
        Edit<V> gone = edits.get(at).edit();
        List<Pending<V>> later = new ArrayList<>(edits.subList(at + 1, edits.size()));
        V before = gone.before();
        if (before == null) {
            later = later.stream().dropWhile(next -> !next.edit().isInsert()).toList();
        } else if (!gone.isDelete()) {
            later = rebased(later, gone.row(), before, true, model.shape);
        } else if (!later.isEmpty() && later.get(0).edit().isInsert()) {
            Edit<V> again = later.get(0).edit(); // The row is still there.
            V after = model.shape
                    .with(before, model.differingContent(before, again.row()), again.row())
                    .orElse(again.row());
            later.set(0, new Pending<>(later.get(0).write(), again.with(before, after)));
        }
        return Stream.concat(edits.stream().limit(at), later.stream()).toList();
    }

    /**
     * Returns edits that were made over one row as if they had been made over another.
     *
     * @param wholly whether to change the fields too that an edit only carries along
     */
    public static <V> List<Pending<V>> rebased(List<Pending<V>> edits, V from, V to, boolean wholly, Shape<V> shape) {
        BitSet moved = shape.differing(from, to);
        List<Pending<V>> result = new ArrayList<>();
        for (Pending<V> pending : edits) {
            BitSet own = pending.edit().fields(shape);
            BitSet byRow = new BitSet();
            Edit<V> edit = withListsRebased(pending.edit(), moved, from, to, byRow, shape);
            V before = edit.before();
            Optional<Edit<V>> changed = Optional.empty();
            if (before != null) {
                BitSet following = minus(minus(moved, byRow), shape.differing(before, from));
                BitSet carried = minus(following, own);
                changed = Optional.of(edit)
                        .filter(unused -> wholly && !carried.isEmpty())
                        .flatMap(unused -> shape.with(before, following, to))
                        .flatMap(old -> shape.with(edit.row(), carried, to).map(now -> edit.with(old, now)))
                        .or(() -> shape.with(before, minus(following, carried), to)
                                .filter(old -> old != before)
                                .map(old -> edit.with(old, edit.after())));
            }
            Edit<V> now = changed.orElse(edit);
            result.add(now == pending.edit() ? pending : new Pending<>(pending.write(), now));
            moved.andNot(minus(own, byRow));
        }
        return result;
    }

    /** @param byRow is given the lists in which the update is about other rows than those that move */
    private static <V> Edit<V> withListsRebased(
            Edit<V> edit, BitSet moved, V from, V to, BitSet byRow, Shape<V> shape) {
        Edit<V> result = edit;
        BitSet own = edit.isInsert() || edit.isDelete() ? new BitSet() : edit.fields(shape);
        for (int field : own.stream().filter(moved::get).toArray()) {
            UnaryOperator<Optional<V>> moving = given -> given.flatMap(row -> shape.listsIn(field, from, to, row)
                    .flatMap(RowLists::merged)
                    .flatMap(list -> shape.with(row, field, list)));
            Optional<V> before = moving.apply(Optional.ofNullable(result.before()));
            Optional<V> after =
                    moving.apply(Optional.of(result.row()).filter(row -> isApart(field, from, to, row, shape)));
            byRow.set(field, before.isPresent() && after.isPresent());
            result = before.isEmpty() ? result : result.with(before.get(), after.orElse(result.row()));
        }
        return result;
    }

    private static <V> boolean isApart(int field, V base, V one, V other, Shape<V> shape) {
        return shape.listsIn(field, base, one, other).filter(RowLists::areApart).isPresent();
    }

    /** Returns what later edits leave of an update, if anything. */
    public static <V> Optional<Edit<V>> notOverridden(Edit<V> edit, List<Pending<V>> later, Shape<V> shape) {
        BitSet overridden = new BitSet();
        for (Pending<V> next : later) {
            next.edit().fields(shape).stream()
                    .filter(field -> !areOfOtherRows(field, edit, next.edit(), shape))
                    .forEach(overridden::set);
        }
        return withoutFields(edit, overridden, shape);
    }

    /** One that is held may be the older of the two, and so lack the rows of the other. */
    private static <V> boolean areOfOtherRows(int list, Edit<V> edit, Edit<V> next, Shape<V> shape) {
        V beneath = next.before();
        if (beneath == null || next.isDelete()) {
            return false;
        }
        return next.hold() == null
                ? isApart(list, edit.row(), requireNonNull(edit.before()), next.row(), shape)
                : shape.listsIn(list, beneath, next.row(), edit.row()).isPresent();
    }

    /** Returns an update that leaves some fields alone, unless nothing is left. Fields that need each other stay. */
    public static <V> Optional<Edit<V>> withoutFields(Edit<V> edit, BitSet fields, Shape<V> shape) {
        V before = requireNonNull(edit.before());
        return minus(edit.fields(shape), fields).isEmpty()
                ? Optional.empty()
                : Optional.of(shape.with(edit.row(), fields, before)
                        .map(after -> edit.with(before, after))
                        .orElse(edit));
    }

    public static BitSet minus(BitSet fields, BitSet others) {
        BitSet rest = (BitSet) fields.clone();
        rest.andNot(others);
        return rest;
    }
}
