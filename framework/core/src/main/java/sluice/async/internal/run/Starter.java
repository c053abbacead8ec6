package sluice.async.internal.run;

import org.jspecify.annotations.Nullable;
import sluice.store.Reply;

/** Decides whether a dispatch makes a run, and when that gets its turn. Store's thread only. */
public interface Starter {
    /** Takes a dispatch. {@code held} says whether anyone has the reply. */
    <A extends @Nullable Object, R extends @Nullable Object> void start(
            Runner runner, Definition<A, R> definition, A argument, Reply<R> reply, boolean held);
}
