package sluice.records.internal.sync;

import java.util.List;
import sluice.async.internal.outbox.WriteQueue;
import sluice.records.Unsaved;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Edits;
import sluice.records.internal.table.Overlay.Pending;

/** What the user decides about a row's edits that have not gone through. Store's thread only. */
public final class Decisions<K, V> {
    private final Replica<K, V> replica;
    private final Model<K, V> model;
    private final Line<K, V> line;

    Decisions(Replica<K, V> replica) {
        this.replica = replica;
        this.model = replica.model;
        this.line = replica.line;
    }

    private List<Pending<V>> editsOf(K key, Unsaved.Status status) {
        return line.editsOf(key).stream().filter(one -> one.edit().is(status)).toList();
    }

    public void retry(K key) {
        editsOf(key, Unsaved.Status.REFUSED).forEach(old -> again(old.edit(), List.of(old)));
        editsOf(key, Unsaved.Status.WAITING).stream()
                .findFirst()
                .ifPresent(first -> WriteQueue.of(replica.store).retry(first.write()));
    }

    private void again(Edit<V> edit, List<Pending<V>> replaced) {
        line.queue(edit.held(null), replaced, List.of());
    }

    /** Gives up the edits that the row's status tells of, newest first. */
    public void discard(K key) {
        List<Pending<V>> gone = replica.table()
                .unsaved()
                .get(key)
                .map(row -> editsOf(key, row.status()))
                .orElse(List.of());
        for (int at = gone.size() - 1; at >= 0; at--) {
            replica.outcomes.discarded(key, gone.get(at).write());
        }
    }

    public void keepMine(K key) {
        List<Pending<V>> clashes = editsOf(key, Unsaved.Status.CONFLICT);
        if (clashes.isEmpty()) {
            retry(key);
        }
        for (Pending<V> clash : clashes) {
            Edit<V> edit = clash.edit();
            V theirs = replica.revision().beneath(edit).orElse(null);
            if (theirs == null) {
                bringBack(key, clashes);
                return;
            }
            V mine = edit.isDelete()
                    ? null
                    : (edit.isInsert()
                                    ? model.shape.with(theirs, edit.conflictsWith(theirs, model), edit.row())
                                    : edit.laidOver(theirs, model.shape))
                            .or(() -> model.shape.with(theirs, model.differingContent(theirs, edit.row()), edit.row()))
                            .orElse(edit.row());
            replica.unanswered.overwrites(key, edit, theirs);
            again(edit.with(theirs, mine), List.of(clash));
        }
    }

    /** Someone else has deleted the row. */
    private void bringBack(K key, List<Pending<V>> clashes) {
        List<Pending<V>> edits = line.editsOf(key);
        V mine = replica.table().unsaved().get(key).flatMap(Unsaved::mine).orElse(null);
        if (mine == null) {
            line.drop(key, clashes);
            return;
        }
        V row = replica.writes.withFreeId(mine);
        if (model.keyOf(row).equals(key)) {
            again(Edit.of(null, row), edits);
        } else {
            again(Edit.of(null, row), List.of());
            line.drop(key, edits);
        }
    }

    public void takeTheirs(K key) {
        List<Pending<V>> clashes = editsOf(key, Unsaved.Status.CONFLICT);
        if (clashes.isEmpty() && !editsOf(key, Unsaved.Status.REFUSED).isEmpty()) {
            discard(key);
        }
        clashes.forEach(clash -> takeTheirs(key, clash));
    }

    /** Settles the conflict of a write at once, if that is an undo. */
    void giveWay(K key, String write) {
        editsOf(key, Unsaved.Status.CONFLICT).stream()
                .filter(clash -> clash.write().equals(write) && clash.edit().yields())
                .forEach(clash -> takeTheirs(key, clash));
    }

    private void takeTheirs(K key, Pending<V> clash) {
        Edit<V> edit = clash.edit();
        replica.revision()
                .beneath(edit)
                .filter(theirs -> !edit.isInsert() && !edit.isDelete())
                .flatMap(theirs -> Edits.withoutFields(edit, edit.conflictsWith(theirs, model), model.shape)
                        .filter(rest -> rest.conflictsWith(theirs, model).isEmpty()))
                .ifPresentOrElse(
                        rest -> {
                            replica.unanswered.cameToNothing(key, Edit.of(rest.after(), edit.after()));
                            again(rest, List.of(clash));
                        },
                        () -> replica.outcomes.discarded(key, clash.write()));
    }
}
