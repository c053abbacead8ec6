package sluice.store;

import org.jspecify.annotations.Nullable;

/**
 * A subscription to a selector.
 *
 * @param <T> the selector's result
 */
public sealed interface Watch<T extends @Nullable Object> extends Subscription permits Listener {
    /**
     * Returns the result as of the latest notification, even if this listener's turn in it has not come yet. Call it on
     * the store's thread. While the selector throws this is its last good result; if there was none, this throws too.
     */
    T value();
}
