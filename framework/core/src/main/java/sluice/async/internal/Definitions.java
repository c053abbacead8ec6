package sluice.async.internal;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;

/** What forms and tools need to know of an async action. Any thread. */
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

    /** Returns whether its runs go into the outbox. */
    public abstract boolean isDurable(AsyncAction<?, ?> action);

    /** Returns whether a dispatch may get the outcome of another's run. */
    public abstract boolean sharesRuns(AsyncAction<?, ?> action);

    /** Marks its arguments as holding a secret, for good. */
    public abstract void conceal(AsyncAction<?, ?> action);

    /** See {@link #hidesArgument}. */
    protected abstract boolean isConcealed(Object action);
}
