package sluice.records.internal.sync;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import sluice.async.None;
import sluice.form.FieldErrors;
import sluice.records.Unsaved;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Edits;
import sluice.records.internal.table.Overlay;
import sluice.records.internal.table.Overlay.Pending;
import sluice.records.internal.table.Revision;
import sluice.records.internal.table.Word;
import sluice.store.Reply;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Settings;

/** What the end of a write does to its row and to the edits behind it. Store's thread only. */
final class Outcomes<K, V> {
    private final Replica<K, V> replica;
    private final Model<K, V> model;
    private final Line<K, V> line;

    Outcomes(Replica<K, V> replica) {
        this.replica = replica;
        this.model = replica.model;
        this.line = replica.line;
    }

    /** @param isRepeat whether what the server had may be the work of an earlier attempt */
    void answered(K key, String write, Answer<V> answer, Word word, boolean isRepeat) {
        Revision<K, V> table = replica.revision();
        K serverKey = table.ids.serverKey(key);
        List<Pending<V>> edits = new ArrayList<>(table.editsOf(key));
        int at = Line.indexOf(write, edits);
        Edit<V> edit = edits.remove(at).edit();
        V row = answer.row();
        if (edit.isInsert()) {
            table.setCreation(null);
        }
        if (row != null && answer.base() != null) {
            table.hearing(word).hearAnswer(answer.base(), row);
        } else {
            table.hearing(word).hear(serverKey, row);
        }
        List<Pending<V>> later = edits.subList(at, edits.size());
        boolean wasNeedless = !isRepeat && answer.sent() == null && !answer.isReply();
        V base = answer.base();
        if (!isRepeat && base != null) {
            replica.unanswered.foundDone(key, edit, table.ids.toLocal(base), later);
        }
        if (row != null
                && (!later.isEmpty()
                        || replica.unanswered.awaits(key)
                        || replica.wiring.forms.haveEdited(replica.store, key))) {
            V sent = edit.isInsert() || answer.sent() == null ? table.ids.toServer(edit.row()) : answer.sent();
            V own = answer.isReply() ? row : new OwnPart<>(model, answer, sent, row).without(later);
            Collections.copy(
                    later, Edits.rebased(later, table.ids.toLocal(sent), table.ids.toLocal(own), false, model.shape));
            replica.unanswered.stored(key, table.ids.toLocal(sent), table.ids.toLocal(own));
            replica.wiring.forms.stored(replica.store, key, table.ids.toLocal(sent), table.ids.toLocal(own));
        }
        if (row != null) {
            edits.replaceAll(other -> remembering(other, table.ids.toLocal(row)));
        }
        Line.end(line.takeHandles(write), null);
        if (wasNeedless && base == null) {
            replica.unanswered.cameToNothing(key, edit);
            later.removeIf(next -> next.edit().yields());
        }
        line.rewrite(table, key, edits);
        if (wasNeedless && edit.isDelete()) {
            replica.undoing.giveUpRebirth(key);
        }
        if (edit.isInsert()) {
            line.renewIds(serverKey);
            line.renewIds(key);
        }
        replica.subsets.values().stream()
                .filter(subset -> subset.model.matches == null)
                .forEach(subset -> replica.invalidate(subset.query));
    }

    /** A conflict keeps the server's row, for when the table has been cleared. */
    private static <V> Pending<V> remembering(Pending<V> pending, V theirs) {
        Edit.Hold<V> hold = pending.edit().hold();
        return hold == null || hold.theirs() == null
                ? pending
                : new Pending<>(
                        pending.write(),
                        pending.edit()
                                .held(new Edit.Hold<>(hold.status(), hold.messages(), theirs, hold.isTechnical())));
    }

    @SuppressWarnings("unchecked") // The clash is this table's.
    void refused(K key, String write, Throwable error, Word word) {
        List<Reply<None>> handles = line.takeHandles(write);
        if (handles.stream().noneMatch(Reply::isObserved)) {
            replica.notices.held(key, error);
        }
        Line.end(handles, error);
        if (error instanceof Clash clash) {
            V theirs = (V) clash.theirs;
            replica.change(table -> table.hearing(word).hear(table.ids.serverKey(key), theirs));
            hold(
                    key,
                    write,
                    Edit.Hold.of(
                            Unsaved.Status.CONFLICT,
                            theirs == null ? null : replica.ids().toLocal(theirs)));
            replica.decisions.giveWay(key, write);
        } else {
            hold(key, write, refusalFor(error));
        }
        replica.undoing.held(key, write);
    }

    /** A server's messages count the rows of a list as it was sent, with those that were merged in. */
    void merged(K key, String write, Edit<V> sent, Word word) {
        replica.change(table -> table.hearing(word).hear(table.ids.serverKey(key), sent.before()));
        if (Line.indexOf(write, line.editsOf(key)) >= 0) {
            line.replace(key, new Pending<>(write, sent.mapped(replica.ids()::toLocal)));
        }
    }

    private Edit.Hold<V> refusalFor(Throwable error) {
        Map<String, String> byField = error instanceof FieldErrors wrong ? wrong.fieldErrors() : Map.of();
        Map<String, String> messages = byField.isEmpty()
                ? Map.of("", requireNonNullElse(error.getMessage(), error.toString()))
                : new LinkedHashMap<>(byField);
        return new Edit.Hold<>(Unsaved.Status.REFUSED, messages, null, byField.isEmpty());
    }

