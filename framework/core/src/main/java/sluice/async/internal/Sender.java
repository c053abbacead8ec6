package sluice.async.internal;

import sluice.store.Service;
import sluice.store.Store;

/** What other packages may know of the worker whose action is being dispatched. Store's thread only. */
public final class Sender {
    private static final Service<Sender> SERVICE = Service.of("sender", store -> new Sender());

    /** Whether that worker's run was started by a user who has signed out since. */
    public boolean isFormerUsers;

    private Sender() {}

    /** Returns a store's sender. */
    public static Sender of(Store store) {
        return store.service(SERVICE);
    }
}
