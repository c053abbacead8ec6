package sluice.async.internal.ids;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import sluice.async.Outbox.Write;
import sluice.async.Session;
import sluice.async.internal.ids.Assigned.Alias;
import sluice.async.internal.outbox.WriteQueue;
import sluice.async.internal.session.SessionBoundary;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/**
 * Takes a user's ids and versions out of the saved state at sign-out, but for those still needed. Store's thread only.
 */
final class FormerIds implements SessionBoundary.Listener {
    private final Store store;

    /** For a user who comes back, perhaps to views that have stayed open. */
    private final Map<String, List<Alias>> byUser = new HashMap<>();

    /** Those that the next user has brought back, before the last one's sign-out has settled. */
    private final Set<Alias> returned = new HashSet<>();

    FormerIds(Store store) {
        this.store = store;
    }

    @Override
    public void signedOut(String user) {
        Assigned known = store.get(Assigned.SLICE);
        if ((known.byTemporary().isEmpty() && known.versions().isEmpty())
                || store.get(Session.owner()).equals(Optional.of(user))) {
            return;
        }
        List<Optional<Write<?>>> writes = WriteQueue.of(store).waiting();
        if (writes.contains(Optional.empty())) {
            return; // One that cannot be read may need any.
        }
        IdTable table = IdTable.of(store);
        Set<String> inWrites = new HashSet<>();
        writes.forEach(write ->
                write.map(Write::argument).ifPresent(argument -> inWrites.addAll(table.temporariesIn(argument))));
        Set<String> inState = new HashSet<>();
        if (!known.byReal().isEmpty()) {
            store.state().slices().stream()
                    .filter(slice -> !slice.isAutomatic())
                    .forEach(slice -> inState.addAll(table.temporariesIn(store.get(slice))));
            table.holders.forEach(
                    holder -> inState.addAll(table.temporariesIn(holder.get().toString())));
        }
        List<Alias> leaving = known.byTemporary().stream()
                .filter(alias -> !returned.contains(alias))
                .filter(alias -> !inWrites.contains(alias.temporary().toString()))
                .filter(alias -> alias.real().isEmpty()
                        || !inState.contains(alias.temporary().toString()))
                .toList();
        byUser.computeIfAbsent(user, unused -> new ArrayList<>()).addAll(leaving);
        store.dispatch(Assigned.SLICE.set(known.without(leaving, KeptVersions.recordsOf(writes))));
    }

    @Override
    public void signsIn(String user) {
        List<Alias> returning = byUser.remove(user);
        if (returning != null) {
            Assigned known = store.get(Assigned.SLICE);
            for (Alias alias : returning) {
                known = known.former().containsKey(alias.temporary()) ? known.with(alias) : known;
            }
            store.dispatch(Assigned.SLICE.set(known));
            returned.addAll(returning);
            Lifecycle.of(store).whenSettled(returned::clear);
        }
    }
}
