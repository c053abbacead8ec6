package sluice.async.internal.ids;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sluice.async.ServerIds;
import sluice.async.internal.ids.Assigned.Alias;
import sluice.async.internal.outbox.StuckException;
import sluice.async.internal.session.SessionBoundary;
import sluice.collection.Entities;
import sluice.store.Service;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;

/**
 * Translates ids at the edge of one store. Inside it, a record keeps the temporary id that it was created with. Store's
 * thread only, but for registering.
 */
public final class IdTable {
    private static final Service<IdTable> SERVICE = Service.of("server ids", IdTable::new);
    private static final Pattern TEMPORARY = Pattern.compile(IdKind.TEMPORARY_TEXT);

    /** Stops a walk at an id that has no real one. */
    private static final class Unassigned extends RuntimeException {
        private static final long serialVersionUID = 1;

        final transient IdKind kind;
        final transient Object temporary;

        Unassigned(IdKind kind, Object temporary) {
            super(null, null, false, false);
            this.kind = kind;
            this.temporary = temporary;
        }
    }

    /** @param writes the ids of the writes that were made before */
    private record Loss(Throwable why, Set<String> writes) {
        StuckException failure() {
            return new StuckException("It needs the saved ids and versions. " + why.getMessage(), why);
        }
    }

    final List<Supplier<List<?>>> holders = new CopyOnWriteArrayList<>();
    private final Store store;
    private final List<IdKind> kinds = new CopyOnWriteArrayList<>();
    private final List<Consumer<Sweep>> onAssigned = new CopyOnWriteArrayList<>();
    private final List<Runnable> onCreating = new CopyOnWriteArrayList<>();
    private final Map<Object, Creating<?, ?>> creating = new HashMap<>();
    private final Map<Object, Set<Runnable>> waiting = new HashMap<>();
    private volatile @Nullable Loss loss;

    private IdTable(Store store) {
        this.store = store;
        SessionBoundary.of(store).listen(new FormerIds(store));
    }

    /** Returns a store's table. Any thread. */
    public static IdTable of(Store store) {
        return store.service(SERVICE);
    }

    /** Makes a kind of id known. Any thread. */
    public synchronized void register(IdKind kind) {
        if (!kinds.contains(kind)) {
            if (kinds.stream().anyMatch(other -> other.name().equals(kind.name()))) {
                throw new IllegalArgumentException(
                        "There are two ServerIds named '" + kind.name() + "'. Use the finished constant everywhere.");
            }
            kinds.add(kind);
        }
    }

    /** Makes further places known, in which the ids of a registered kind stand. Any thread. */
    public void addPlace(IdKind kind, IdKind.Place place) {
        kinds.add(new IdKind(kind.name(), kind.isTemporary(), List.of(place), List.of()));
    }

    /** Work that is restored after a restart must find its ids before any create has run. */
    void requireAdded(IdKind kind) {
        if (!kinds.contains(kind)) {
            throw new IllegalStateException(
                    "Add the ServerIds '" + kind.name() + "' to the store, and use the finished constant everywhere.");
        }
    }

    /**
     * Notes that some saved ids cannot be read in this launch, nor the versions that these writes follow. Any thread.
     */
    public void lose(Throwable why, Set<String> earlierWrites) {
        if (loss == null || !earlierWrites.isEmpty()) {
            loss = new Loss(why, earlierWrites);
        }
    }

    /** Returns a failure if the version that a write has to go out with may be lost. */
    Optional<StuckException> lossOfVersions(String writeId) {
        return Optional.ofNullable(loss)
                .filter(known -> known.writes.contains(writeId))
                .map(Loss::failure);
    }

    /**
     * Adds what is run when a create has been dispatched, so that work which has failed for lack of one can wait for
     * it. Any thread.
     */
    public void onCreating(Runnable listener) {
        onCreating.add(listener);
    }

    /** Adds what is run when a record has got its real id. Any thread. */
    public void onAssigned(Consumer<Sweep> listener) {
        onAssigned.add(listener);
    }

    /** Adds values whose temporary ids must outlast a sign-out. Any thread. */
    public void keepIdsIn(Supplier<List<?>> values) {
        holders.add(values);
    }

    /** Returns the temporary ids of the records, of any kind, that have got a real one. */
    public List<Object> temporariesOf(Object real) {
        return kinds.stream()
                .map(IdKind::name)
                .distinct()
                .flatMap(kind -> known().byReal().get(List.of(kind, real)).stream())
                .map(Alias::temporary)
                .toList();
    }

