package sluice.store.internal;

import org.jspecify.annotations.Nullable;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Store;

/** A command that can keep less if it knows that nobody holds its reply. */
public interface SparingCommand<R extends @Nullable Object> extends Command<R> {
    /** Called for a plain dispatch, in place of {@link #execute}. Store's thread only. */
    void executeUnheld(Store store, Reply<R> reply);
}
