package sluice.records.internal.sync;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.status.Unseen;
import sluice.form.FieldErrors;
import sluice.records.Backend;
import sluice.records.Unsaved;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Overlay.Pending;
import sluice.store.Action;
import sluice.store.internal.Instruction;
import sluice.store.internal.Lifecycle;

/** Lists the rows that need the user among the unseen failures. Store's thread only. */
public final class Notices<K, V> {
    /** All that is known of a refusal whose error is not at hand, as after a restart. */
    private static final class Refused extends Exception implements FieldErrors {
        private static final long serialVersionUID = 1;
        private final transient Map<String, String> messages;

        Refused(Map<String, String> messages) {
            super(messages.toString(), null, false, false);
            this.messages = messages;
        }

        @Override
        public Map<String, String> fieldErrors() {
            return messages;
        }
    }

    private final Replica<K, V> replica;
    private final Unseen unseen;

    Notices(Replica<K, V> replica) {
        this.replica = replica;
        this.unseen = Unseen.of(replica.store);
    }

    static Unseen.Topic topicOf(Model<?, ?> model, Object key) {
        return new Unseen.Topic(model.name, key);
    }

    private Optional<Edit.Hold<V>> holdOf(List<Pending<V>> edits) {
        return edits.stream()
                .filter(one -> !one.edit().is(Unsaved.Status.WAITING))
                .flatMap(one -> Optional.ofNullable(one.edit().hold()).stream())
                .reduce((older, newer) -> newer);
    }

    /** A form that is open has taken it up by the time that all has settled. */
    void held(K key, @Nullable Throwable error) {
        Lifecycle.of(replica.store)
                .whenSettled(() -> holdOf(replica.line.editsOf(key))
                        .filter(hold -> !replica.store.isHandled(replica.wiring.write.rejected()))
                        .ifPresent(hold -> add(key, hold, error)));
    }

    private void add(K key, Edit.Hold<V> hold, @Nullable Throwable error) {
        boolean isConflict = hold.status() == Unsaved.Status.CONFLICT;
        Action retry = Instruction.of(replica.model.name + "/retry", key, store -> replica.decisions.retry(key));
        unseen.add(
                topicOf(replica.model, key),
                error != null
                        ? error
                        : isConflict
                                ? new Backend.ConflictException("The row " + key + " is in conflict")
                                : new Refused(hold.isTechnical() ? Map.of() : hold.messages()),
                Optional.of(retry).filter(unused -> !isConflict));
    }

    void rewritten(K key, List<Pending<V>> before, List<Pending<V>> after) {
        if (holdOf(before).isPresent() && holdOf(after).isEmpty()) {
            unseen.withdraw(topicOf(replica.model, key));
        }
    }
}
