package sluice.query;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sluice.async.AsyncState;
import sluice.async.AsyncState.Status;
import sluice.async.RunEvent;
import sluice.query.Layer.Edit;
import sluice.store.internal.Presentable;

/**
 * What is known for one argument.
 *
 * @param status the state, without its data
 * @param loadedAt when the data arrived; until then, any data was made by patches from their empty value
 * @param revision counts the confirmed changes
 * @param load the load under way
 */
record CacheEntry<A, R>(
        A argument,
        AsyncState<R> status,
        Layers<R> data,
        Optional<Instant> loadedAt,
        Freshness freshness,
        long revision,
        Optional<Load<R>> load)
        implements Presentable {
    enum Freshness {
        FRESH,
        /** Older than {@link Query#staleAfter}. */
        AGED,
        /** Known to need a reload. */
        INVALID
    }

    /** @param addsPage whether it extends the data rather than replacing it */
    record Load<R>(boolean addsPage, Meanwhile<R> meanwhile) {
        Load<R> with(Meanwhile<R> changes) {
            return new Load<>(addsPage, changes);
        }
    }

    static <A, R> CacheEntry<A, R> empty(A argument) {
        return new CacheEntry<>(
                argument, AsyncState.idle(), Layers.none(), Optional.empty(), Freshness.FRESH, 0, Optional.empty());
    }

    AsyncState<R> state() {
        return status.withData(data.shown().get());
    }

    @Override
    public Map<String, ?> facts() {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("status", status.status());
        facts.put("data", state().data());
        facts.put("error", status.error());
        facts.put("patches", Optional.of(data.layers().size()).filter(count -> count > 0));
        return facts;
    }

    Optional<R> confirmed() {
        return loadedAt.flatMap(at -> data.confirmed());
    }

    boolean isAddingPage() {
        return load.filter(Load::addsPage).isPresent();
    }

    /** Returns for how much longer the data is fresh, if it is. */
    Optional<Duration> freshFor(Instant now, Duration staleAfter) {
        return loadedAt.filter(at -> freshness == Freshness.FRESH && !at.isAfter(now))
                .map(at -> staleAfter.minus(Duration.between(at, now)))
                .filter(left -> !left.isNegative() && !left.isZero());
    }

    CacheEntry<A, R> after(RunEvent<A, R> event) {
        if (event instanceof RunEvent.Pending) {
            return status(Status.PENDING, Optional.empty(), 1, -1, status.updatedAt())
                    .with(data, load.or(() -> Optional.of(new Load<>(false, Meanwhile.since(revision)))));
        }
        if (event instanceof RunEvent.Progress<A, R> progress) {
            return status(status.status(), status.error(), status.attempt(), progress.fraction(), status.updatedAt());
        }
        if (event instanceof RunEvent.Retrying<A, R> retrying) {
            return status(Status.RETRYING, Optional.of(retrying.error()), retrying.attempt(), -1, status.updatedAt());
        }
        CacheEntry<A, R> idle = with(data, Optional.empty());
        if (event instanceof RunEvent.Fulfilled<A, R> fulfilled) {
            return idle.replied(
                            load.orElse(new Load<>(false, Meanwhile.since(revision))), fulfilled.result(), event.at())
                    .status(Status.FULFILLED, Optional.empty(), status.attempt(), 1, Optional.of(event.at()));
        }
        if (event instanceof RunEvent.Rejected<A, R> rejected) {
            return idle.status(
                    Status.REJECTED, Optional.of(rejected.error()), status.attempt(), 0, Optional.of(event.at()));
        }
        return idle.status(
                loadedAt.isPresent() ? Status.FULFILLED : Status.CANCELLED,
                Optional.empty(),
                status.attempt(),
                0,
                loadedAt);
    }

    private CacheEntry<A, R> replied(Load<R> ended, R reply, Instant at) {
        Meanwhile<R> meanwhile = ended.meanwhile;
        if (meanwhile.replaced) {
            return ended.addsPage
                    ? with(data.over(data.base().map(set -> Pages.withLastPageOf(set, reply)), number -> false), load)
                    : this;
        }
        CacheEntry<A, R> newer = with(data.over(meanwhile.over(reply), number -> number <= meanwhile.since), load);
        return ended.addsPage ? newer : newer.dated(Optional.of(at), Freshness.FRESH);
    }

    /** The pages that it starts from lack every layer, whenever that was confirmed. */
    CacheEntry<A, R> addingPage() {
        return with(data, Optional.of(new Load<>(true, Meanwhile.since(0))));
    }

    /** A new request will be answered with all that has been confirmed so far. */
    CacheEntry<A, R> askedAgain() {
        return with(data, load.map(going -> going.with(Meanwhile.since(revision))));
    }

    /** @param newerThanLoad false if the load under way has itself sent the data, and so knows better */
    CacheEntry<A, R> set(R value, Instant at, boolean newerThanLoad) {
        return with(
                        data.over(Optional.of(value), number -> true),
                        load.map(going -> newerThanLoad ? going.with(going.meanwhile.replaced()) : going))
                .dated(Optional.of(at), Freshness.FRESH)
                .arrived(at, status.isPending());
    }

    /** Stored data fills a gap, beneath any patches. A load that is under way, or has failed, still says so. */
    CacheEntry<A, R> restored(R value, Instant at) {
        if (loadedAt.isPresent()) {
            return this;
        }
        CacheEntry<A, R> filled =
                with(data.over(Optional.of(value), number -> false), load).dated(Optional.of(at), Freshness.INVALID);
        return status.status() == Status.REJECTED ? filled : filled.arrived(at, status.isPending());
    }

    private CacheEntry<A, R> arrived(Instant at, boolean loadGoesOn) {
        return loadGoesOn
                ? status(status.status(), status.error(), status.attempt(), status.progress(), Optional.of(at))
                : status(Status.FULFILLED, Optional.empty(), status.attempt(), 1, Optional.of(at));
    }

    /** Pending patches stay, since their writes go on. */
    CacheEntry<A, R> emptied() {
        return CacheEntry.<A, R>empty(argument)
                .revised(data.over(Optional.empty(), number -> true), revision, Optional.empty());
    }

    CacheEntry<A, R> stale(Freshness why) {
        return freshness.compareTo(why) < 0 ? dated(loadedAt, why) : this;
    }

    CacheEntry<A, R> show(long runId, Edit<R> edit) {
        return with(data.show(runId, edit), load);
    }

    CacheEntry<A, R> confirm(long runId, Edit<R> edit) {
        return revised(data.confirm(runId, edit.confirmedAs(revision + 1)), revision + 1, load)
                .folded(false);
    }

    /**
     * A change without a run is newer than every confirmed layer, so those join the data first.
     *
     * @param newerThanLoad as for {@link #set}
     */
    CacheEntry<A, R> commit(Edit<R> change, boolean newerThanLoad) {
        CacheEntry<A, R> flat = folded(true);
        Edit<R> edit = change.confirmedAs(revision + 1);
        return revised(
                flat.data.over(edit.applyTo(flat.data.base()), number -> false),
                revision + 1,
                flat.load.map(going -> newerThanLoad ? going.with(going.meanwhile.plus(edit)) : going));
    }

    CacheEntry<A, R> withdraw(long runId) {
        Layers<R> rest = data.withdraw(runId);
        return rest == data ? this : with(rest, load).folded(false);
    }

    private CacheEntry<A, R> folded(boolean all) {
        List<Edit<R>> joined = new ArrayList<>();
        Layers<R> rest = data.folded(all, joined::add);
        Optional<Load<R>> going = load;
        for (Edit<R> edit : joined) {
            going = going.map(one -> one.with(one.meanwhile.plus(edit)));
        }
        return with(rest, going);
    }

    private CacheEntry<A, R> with(Layers<R> newData, Optional<Load<R>> newLoad) {
        return revised(newData, revision, newLoad);
    }

    private CacheEntry<A, R> revised(Layers<R> newData, long newRevision, Optional<Load<R>> newLoad) {
        return new CacheEntry<>(argument, status, newData, loadedAt, freshness, newRevision, newLoad);
    }

    private CacheEntry<A, R> dated(Optional<Instant> at, Freshness newFreshness) {
        return new CacheEntry<>(argument, status, data, at, newFreshness, revision, load);
    }

    private CacheEntry<A, R> status(
            Status stage, Optional<Throwable> error, int attempt, double progress, Optional<Instant> at) {
        AsyncState<R> state = new AsyncState<>(stage, Optional.empty(), error, attempt, progress, at);
        return new CacheEntry<>(argument, state, data, loadedAt, freshness, revision, load);
    }
}
