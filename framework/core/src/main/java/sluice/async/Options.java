package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.ids.Creating;
import sluice.async.internal.ids.Exchanging;
import sluice.async.internal.ids.Merging;
import sluice.async.internal.ids.Versioning;
import sluice.async.internal.outbox.WriteQueue;
import sluice.async.internal.patch.Invalidation;
import sluice.async.internal.patch.Patches;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Overlap;
import sluice.async.internal.run.RunPart;
import sluice.async.internal.run.Starter;
import sluice.async.internal.session.Membership;
import sluice.async.internal.status.Expiry;
import sluice.async.internal.status.RunStates;
import sluice.store.internal.Checks;

/** The settings of an async action, and the parts that they give its runs. */
final class Options<A extends @Nullable Object, R extends @Nullable Object> extends Definition<A, R> {
    final Worker<A, R> worker;
    boolean durable;
    boolean local;
    boolean declaredSecret;
    boolean keepsData = true;

    @Nullable
    Duration resetAfter;

    List<Function<? super A, ? extends Patch>> optimistic = List.of();
    List<BiFunction<? super A, ? super R, ? extends Patch>> updates = List.of();
    List<Function<? super A, ? extends Collection<?>>> invalidates = List.of();
    List<BiFunction<? super A, ? super R, ? extends Collection<?>>> invalidatesByResult = List.of();
    Creating.@Nullable Assigns<A, R> assigns;
    Versioning.@Nullable Versioned<A, R> versioned;

    @Nullable
    Worker<A, Optional<A>> merge;

    private @Nullable AsyncAction<A, R> action;
    private List<RunPart.Setting<A, R>> settings = List.of();

    Options(String name, Worker<A, R> worker) {
        super(Checks.named(name));
        this.worker = requireNonNull(worker, "worker");
    }

    /** The one order of all parts. */
    @SuppressWarnings("NullAway") // Each is made only if its field is set, and those no longer change.
    void takenBy(AsyncAction<A, R> taker, RunStates<A, R> states) {
        action = taker;
        settings = Stream.<RunPart.@Nullable Setting<A, R>>of(
                        Membership::new,
                        optimistic.isEmpty() && updates.isEmpty()
                                ? null
                                : run -> new Patches<>(run, optimistic, updates),
                        assigns,
                        versioned,
                        merge == null ? null : run -> new Merging<>(run, merge),
                        local ? null : Exchanging::new,
                        states,
                        ownSetting,
                        invalidates.isEmpty() && invalidatesByResult.isEmpty()
                                ? null
                                : run -> new Invalidation<>(run, invalidates, invalidatesByResult),
                        resetAfter == null ? null : run -> new Expiry<>(run, resetAfter))
                .filter(Objects::nonNull)
                .toList();
    }

    @Override
    public AsyncAction<A, R> changed(Consumer<Definition<A, R>> change) {
        Options<A, R> copy = (Options<A, R>) with(change);
        copy.isSecret = copy.declaredSecret;
        boolean drops = copy.overlap == Overlap.LATEST || copy.overlap == Overlap.IGNORE;
        if (copy.durable && (drops || copy.debounce != null || copy.timeout != null)) {
            throw new IllegalStateException(
                    "'" + name + "' is durable, so every run is sent, in order, however long it takes. "
                            + "It cannot have latest, ignoreWhileRunning, debounce or timeout.");
        }
        if (copy.durable && copy.isSecret) {
            throw new IllegalStateException(
                    "'" + name + "' cannot be both secret and durable, which saves its argument");
        }
        if (copy.local && (copy.assigns != null || copy.versioned != null)) {
            throw new IllegalStateException("'" + name + "' is local, so no server assigns it an id or a version");
        }
        return new AsyncAction<>(copy);
    }

    @Override
    public AsyncAction<A, R> action() {
        return requireNonNull(action);
    }

    @Override
    public Starter starter() {
        return durable ? WriteQueue.STARTER : overlap;
    }

    @Override
    public List<RunPart.Setting<A, R>> settings() {
        return settings;
    }
}
