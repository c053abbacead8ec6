package sluice.store.internal;

import sluice.store.Service;

/** Lets a test's stand-in run all that follows from what the test has just done with it. */
public final class Settling {
    /** To be run on the test's thread. It does nothing in a store that works by itself. */
    public static final Service<Runnable> KEY = Service.of("settling", store -> () -> {});

    private Settling() {}
}
