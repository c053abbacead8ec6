package sluice.fx.internal.scope;

import java.util.Optional;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncState;
import sluice.async.Session;
import sluice.query.Query;
import sluice.query.internal.Placeholders;
import sluice.store.Selector;

/** The state of a query for a changing argument. FX thread only. */
public final class QueryValue<R> {
    private final Switch.Value<AsyncState<R>> shown = new Switch.Value<>(AsyncState.idle());
    private AsyncState<R> actual = AsyncState.idle();
    private Optional<R> carried = Optional.empty();

    private QueryValue() {}

    public static <A, R> ObservableValue<AsyncState<R>> of(
            Ties ties, Query<A, R> query, ObservableValue<? extends @Nullable A> argument, boolean keepData) {
        // The view gets the error too, which observing the state says.
        return following(
                ties,
                now -> Selector.combine(query.observe(now), query.state(now), (state, same) -> state),
                argument,
                keepData);
    }

    public static <A, R> ObservableValue<AsyncState<R>> following(
            Ties ties,
            Function<A, Selector<AsyncState<R>>> stateOf,
            ObservableValue<? extends @Nullable A> argument,
            boolean keepData) {
        QueryValue<R> value = new QueryValue<>();
        Switch<AsyncState<R>> state = new Switch<>(ties, value::show);
        value.shown.source = state;
        state.key = KeyWatcher.<A>follow(ties, argument, state::toNothing, now -> {
            value.carried = keepData && now.isPresent() ? value.shown.lastSet().data() : Optional.empty();
            if (now.isPresent()) {
                state.to(stateOf.apply(now.get()));
            } else {
                state.toNothing();
                value.show(AsyncState.idle());
            }
        });
        if (keepData) {
            // What is carried over lives outside the cache, so it needs clearing of its own.
            ties.add(Follower.of(ties, Session.owner(), owner -> {
                value.carried = Optional.empty();
                value.show(value.actual);
            }));
        }
        return value.shown.getReadOnlyProperty();
    }

    private void show(AsyncState<R> state) {
        actual = state;
        if (state.data().isPresent() || state.status() == AsyncState.Status.REJECTED) {
            carried = Optional.empty();
        }
        shown.set(Placeholders.in(state, carried));
    }
}
