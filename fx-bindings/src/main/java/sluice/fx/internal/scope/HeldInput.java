package sluice.fx.internal.scope;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/** What the user has entered and a binding has not dispatched yet. FX thread only. */
public final class HeldInput extends Tie {
    private static final Service<Set<HeldInput>> ATTACHED = Service.of("held input", HeldInput::noneYet);

    private final Set<HeldInput> all;
    private final Runnable commit;
    private final Runnable discard;

    /**
     * @param commit called before the binding is released or suspended, or its store closes
     * @param discard called at a Reset or sign-out, so that the next user does not come upon it
     */
    public HeldInput(Ties ties, Runnable commit, Runnable discard) {
        this.all = ties.store.service(ATTACHED);
        this.commit = commit;
        this.discard = discard;
    }

    private static Set<HeldInput> noneYet(Store store) {
        Set<HeldInput> all = new LinkedHashSet<>();
        Lifecycle lifecycle = Lifecycle.of(store);
        lifecycle.join(
                Lifecycle.Phase.COMMIT,
                () -> List.copyOf(all).forEach(held -> store.execute(held.commit)),
                Lifecycle.Change.CLOSE);
        lifecycle.join(
                Lifecycle.Phase.CLEAR,
                () -> List.copyOf(all).forEach(held -> held.discard.run()),
                Lifecycle.Change.RESET,
                Lifecycle.Change.SIGN_OUT);
        return all;
    }

    @Override
    protected void attach(boolean resuming) {
        all.add(this);
    }

    @Override
    protected void detach() {
        all.remove(this);
    }

    @Override
    protected void commit() {
        commit.run();
    }
}
