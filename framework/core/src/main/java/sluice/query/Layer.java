package sluice.query;

import static java.util.Objects.requireNonNull;

import java.util.function.UnaryOperator;

/** One run's patch over the confirmed data. */
record Layer<R>(long runId, UnaryOperator<R> change, boolean confirmed) {
    private static final System.Logger LOG = System.getLogger("sluice.query");

    /** A patch is replayed over data that it has never seen; one that no longer fits must not block the reload. */
    R applyTo(R data) {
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
