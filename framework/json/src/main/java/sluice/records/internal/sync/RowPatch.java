package sluice.records.internal.sync;

import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.Patch;
import sluice.async.internal.session.Membership;
import sluice.records.internal.table.Overlay;
import sluice.records.internal.table.Revision;
import sluice.records.internal.table.Word;
import sluice.store.Action;
import sluice.store.internal.Instruction;

/**
 * What the application itself says of one row on the server.
 *
 * @param key the row's key, by either id
 * @param change gets and gives null for no row
 * @param needsRow whether the change says nothing of a row that is not at hand
 */
public record RowPatch<K, V>(Wiring<K, V> wiring, K key, UnaryOperator<@Nullable V> change, boolean needsRow)
        implements Patch {

    @Override
    public Action show(long runId) {
        return changing(
                "patch",
                (replica, table) ->
                        table.guess(table.ids.localKey(key), new Overlay.Guess<>(runId, row -> guessed(replica, row))));
    }

    /** It is replayed over rows that it has never seen, and must not keep those out. */
    private @Nullable V guessed(Replica<K, V> replica, @Nullable V row) {
        try {
            V changed = change.apply(row);
            return changed == null ? null : replica.ids().toLocal(changed);
        } catch (RuntimeException failure) {
            replica.store.report(new IllegalStateException(
                    "A patch of '" + wiring.model.name + "' failed, and was passed over: " + failure, failure));
            return row;
        }
    }

    @Override
    public Action withdraw(long runId) {
        return changing("unpatch", (replica, table) -> table.withdraw(table.ids.localKey(key), runId));
    }

    @Override
    public Action confirm(long runId) {
        return changing("confirm", (replica, table) -> {
            V known = needsRow ? table.confirmed(table.ids.localKey(key)).orElse(null) : null;
            if ((needsRow && known == null) || Membership.isSentForFormerUser(replica.store)) {
                return;
            }
            K serverKey = table.ids.serverKey(key);
            V row = change.apply(known);
            table.hearing(replica.clock.unasked(runId == 0 ? Word.Source.PUSH : Word.Source.RESULT))
                    .hear(serverKey, row == null ? null : wiring.model.requireKey(table.ids.toServer(row), serverKey));
        });
    }

    private Action changing(String verb, BiConsumer<Replica<K, V>, Revision<K, V>> work) {
        return Instruction.of(wiring.model.name + "/" + verb, key, store -> {
            Replica<K, V> replica = wiring.in(store);
            replica.change(table -> work.accept(replica, table));
        });
    }
}
