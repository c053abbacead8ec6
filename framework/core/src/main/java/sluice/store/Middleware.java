package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;

/**
 * Sees every action on its way to the reducers, after the middleware added before it, and may change, drop or add to
 * it.
 */
@FunctionalInterface
@SuppressWarnings("FunctionalInterfaceMethodChanged") // The two differ in arity, so a lambda cannot be mistaken.
public interface Middleware extends Feature {
    /**
     * Handles an action, on the store's thread. Call {@code next} before returning to pass it on; {@code store.state()}
     * is the state before and after that call. A dispatch from here applies at once. What this throws goes to the
     * store's error handler.
     */
    void handle(Action action, Store store, Consumer<Action> next);

    @Override
    default void install(Setup setup) {
        setup.use(this);
    }

    /**
     * Returns middleware that logs each action's type, the time it took and the slices it changed. Arguments and values
     * are left out, since they may be secret. Any thread.
     */
    static Middleware logger(System.Logger logger, System.Logger.Level level) {
        requireNonNull(logger, "logger");
        requireNonNull(level, "level");
        return (action, store, next) -> {
            State before = store.state();
            long start = System.nanoTime();
            next.accept(action);
            if (logger.isLoggable(level)) {
                long micros = (System.nanoTime() - start) / 1000;
                State after = store.state();
                List<String> changed = after.slices().stream()
                        .filter(slice -> before.get(slice) != after.get(slice))
                        .map(Slice::name)
                        .toList();
                logger.log(level, action.actionType() + " took " + micros + " us and changed " + changed);
            }
        };
    }
}
