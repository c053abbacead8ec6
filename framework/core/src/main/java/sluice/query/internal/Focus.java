package sluice.query.internal;

import sluice.store.Service;
import sluice.store.Store;

/** Tells the first query whether the focus was lost before it could hear of that. Store's thread only. */
public final class Focus {
    private static final Service<Focus> SERVICE = Service.of("focus", store -> new Focus());

    /** Whether no window has it. */
    public boolean isLost;

    private Focus() {}

    public static Focus of(Store store) {
        return store.service(SERVICE);
    }
}
