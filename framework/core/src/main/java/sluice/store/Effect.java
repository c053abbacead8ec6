package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Features that run code when an action happens or a selector changes. An effect runs on the store's thread, after the
 * state has changed, and reads and dispatches through the store it is given. It always follows the present, whatever
 * the views show. These methods may be called on any thread.
 */
public final class Effect {
    private Effect() {}

    /** Returns an effect for every instance of {@code event}, subtypes included. */
    public static <E extends Action> Feature on(Class<E> event, BiConsumer<? super E, Store> effect) {
        return on(ActionType.of(event), effect);
    }

    /** Returns an effect for every action of {@code type}. */
    public static <E extends @Nullable Object> Feature on(ActionType<E> type, BiConsumer<? super E, Store> effect) {
        requireNonNull(type, "type");
        requireNonNull(effect, "effect");
        return setup -> setup.store().on(type, value -> effect.accept(value, setup.store()));
    }

    /** Returns an effect for each new result of {@code selector}. It does not run for the first. */
    public static <T extends @Nullable Object> Feature onChange(
            Selector<T> selector, BiConsumer<? super T, Store> effect) {
        requireNonNull(selector, "selector");
        requireNonNull(effect, "effect");
        return setup -> setup.store().watchPresent(selector, (before, after) -> effect.accept(after, setup.store()));
    }
}
