package sluice.auth.internal;

import sluice.store.Subscription;

/** A token store that is known to give back what it has saved, and that instances can take turns at. */
public interface SharedStore {
    /** Keeps other instances from spending the same refresh token. It may wait, so call it in the background. */
    Subscription lockForRefresh() throws InterruptedException;
}
