package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Checks;
import sluice.store.internal.values.Models;

/**
 * A named part of the state, and the selector of it. A slice is an immutable definition, usable on any thread and with
 * any number of stores. Its values must be immutable and not null; its reducers run on the store's thread.
 *
 * <p>{@link #on} and {@link #automatic} return a new slice, so declare actions on the finished constant.
 *
 * @param <S> the value
 */
public final class Slice<S> extends Selector<S> implements Feature {
    private final String name;
    private final S initial;
    private final boolean automatic;
    final List<Handler<S, ?>> handlers = new ArrayList<>();
    /** Where some store last found this slice. Only a guess, which each store checks, so races are harmless. */
    int likelyIndex;

    private final ActionCreator<S> set;
    private final SimpleAction reset;

    /** The container and its type arguments, if its factory was told those. */
    final List<Class<?>> declared;

    private Slice(String name, S initial, List<Class<?>> declared, boolean automatic, List<Handler<S, ?>> handlers) {
        this.name = name;
        this.initial = initial;
        this.declared = declared;
        this.automatic = automatic;
        handlers.forEach(handler -> this.handlers.add(handler.movedTo(this)));
        this.set = new ActionCreator<S>(this, "set", (S old, S value) -> value);
        this.reset = new SimpleAction(this, "reset", old -> initial);
    }

    /** Returns a slice that starts at {@code initial}. Its name must be unique within a store. */
    public static <S> Slice<S> of(String name, S initial) {
        requireNonNull(initial, () -> "The initial value of slice '" + name + "' is null. Use Optional for absence.");
        Models.check(initial);
        return new Slice<>(Checks.named(name), initial, List.of(), false, List.of());
    }

    /**
     * Returns a slice that starts as an empty list. The class tells the type, so that {@link #on} can follow and saving
     * needs no token.
     */
    public static <T> Slice<List<T>> ofList(String name, Class<T> element) {
        return empty(name, List.of(), List.class, element);
    }

    /** Like {@link #ofList}, for a set. */
    public static <T> Slice<Set<T>> ofSet(String name, Class<T> element) {
        return empty(name, Set.of(), Set.class, element);
    }

    /** Like {@link #ofList}, for a map. */
    public static <K, V> Slice<Map<K, V>> ofMap(String name, Class<K> key, Class<V> value) {
        return empty(name, Map.of(), Map.class, key, value);
    }

    /** Like {@link #ofList}, for an {@code Optional}. */
    public static <T> Slice<Optional<T>> ofOptional(String name, Class<T> value) {
        return empty(name, Optional.empty(), Optional.class, value);
    }

    private static <S> Slice<S> empty(String name, S initial, Class<?>... declared) {
        return new Slice<>(Checks.named(name), initial, List.of(declared), false, List.of());
    }

    /** Returns a slice that also handles every instance of {@code event}, which may be a sealed supertype. */
    public <E extends Action> Slice<S> on(Class<E> event, BiFunction<S, E, S> reducer) {
        return on(ActionType.of(event), reducer);
    }

    /** Returns a slice that also handles actions of {@code type}. Several matching handlers run in declared order. */
    public <E extends @Nullable Object> Slice<S> on(ActionType<E> type, BiFunction<S, E, S> reducer) {
        requireNonNull(type, () -> "Slice '" + name + "' was given a null action type. Is it declared further down?");
        List<Handler<S, ?>> more = new ArrayList<>(handlers);
        more.add(new Handler<>(this, type, requireNonNull(reducer, "reducer")));
        return new Slice<>(name, initial, declared, automatic, more);
    }

    /**
     * Returns a slice that adds itself to a store when it is first read or one of its own actions is dispatched, and
     * sees no events before. This is for the bookkeeping of features; tools that restore state leave it alone, and it
     * takes an event even if another slice's reducer throws on it.
     */
    public Slice<S> automatic() {
        return new Slice<>(name, initial, declared, true, handlers);
    }

    /** Declares an action with an argument, typed "slice/name". */
    public <P extends @Nullable Object> ActionCreator<P> action(String name, BiFunction<S, P, S> reducer) {
        return new ActionCreator<>(this, Checks.named(name), requireNonNull(reducer, "reducer"));
    }

    /** Declares an action without an argument, typed "slice/name". */
    public SimpleAction action(String name, UnaryOperator<S> reducer) {
        return new SimpleAction(this, Checks.named(name), requireNonNull(reducer, "reducer"));
    }

    /** Returns the action that replaces this slice's value. */
    public Action set(S value) {
        return set.with(requireNonNull(value, () -> "Slice '" + name + "' cannot hold null"));
    }

    /** Returns the action that puts this slice back to its initial value. */
    public SimpleAction reset() {
        return reset;
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    /** Returns the value before any action. */
    public S initial() {
        return initial;
    }

    /** Returns whether this slice came from {@link #automatic}. */
    public boolean isAutomatic() {
        return automatic;
    }

    @Override
    public void install(Setup setup) {
        setup.register(this);
    }

    @Override
    @SuppressWarnings("unchecked") // Only this slice's reducers write its slot.
    S evaluate(State state) {
        return (S) state.valueAt(state.slices.indexOf(this), this);
    }

    @Override
    public String toString() {
        return "slice '" + name + "'";
    }
}