    /** Notes a create, unless another of that id is under way. */
    boolean begin(Object temporary, Creating<?, ?> create) {
        boolean isOnlyOne = creating.putIfAbsent(temporary, create) == null;
        Lifecycle.of(store).whenSettled(() -> onCreating.forEach(Runnable::run));
        return isOnlyOne;
    }

    /** Notes that it no longer is. A parked one has no outcome. */
    void ended(Object temporary) {
        creating.remove(temporary);
        if (realOf(temporary).isPresent()) {
            wake(temporary);
        }
    }

    /** The first id stays. If the server has made a second record, that comes in under its own. */
    void assign(IdKind kind, Object temporary, Object real) {
        if (realOf(temporary).isEmpty()) {
            store.dispatch(Assigned.SLICE.set(known().with(new Alias(kind.name(), temporary, Optional.of(real), ""))));
            Sweep sweep = new Sweep(
                    walkToKnownIds(),
                    real,
                    requireNonNull(creating.get(temporary)).stateBeforeSending());
            sweep(sweep);
            if (sweep.hasFoundOlderRecord()) {
                sweepAll();
            }
            wake(temporary);
        }
    }

    /** Looks through everything, since a create was answered with a record that was known before. */
    public void sweepAll() {
        sweep(new Sweep(walkToKnownIds(), "", null));
    }

    private void sweep(Sweep sweep) {
        store.state().slices().stream().filter(slice -> !slice.isAutomatic()).forEach(slice -> sweep(sweep, slice));
        onAssigned.forEach(listener -> listener.accept(sweep));
    }

    private <S> void sweep(Sweep sweep, Slice<S> slice) {
        S before = store.get(slice);
        S after = sweep.over(before, state -> state.get(slice));
        if (after != before) {
            store.dispatch(slice.set(after));
        }
    }

    /** Notes that a record will get none, unless the server has shown that it has one. */
    void refuse(IdKind kind, Object temporary, String reason) {
        creating.remove(temporary);
        if (realOf(temporary).isEmpty()) {
            store.dispatch(
                    Assigned.SLICE.set(known().with(new Alias(kind.name(), temporary, Optional.empty(), reason))));
        }
        wake(temporary);
    }

    private Assigned known() {
        return store.get(Assigned.SLICE);
    }

    Optional<Object> realOf(Object temporary) {
        return known().outcomeOf(temporary).flatMap(Alias::real);
    }

    private void wake(Object temporary) {
        Set<Runnable> due = waiting.get(temporary);
        if (due != null) {
            // One that is cancelled meanwhile leaves the set.
            Lifecycle.of(store)
                    .whenSettled(() ->
                            List.copyOf(due).stream().filter(due::contains).forEach(Runnable::run));
        }
    }

    /**
     * Returns a value with real ids, or nothing while it has to wait for one.
     *
     * @param own a temporary id that stays, or null
     * @param inLine whether it is for a durable write, which can wait for no create that is behind it
     * @param later is given what ends the wait, after which {@code again} is not run
     * @throws ServerIds.NotCreatedException if an id will never be real
     */
    @SuppressWarnings("unchecked") // A walk keeps the class.
    public <T> Optional<T> toServer(
            T value, @Nullable Object own, boolean inLine, Runnable again, Consumer<Subscription> later) {
        if (kinds.isEmpty()) {
            return Optional.of(value);
        }
        try {
            return Optional.of((T) allReal(value, own));
        } catch (Unassigned missing) {
            Object id = missing.temporary;
            Optional<Alias> refused = known().outcomeOf(id);
            Loss lost = loss;
            if (lost != null && refused.isEmpty() && !creating.containsKey(id) && inLine) {
                throw lost.failure();
            }
            if (!awaitsReply(id, inLine, again, later)) {
                throw new ServerIds.NotCreatedException(
                        refused.map(Alias::kind).orElse(missing.kind.name()),
                        id,
                        refused.map(Alias::refusal).orElse("no create of it was dispatched before"));
            }
            return Optional.empty();
        }
    }

    /** Returns whether a record's create is under way, and if so has {@code again} run when there is news of it. */
    boolean awaitsReply(Object id, boolean inLine, Runnable again, Consumer<Subscription> later) {
        boolean waits = creating.containsKey(id)
                && !(inLine && requireNonNull(creating.get(id)).isDurable());
        if (waits) {
            later.accept(await(id, again));
        }
        return waits;
    }

