package sluice.navigation;

import static java.util.Objects.requireNonNull;

import sluice.navigation.internal.Routing;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.internal.Checks;

/**
 * A selector of the current route, with the last 30 that back and forward lead to. A Reset or a sign-out leaves only
 * the home route, without asking. It is an immutable definition, usable on any thread and with any number of stores,
 * and need not be added to one.
 *
 * <p>If the current view has a dirty form that asks before closing, a move waits for the answer, and may not happen. So
 * do the moves that follow it meanwhile.
 *
 * @param <R> a route: an enum, or a sealed interface of records that hold the arguments
 */
public final class Navigation<R> extends Selector<R> {
    private final Routing<R> routing;
    private final Selector<Boolean> canGoBack;
    private final Selector<Boolean> canGoForward;

    private Navigation(Routing<R> routing) {
        super(routing.slice.map(trail -> trail.current().route()));
        this.routing = routing;
        this.canGoBack = routing.slice.map(trail -> trail.reaches(-1));
        this.canGoForward = routing.slice.map(trail -> trail.reaches(1));
    }

    /** Declares one that starts at {@code home}. Its name must be unique among the navigations of a store. */
    public static <R> Navigation<R> of(String name, Class<R> type, R home) {
        Checks.that(!name.isBlank(), "A navigation needs a name");
        return new Navigation<>(new Routing<>(name, requireNonNull(type, "type"), requireNonNull(home, "home")));
    }

    /** Returns the action that goes to a route, unless that is the current one. It ends the way forward. */
    public Action go(R route) {
        return routing.move("go", requireNonNull(route, "route"), trail -> trail.going(route));
    }

    /** Like {@link #go}, in the place of the current route, so that back does not lead there. */
    public Action replace(R route) {
        return routing.move("replace", requireNonNull(route, "route"), trail -> trail.replacing(route));
    }

    /** Returns the action that goes to the route before, if there is one. */
    public Action back() {
        return routing.move("back", null, trail -> trail.moved(-1));
    }

    /** Returns the action that undoes the last {@link #back}, if there is one. */
    public Action forward() {
        return routing.move("forward", null, trail -> trail.moved(1));
    }

    /** Returns a selector of whether {@link #back} leads anywhere. */
    public Selector<Boolean> canGoBack() {
        return canGoBack;
    }

    /** Returns a selector of whether {@link #forward} leads anywhere. */
    public Selector<Boolean> canGoForward() {
        return canGoForward;
    }

    /**
     * For Sluice's own modules.
     *
     * @hidden
     */
    @SuppressWarnings({"InvalidBlockTag", "exports"})
    public Routing<R> routing() {
        return routing;
    }
}
