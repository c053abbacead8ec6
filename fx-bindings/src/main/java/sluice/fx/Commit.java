package sluice.fx;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Checks;

/** When typed text goes to the store. Immutable, and usable on any thread. */
public final class Commit {
    private static final Commit EACH_KEY = new Commit(Duration.ZERO);
    private static final Commit ON_ENTER = new Commit(null);

    final @Nullable Duration pause;

    private Commit(@Nullable Duration pause) {
        this.pause = pause;
    }

    /** Returns the rule that every change is dispatched. */
    public static Commit eachKey() {
        return EACH_KEY;
    }

    /** Returns the rule that text is dispatched once typing pauses, or earlier as with {@link #onEnterOrFocusLoss}. */
    public static Commit afterPause(Duration pause) {
        Checks.notNegative(pause, "The pause");
        return new Commit(pause);
    }

    /**
     * Returns the rule that text is dispatched on Enter (except in a text area), on focus loss, and when the view is
     * hidden. Escape takes back what has not been dispatched.
     */
    public static Commit onEnterOrFocusLoss() {
        return ON_ENTER;
    }
}
