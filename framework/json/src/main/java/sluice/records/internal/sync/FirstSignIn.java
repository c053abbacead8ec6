package sluice.records.internal.sync;

import static sluice.async.None.NONE;

import java.util.Optional;
import sluice.async.Session;
import sluice.async.internal.session.Ownership;
import sluice.async.internal.session.SessionBoundary;
import sluice.store.Store;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/**
 * Hands a table that was loaded for nobody to the user who signs in. That user may see more rows than its cursor has
 * passed, and may bring the temporary ids of an earlier session. Store's thread only, but for making it.
 */
final class FirstSignIn implements SessionBoundary.Listener {
    private final Replica<?, ?> replica;
    private final Store store;
    private boolean wasNobodys;

    private FirstSignIn(Replica<?, ?> replica) {
        this.replica = replica;
        this.store = replica.store;
    }

    static void watch(Replica<?, ?> replica) {
        FirstSignIn watcher = new FirstSignIn(replica);
        SessionBoundary.of(replica.store).listen(watcher);
        Ownership.lifecycleOf(replica.store).join(Phase.RELOAD, watcher::signedIn, Change.SIGN_IN);
    }

    @Override
    public void signsIn(String user) {
        wasNobodys = store.get(Session.owner()).isEmpty();
    }

    private void signedIn() {
        if (!wasNobodys) {
            return;
        }
        boolean hasCursors = replica.model.changes != null;
        if (hasCursors) {
            replica.restore.finishNow();
        }
        replica.change(table -> {
            table.setProgress(replica.table().isComplete(), Optional.empty());
            table.showAll();
        });
        if (hasCursors) {
            store.dispatch(replica.wiring.whole.invalidate(NONE));
        }
    }
}
