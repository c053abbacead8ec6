package sluice.records.internal.sync;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.RetryHint;
import sluice.async.Worker;
import sluice.async.internal.run.Call;
import sluice.async.internal.run.Failures;
import sluice.async.internal.run.Job;
import sluice.records.Backend;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Edits;
import sluice.store.internal.Instruction;

/** The worker of a write, which lays its edit over the newest row that it can find. */
record Sender<K, V>(Wiring<K, V> wiring) implements Worker<Edit<V>, Answer<V>> {
    private static final int MOST_MERGES = 10;

    /**
     * One attempt, with the server's ids.
     *
     * @param known the confirmed row, if the server has told of it in this launch
     * @param isRepeat whether an earlier attempt may have been carried out
     */
    record Plan<V>(Edit<V> edit, @Nullable V known, boolean isRepeat) {}

    @Override
    @SuppressWarnings("unchecked") // It is this table's run.
    public Answer<V> run(Edit<V> first, AsyncContext context) throws Exception {
        Attempt attempt =
                new Attempt((Sending<K, V>) requireNonNull(Job.of(context).run.part(Sending.class)), context);
        return attempt.edit.isInsert() ? attempt.insert() : attempt.change();
    }

    private final class Attempt {
        private final Model<K, V> model = wiring.model;
        private final Sending<K, V> sending;
        private final Plan<V> plan;
        private final Edit<V> edit;
        private final K key;
        private final AsyncContext context;
        private final Backend<? super K, V> backend;
        private final Call<?> call;
        private final String idempotencyKey;

        Attempt(Sending<K, V> sending, AsyncContext context) {
            this.sending = sending;
            this.plan = requireNonNull(sending.plan);
            this.edit = plan.edit;
            this.key = model.keyOf(edit.row());
            this.context = context;
            this.backend = context.service(wiring.remote).backend();
            this.call = Job.of(context).call;
            this.idempotencyKey = requireNonNull(call.idempotencyKey);
        }

        Answer<V> insert() throws Exception {
            V row = edit.row();
            if (model.ids != null) {
                V stored = backend.insert(row, context).orElse(null);
                model.requireKey(stored);
                return new Answer<>(null, row, stored, !plan.isRepeat);
            }
            V found = plan.isRepeat || plan.known != null ? read() : null;
            if (found == null) {
                try {
                    return answer(null, row, backend.insert(row, context));
                } catch (Exception failure) {
                    found = readAfter(failure);
                    if (found == null) {
                        throw failure;
                    }
                }
            }
            requireNoClash(found, plan.isRepeat ? model.shape.stamps() : new BitSet(), "exists already");
            return new Answer<>(null, null, found, false);
        }

        /** A server without versions cannot tell that a row is stale, and many that have them do not for a delete. */
        Answer<V> change() throws Exception {
            boolean isChecked = model.versionOf(plan.known).isPresent() && !edit.isDelete() && !plan.isRepeat;
            V base = isChecked ? plan.known : read();
            for (int merges = 0; merges < MOST_MERGES; merges++) {
                if (base == null) {
                    if (edit.isDelete()) {
                        return new Answer<>(null, null, null, false);
                    }
                    throw new Clash(describe("has been deleted"), null);
                }
                requireNoClash(base, new BitSet(), "has been changed");
                try {
                    return send(base);
                } catch (Exception failure) {
                    V now = readAfter(failure);
                    if (now != null
                            && (model.shape.areAlike(now, base)
                                    || !hintOf(failure).isConflict())) {
                        throw failure;
                    }
                    base = now;
                }
            }
            throw new IOException(describe("is changed too often to get a write in"));
        }

        private Answer<V> send(V base) throws Exception {
            Optional<String> version = model.versionOf(base).map(String::valueOf);
            // Over another row it is another request, whose key the server must not take for a repeat.
            call.idempotencyKey = idempotencyKey + "/" + version.orElseGet(() -> fingerprintOf(base));
            call.version = version.orElse(null);
            call.kindOfRecord = model.name;
            call.record = key::toString;
            if (edit.isDelete()) {
                backend.delete(key, base, context);
                return new Answer<>(null, null, null, true);
            }
            V after = edit.laidOver(base, model.shape).orElseThrow();
            sending.merged = model.shape.differing(after, edit.row()).intersects(edit.fields(model.shape))
                    ? edit.with(base, after)
                    : null;
            if (model.shape.areAlike(base, after)) {
                return new Answer<>(base, null, base, false);
            }
            requireChecked(base, after);
            return answer(base, after, backend.update(key, base, after, context));
        }

        private void requireChecked(V base, V after) throws Exception {
            for (Map.Entry<String, V> byForm : edit.checked().entrySet()) {
                Optional<String> objection =
                        model.differingContent(byForm.getValue(), after).isEmpty()
                                ? Optional.empty()
                                : context.await(new Instruction<Optional<String>>(
                                        model.name + "/write/check",
                                        null,
                                        (store, reply) -> reply.succeed(wiring.forms.objectionTo(
                                                store, after, byForm.getKey(), byForm.getValue(), base))));
                if (objection.isPresent()) {
                    sending.merged = edit.with(base, after);
                    throw new Objection(objection.get());
                }
            }
        }

        private String fingerprintOf(V row) {
            return UUID.nameUUIDFromBytes(row.toString().getBytes(UTF_8)).toString();
        }

        private void requireNoClash(V theirs, BitSet ignored, String what) {
            BitSet fields = Edits.minus(edit.conflictsWith(theirs, model), ignored);
            if (!fields.isEmpty()) {
                throw new Clash(
                        describe(what) + ", and differs in " + String.join(", ", model.shape.namesOf(fields)), theirs);
            }
        }

        private String describe(String what) {
            return "The row " + key + " of '" + model.name + "' " + what;
        }

        private Answer<V> answer(@Nullable V base, V sent, Optional<V> reply) throws Exception {
            return new Answer<>(
                    base,
                    sent,
                    reply.isPresent() ? model.requireKey(reply.get(), key) : read(),
                    reply.isPresent() && (base != null || !plan.isRepeat));
        }

        private @Nullable V read() throws Exception {
            return backend.read(key, context)
                    .map(row -> model.requireKey(row, key))
                    .orElse(null);
        }

        /** Only the row tells whether a refusal is about someone else's change. */
        private @Nullable V readAfter(Exception failure) throws Exception {
            if (!hintOf(failure).isRefusal()) {
                throw failure;
            }
            try {
                return read();
            } catch (Exception again) {
                throw hintOf(again).isRefusal() ? failure : again;
            }
        }

        private RetryHint hintOf(Exception failure) {
            return Failures.of(Job.of(context).run.store()).hintOf(failure);
        }
    }
}