    void steppedAside(K key, String write) {
        hold(key, write, Edit.Hold.of(Unsaved.Status.WAITING, null));
    }

    /** Takes an edit out of line. The later ones of its row go on without it, and win where they overlap. */
    private void hold(K key, String write, Edit.Hold<V> why) {
        List<Pending<V>> edits = line.editsOf(key);
        int at = Line.indexOf(write, edits);
        if (at < 0) {
            return;
        }
        Edit<V> edit = edits.get(at).edit();
        List<Pending<V>> later = edits.subList(at + 1, edits.size());
        if (edit.isInsert() && !later.isEmpty()) {
            mergeIntoInsert(key, edits.subList(at, edits.size()), why);
            return;
        }
        Optional<Edit<V>> left = (later.isEmpty() ? Optional.of(edit) : Edits.notOverridden(edit, later, model.shape))
                .map(rest -> rest.held(
                        withoutMessagesOf(Edits.minus(edit.fields(model.shape), rest.fields(model.shape)), why)))
                .filter(rest -> line.outbox().keep(write, rest));
        List<Pending<V>> now = new ArrayList<>(Edits.without(edits, at, model));
        if (left.isPresent()) {
            now.add(new Pending<>(write, left.get()));
            replica.references.note(key, left.get());
        } else if (!later.isEmpty()) {
            line.await(later.get(later.size() - 1), line.takeHandles(write));
        }
        line.rewrite(withoutCreation(key), key, now);
    }

    /**
     * What was wrong with a value that has been replaced still tells why the rest was refused, but is not about its
     * field.
     */
    private Edit.Hold<V> withoutMessagesOf(BitSet replaced, Edit.Hold<V> why) {
        Set<String> names = model.shape.namesOf(replaced);
        Map<String, String> messages = new LinkedHashMap<>();
        why.messages().forEach((path, text) -> {
            String field = path.replaceFirst("[.\\[].*", "").replaceAll("[-_]", "");
            messages.merge(
                    names.stream().anyMatch(field::equalsIgnoreCase) ? "" : path,
                    text,
                    (one, other) -> one + "\n" + other);
        });
        return new Edit.Hold<>(why.status(), messages, why.theirs(), why.isTechnical());
    }

    /** They need the row, and may be what it lacked. Sent again in a conflict, it could undo a deletion. */
    private void mergeIntoInsert(K key, List<Pending<V>> edits, Edit.Hold<V> why) {
        replica.set(withoutCreation(key));
        V row = Overlay.replay(edits, null, model.shape);
        if (row == null) {
            edits.forEach(pending -> Line.end(line.takeHandles(pending.write()), null));
            line.drop(key, edits);
            return;
        }
        Edit<V> merged = Edit.of(null, row);
        Pending<V> held = new Pending<>(edits.get(0).write(), merged.held(why));
        V theirs = why.theirs();
        if (theirs != null
                && !merged.conflictsWith(theirs, model).isEmpty()
                && line.outbox().keep(held.write(), held.edit())) {
            line.rewrite(key, Settings.plus(line.editsBut(key, edits), held));
        } else {
            line.queue(merged, edits, List.of());
        }
    }

    private Revision<K, V> withoutCreation(K key) {
        Revision<K, V> table = replica.revision();
        if (replica.table()
                .creation()
                .filter(creation -> creation.key().equals(key))
                .isPresent()) {
            table.setCreation(null);
        }
        return table;
    }

    void discarded(K key, String write) {
        line.editsOf(key).stream().filter(one -> one.write().equals(write)).forEach(one -> {
            replica.unanswered.cameToNothing(key, one.edit());
            replica.references.discarded(key, one.edit());
        });
        takenBack(key, write);
    }

    void takenBack(K key, String write) {
        List<Pending<V>> edits = line.editsOf(key);
        int at = Line.indexOf(write, edits);
        if (at < 0) {
            return;
        }
        Edit<V> edit = edits.get(at).edit();
        Optional<V> with = replica.table().shown().get(key);
        line.rewrite(edit.isInsert() ? withoutCreation(key) : replica.revision(), key, Edits.without(edits, at, model));
        Optional<V> without = replica.table().shown().get(key);
        if (edit.is(Unsaved.Status.WAITING) && with.isPresent() && without.isPresent()) {
            V before = edit.before();
            if (before != null && !edit.isDelete()) {
                // Someone else's change may have been hidden beneath it, and that is still a conflict.
                V own = model.shape
                        .with(without.get(), edit.conflictsWith(without.get(), model), with.get())
                        .orElse(with.get());
                replica.wiring.forms.stored(replica.store, key, with.get(), own);
            }
        }
    }

    /** Has a row read again, as when a write has ended without an answer, and may have been carried out. */
    void leftInDoubt(K key) {
        K serverKey = replica.ids().serverKey(key);
        if (model.isTemporary(serverKey)) {
            replica.invalidate();
        } else {
            replica.change(table ->
                    table.hearing(replica.clock.unasked(Word.Source.READ)).doubt(serverKey));
        }
    }

    void foundKept(String write, Edit<V> edit) {
        K key = line.show(write, edit);
        replica.notices.held(key, null);
        if (replica.references.note(key, edit)) {
            Lifecycle.of(replica.store).whenSettled(() -> replica.references.release(key));
        }
    }
}
