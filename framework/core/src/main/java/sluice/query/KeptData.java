package sluice.query;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncState;
import sluice.async.Session;
import sluice.query.internal.Placeholders;
import sluice.store.Selector;

/** Fills a query's wait with the data that was shown before. The store's memory of the selector carries it over. */
final class KeptData {
    private record Input<R>(AsyncState<R> state, boolean wanted, Optional<String> owner) {}

    private KeptData() {}

    static <A, R> Selector<AsyncState<R>> of(Query<A, R> query, Selector<? extends @Nullable A> argument) {
        Selector<AsyncState<R>> idle = Selector.all(List.of()).map(nothing -> AsyncState.idle());
        Selector<AsyncState<R>> state = argument.flatMap(now -> now == null ? idle : query.observe(now));
        Selector<Input<R>> input = Selector.combine(
                state, argument, Session.owner(), (now, given, owner) -> new Input<>(now, given != null, owner));
        return input.mapIncrementally(
                Input::state,
                (last, shown, now) -> now.wanted && now.owner.equals(last.owner) && lacksData(now.state)
                        ? Placeholders.in(now.state, shown.data())
                        : now.state);
    }

    private static boolean lacksData(AsyncState<?> state) {
        return state.data().isEmpty() && state.status() != AsyncState.Status.REJECTED;
    }
}
