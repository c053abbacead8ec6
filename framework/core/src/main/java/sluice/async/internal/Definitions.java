package sluice.async.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.Retry;
import sluice.store.Feature;

/** What forms, feeds and tools need to know of an async action. Any thread. */
public abstract class Definitions {
    private static volatile @Nullable Definitions inside;

    /** For {@link AsyncAction}, which alone can see its settings, and makes one before there is any action. */
    protected Definitions() {}

    /** Called by {@link AsyncAction}. */
    public static void provide(Definitions definitions) {
        inside = definitions;
    }

    /** Returns the view. Call it only with an action at hand. */
    public static Definitions get() {
        return requireNonNull(inside);
    }

    /** Returns whether something is the start or an event of a run whose argument no log or tool may show. */
    public static boolean hidesArgument(Object action) {
        Definitions known = inside;
        return known != null && known.isConcealed(action);
    }

    /** Returns whether an action only leads to a run, which its events then tell of. */
    public static boolean isPlumbing(Object action) {
        Definitions known = inside;
        return known != null && known.leadsToRun(action);
    }

    /** Returns whether its runs go into the outbox. */
    public abstract boolean isDurable(AsyncAction<?, ?> action);

    /** Returns whether it writes on condition of a version. */
    public abstract boolean isVersioned(AsyncAction<?, ?> action);

    /** Returns whether a dispatch may get the outcome of another's run. */
    public abstract boolean sharesRuns(AsyncAction<?, ?> action);

    /** Returns the ids that it assigns, as a feature. */
    public abstract Feature idsOf(AsyncAction<?, ?> action);

    /**
     * Returns how long to wait after a number of failures in a row, or nothing if there is to be no further attempt.
     */
    public abstract Optional<Duration> waitAfter(Retry retry, int failures, Throwable error, long seed);

    /** Marks its arguments as holding a secret, for good. */
    public abstract void conceal(AsyncAction<?, ?> action);

    /** See {@link #hidesArgument}. */
    protected abstract boolean isConcealed(Object action);

    /** See {@link #isPlumbing}. */
    protected abstract boolean leadsToRun(Object action);
}
