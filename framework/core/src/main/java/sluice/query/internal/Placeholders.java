package sluice.query.internal;

import java.util.Optional;
import sluice.async.AsyncState;

/** Makes the states that {@link AsyncState#isPlaceholder} knows. Any thread. */
public final class Placeholders {
    private Placeholders() {}

    /** Returns a state that lacks data with that of another argument, if there is any. */
    public static <R> AsyncState<R> in(AsyncState<R> state, Optional<R> kept) {
        return kept.isEmpty()
                ? state
                : new AsyncState<>(
                        state.status(), kept, state.error(), state.attempt(), state.progress(), Optional.empty());
    }
}