    /**
     * Returns the texts of the temporary ids in a value: in the declared places, and wherever its own text shows one.
     */
    Set<String> temporariesIn(Object value) {
        Set<String> found = new HashSet<>();
        new IdWalk(kinds, temporaries((kind, id) -> {
                    found.add(id.toString());
                    return id;
                }))
                .over(value);
        for (Object part : value instanceof Entities<?, ?> rows ? rows : List.of(value)) {
            TEMPORARY.matcher(String.valueOf(part)).results().forEach(id -> found.add(id.group()));
        }
        return found;
    }

    /** Returns a value with real ids, or nothing if one has none yet. Any thread. */
    public Optional<Object> ifAllAreReal(Object value) {
        try {
            return Optional.of(allReal(value, null));
        } catch (Unassigned missing) {
            return Optional.empty();
        }
    }

    private Object allReal(Object value, @Nullable Object own) {
        return new IdWalk(
                        kinds,
                        temporaries((kind, id) ->
                                id.equals(own) ? id : realOf(id).orElseThrow(() -> new Unassigned(kind, id))))
                .over(value);
    }

    /** Returns a value with the real ids that are known. */
    @SuppressWarnings("unchecked") // A walk keeps the class.
    <T> T withRealIds(T value) {
        return kinds.isEmpty()
                ? value
                : (T) new IdWalk(kinds, temporaries((kind, id) -> realOf(id).orElse(id))).over(value);
    }

    /**
     * Like {@link #withKnownIds}, for what a worker passes on. A bare id is recognised if it came from the worker's own
     * argument.
     */
    @SuppressWarnings("unchecked") // A walk keeps the class.
    <T> T handedOn(T value, @Nullable Object argument) {
        if (kinds.isEmpty() || known().byReal().isEmpty()) {
            return value;
        }
        Map<Object, Object> given = new HashMap<>();
        if (argument != null) {
            new IdWalk(kinds, temporaries((kind, id) -> {
                        realOf(id).ifPresent(real -> given.put(real, id));
                        return id;
                    }))
                    .over(argument);
        }
        return (T) new IdWalk(kinds, IdWalk.ofValues(one -> given.getOrDefault(one, one))).over(withKnownIds(value));
    }

    private Subscription await(Object id, Runnable again) {
        Set<Runnable> all = waiting.computeIfAbsent(id, unused -> new LinkedHashSet<>());
        final class Wait implements Runnable, Subscription {
            @Override
            public void run() {
                close();
                again.run();
            }

            @Override
            public void close() {
                if (all.remove(this) && all.isEmpty()) {
                    waiting.remove(id, all);
                }
            }
        }
        Wait wait = new Wait();
        all.add(wait);
        return wait;
    }

    private IdWalk.Visitor temporaries(BiFunction<IdKind, Object, Object> change) {
        return new IdWalk.Visitor() {
            @Override
            public Object id(IdKind kind, Object id) {
                return kind.isTemporary().test(id) ? change.apply(kind, id) : id;
            }

            /** A temporary id is known wherever it stands. */
            @Override
            public Object any(Object value) {
                for (IdKind kind : kinds) {
                    if (kind.isTemporary().test(value)) {
                        return id(kind, value);
                    }
                }
                return value;
            }
        };
    }

    /** Returns a value from the server with the ids that the application knows, having learnt those that it echoes. */
    public <T> T fromServer(T value) {
        if (!creating.isEmpty()
                && kinds.stream().anyMatch(kind -> !kind.echoes().isEmpty())) {
            new IdWalk(kinds, IdWalk.ofValues(record -> {
                        kinds.forEach(kind -> kind.echoes().forEach(echo -> learn(kind, echo, record)));
                        return record;
                    }))
                    .over(value);
        }
        return withKnownIds(value);
    }

    private void learn(IdKind kind, IdKind.Echo echo, Object record) {
        Object reference = echo.type().isInstance(record) ? echo.reference().apply(record) : null;
        Object real = reference != null && creating.containsKey(reference)
                ? echo.real().apply(record)
                : null;
        if (reference != null && real != null && !kind.isTemporary().test(real)) {
            assign(kind, reference, real);
        }
    }

    /** Returns a value with the ids that the application knows. */
    @SuppressWarnings("unchecked") // A walk keeps the class.
    public <T> T withKnownIds(T value) {
        return kinds.isEmpty() || known().byReal().isEmpty()
                ? value
                : (T) walkToKnownIds().over(value);
    }

    private IdWalk walkToKnownIds() {
        Entities<List<Object>, Alias> byReal = known().byReal();
        return new IdWalk(
                kinds,
                (kind, id) -> byReal.get(List.of(kind.name(), id))
                        .map(Alias::temporary)
                        .orElse(id));
    }

    /** Returns a value that changes when a record gets its real id. */
    public Object assignments() {
        return known().byReal();
    }
}
