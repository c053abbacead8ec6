package sluice.async.internal;

import org.jspecify.annotations.Nullable;
import sluice.store.Service;
import sluice.store.Store;

/** What other packages may know of the worker whose action is being dispatched. Store's thread only. */
public final class Sender {
    private static final Service<Sender> SERVICE = Service.of("sender", store -> new Sender());

    /** The run of a worker. */
    public interface Origin {
        /** Returns whether it was started for a user who has signed out since. */
        boolean isFormerUsers();

        /** Returns whether it is that run, or one which that run has started and outlasts. */
        boolean isWithin(long runId);
    }

    /** Null unless a worker is sending. */
    public @Nullable Origin origin;

    private Sender() {}

    /** Returns a store's sender. */
    public static Sender of(Store store) {
        return store.service(SERVICE);
    }

    /** See {@link Origin#isFormerUsers}. */
    public boolean isFormerUsers() {
        return origin != null && origin.isFormerUsers();
    }

    /** See {@link Origin#isWithin}. */
    public boolean isWithin(long runId) {
        return origin != null && origin.isWithin(runId);
    }
}
