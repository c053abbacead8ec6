package sluice.query;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import sluice.async.AsyncState;
import sluice.async.AsyncState.Status;
import sluice.async.RunEvent;

/**
 * What is known for one argument.
 *
 * @param state holds the data as shown: the layers, in the order of their runs, applied to the confirmed data
 * @param extending whether the load under way adds a page rather than replacing the data
 */
record CacheEntry<A, R>(
        A argument,
        AsyncState<R> state,
        Optional<R> confirmed,
        List<Layer<R>> layers,
        Optional<Instant> loadedAt,
        boolean invalid,
        boolean extending) {

    static <A, R> CacheEntry<A, R> empty(A argument) {
        return new CacheEntry<>(
                argument, AsyncState.idle(), Optional.empty(), List.of(), Optional.empty(), false, false);
    }

    boolean isFresh(Instant now, Duration staleAfter) {
        return !invalid
                && loadedAt.map(at -> Duration.between(at, now))
                        .filter(age -> !age.isNegative() && age.compareTo(staleAfter) < 0)
                        .isPresent();
    }

    CacheEntry<A, R> after(RunEvent<A, R> event) {
        if (event instanceof RunEvent.Pending) {
            return status(Status.PENDING, Optional.empty(), 1, -1, state.updatedAt());
        }
        if (event instanceof RunEvent.Progress<A, R> progress) {
            return status(state.status(), state.error(), state.attempt(), progress.fraction(), state.updatedAt());
        }
        if (event instanceof RunEvent.Retrying<A, R> retrying) {
            return status(Status.RETRYING, Optional.of(retrying.error()), retrying.attempt(), -1, state.updatedAt());
        }
        if (event instanceof RunEvent.Fulfilled<A, R> fulfilled) {
            return loaded(fulfilled.result(), event.at());
        }
        if (event instanceof RunEvent.Rejected<A, R> rejected) {
            return status(Status.REJECTED, Optional.of(rejected.error()), state.attempt(), 0, Optional.of(event.at()))
                    .extending(false);
        }
        Status status = confirmed.isPresent() ? Status.FULFILLED : Status.CANCELLED;
        return status(status, Optional.empty(), state.attempt(), 0, state.updatedAt())
                .extending(false);
    }

    /** Loads under way are restarted when a layer is confirmed, so this data already holds every confirmed layer. */
    CacheEntry<A, R> loaded(R data, Instant at) {
        AsyncState<R> done = status(Status.FULFILLED, Optional.empty(), state.attempt(), 1, Optional.of(at)).state;
        List<Layer<R>> kept =
                layers.stream().filter(layer -> extending || !layer.confirmed()).toList();
        return new CacheEntry<>(
                        argument,
                        done,
                        Optional.of(data),
                        kept,
                        extending ? loadedAt : Optional.of(at),
                        extending && invalid,
                        false)
                .replayed();
    }

    /** Stored data fills a gap, beneath any patches. A load that is under way, or has failed, still says so. */
    CacheEntry<A, R> restored(R data, Instant at) {
        if (confirmed.isPresent()) {
            return this;
        }
        AsyncState<R> shown = state.isPending() || state.status() == Status.REJECTED
                ? state
                : status(Status.FULFILLED, Optional.empty(), state.attempt(), 1, Optional.of(at)).state;
        return new CacheEntry<>(argument, shown, Optional.of(data), layers, Optional.of(at), true, false).replayed();
    }

    CacheEntry<A, R> invalidated() {
        return new CacheEntry<>(argument, state, confirmed, layers, loadedAt, true, extending);
    }

    CacheEntry<A, R> extending(boolean more) {
        return new CacheEntry<>(argument, state, confirmed, layers, loadedAt, invalid, more);
    }

    CacheEntry<A, R> with(Layer<R> layer) {
        if (layer.confirmed() && confirmsOldest(layer)) {
            // The usual case for a queue of writes, which would otherwise replay all the others each time.
            Optional<R> base = layer.applyTo(confirmed);
            return layered(base, layers.subList(1, layers.size()), layers.size() == 1 ? state.withData(base) : state);
        }
        List<Layer<R>> more = new ArrayList<>(layers);
        more.add(layer.over(state.data()));
        if (layer.confirmed()
                || (!layers.isEmpty() && layers.get(layers.size() - 1).runId() > layer.runId())) {
            more.sort(Comparator.comparingLong(Layer::runId));
            return layered(confirmed, more, state).replayed();
        }
        return layered(confirmed, more, state.withData(layer.applyTo(state.data())));
    }

    private boolean confirmsOldest(Layer<R> layer) {
        return confirmed.isPresent()
                && !extending
                && !layers.isEmpty()
                && layers.get(0).runId() == layer.runId()
                && (layers.size() == 1
                        || (layers.get(1).runId() != layer.runId()
                                && !layers.get(1).confirmed()))
                && (layers.get(0).change() == layer.change()
                        || layers.get(0).applyTo(confirmed).equals(layer.applyTo(confirmed)));
    }

    CacheEntry<A, R> without(long runId) {
        List<Layer<R>> rest = layers.stream()
                .filter(layer -> layer.confirmed() || layer.runId() != runId)
                .toList();
        if (rest.size() == layers.size()) {
            return this;
        }
        Layer<R> top = layers.get(layers.size() - 1);
        boolean onlyTheTop = rest.size() == layers.size() - 1 && top.runId() == runId && !top.confirmed();
        return onlyTheTop
                ? layered(confirmed, rest, state.withData(top.beneath()))
                : layered(confirmed, rest, state).replayed();
    }

    /** A confirmed layer joins the data only once no earlier one is pending, or the earlier edit would show on top. */
    private CacheEntry<A, R> replayed() {
        Optional<R> base = confirmed;
        int folded = 0;
        while (base.isPresent()
                && !extending
                && folded < layers.size()
                && layers.get(folded).confirmed()) {
            base = layers.get(folded++).applyTo(base);
        }
        List<Layer<R>> rest = new ArrayList<>();
        Optional<R> shown = base;
        for (Layer<R> layer : layers.subList(folded, layers.size())) {
            rest.add(layer.over(shown));
            shown = layer.applyTo(shown);
        }
        return layered(base, rest, state.withData(shown));
    }

    private CacheEntry<A, R> layered(Optional<R> base, List<Layer<R>> newLayers, AsyncState<R> newState) {
        return new CacheEntry<>(argument, newState, base, List.copyOf(newLayers), loadedAt, invalid, extending);
    }

    private CacheEntry<A, R> status(
            Status status, Optional<Throwable> error, int attempt, double progress, Optional<Instant> at) {
        return layered(confirmed, layers, new AsyncState<>(status, state.data(), error, attempt, progress, at));
    }
}
