package sluice.query;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncState;
import sluice.async.Session;
import sluice.query.internal.Placeholders;
import sluice.store.Selector;

/** Fills a query's wait with the data that was shown before. The store's memory of the selector carries it over. */
final class KeptData {
    private record Input<R>(AsyncState<R> state, @Nullable Object argument, Optional<String> owner) {}

    private KeptData() {}

    static <A, R> Selector<AsyncState<R>> of(Query<A, R> query, Selector<? extends @Nullable A> argument) {
        Selector<AsyncState<R>> idle = Selector.constant(AsyncState.idle());
        Selector<AsyncState<R>> state = argument.flatMap(now -> now == null ? idle : query.observe(now));
        Selector<Input<R>> input = Selector.combine(
                state, argument, Session.owner(), (now, given, owner) -> new Input<>(now, given, owner));
        return input.mapIncrementally(
                Input::state,
                (last, shown, now) -> keeps(last, now) ? Placeholders.in(now.state, shown.data()) : now.state);
    }

    /** Data that was removed or reset under the same argument is not kept, nor any once the load has ended. */
    private static boolean keeps(Input<?> last, Input<?> now) {
        if (now.argument == null
                || !now.owner.equals(last.owner)
                || now.state.data().isPresent()
                || now.state.status() == AsyncState.Status.REJECTED) {
            return false;
        }
        return !now.argument.equals(last.argument)
                || (last.state.data().isEmpty() && (now.state.isPending() || !last.state.isPending()));
    }
}
