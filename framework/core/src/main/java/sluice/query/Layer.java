package sluice.query;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * One run's patch over the confirmed data.
 *
 * @param beneath what was shown before it, so that taking off the top layer replays nothing
 */
record Layer<R>(long runId, Optional<R> empty, UnaryOperator<R> change, boolean confirmed, Optional<R> beneath) {
    private static final System.Logger LOG = System.getLogger("sluice.query");

    Layer(long runId, Optional<R> empty, UnaryOperator<R> change, boolean confirmed) {
        this(runId, empty, change, confirmed, Optional.empty());
    }

    Layer<R> over(Optional<R> data) {
        return new Layer<>(runId, empty, change, confirmed, data);
    }

    Optional<R> applyTo(Optional<R> data) {
        return data.or(() -> empty).map(this::changed);
    }

    /** A patch is replayed over data that it has never seen; one that no longer fits must not block the reload. */
    private R changed(R data) {
        try {
            return requireNonNull(change.apply(data), "The patch returned null");
        } catch (RuntimeException failure) {
            LOG.log(System.Logger.Level.WARNING, "The patch of run " + runId + " failed and was passed over", failure);
            return data;
        }
    }

    @Override
    public String toString() {
        return (confirmed ? "confirmed" : "pending") + " patch of run " + runId;
    }
}
