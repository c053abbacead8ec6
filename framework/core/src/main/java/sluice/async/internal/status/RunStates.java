package sluice.async.internal.status;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncState;
import sluice.async.RunEvent;
import sluice.async.internal.run.Call;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.SimpleAction;
import sluice.store.Slice;
import sluice.store.internal.Presentable;

/** The slice in which an async action keeps its state, and the selectors of it. */
public final class RunStates<A extends @Nullable Object, R extends @Nullable Object> implements RunPart.Setting<A, R> {
    private static final int FINISHED_KEYS = 256;
    private static final List<Class<?>> NUMBERS = List.of(
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            BigInteger.class,
            BigDecimal.class);

    record Keyed<R extends @Nullable Object>(Object key, Track<R> track) implements Presentable {
        @Override
        public Map<String, ?> facts() {
            return factsOf(track.state());
        }
    }

    record Value<R extends @Nullable Object>(
            Track<R> overall, Entities<Object, Keyed<R>> keys, Entities<Object, Object> finished)
            implements Presentable {
        @Override
        public Map<String, ?> facts() {
            Map<String, Object> facts = factsOf(overall.state());
            facts.put("keys", keys);
            return facts;
        }
    }

    /** Gives, for a class of number, the other class that the keys have. It changes for nobody who asks rightly. */
    private static final Selector.Partition<Optional<Class<?>>, Class<?>, Optional<Class<?>>> OTHER_THAN =
            new Selector.Partition<>() {
                @Override
                public Optional<Class<?>> get(Optional<Class<?>> known, Class<?> asked) {
                    return known.filter(type -> type != asked);
                }

                @Override
                public void forEachChanged(
                        Optional<Class<?>> before, Optional<Class<?>> after, Consumer<Class<?>> changed) {
                    NUMBERS.forEach(changed);
                }
            };

    private final Definition<A, R> definition;
    private final boolean keepsData;
    private final EntitySelector<Object, Keyed<R>> keys;
    private final Selector<Optional<Class<?>>> numberType;
    final Slice<Value<R>> slice;
    public final ActionCreator<R> setData;
    /** Applies an event to this slice alone, after middleware has stopped it or where it is not the application's. */
    final ActionCreator<RunEvent<A, R>> catchUp;

    public final SimpleAction clear;
    /** Forgets what has ended, and keeps the outcomes of the runs up to an id out of the state. */
    public final ActionCreator<Long> disown;

    final ActionCreator<Object> clearKey;
    final SimpleAction clearOverall;
    public final Selector<AsyncState<R>> state;
    public final Selector<Boolean> isPending;
    public final Selector<AsyncState.Status> status;
    public final Selector<Optional<R>> data;
    public final Selector<Optional<Throwable>> error;
    public final Selector<Double> progress;

    public RunStates(AsyncAction<A, R> action, Definition<A, R> definition, boolean keepsData) {
        this.definition = definition;
        this.keepsData = keepsData;
        Value<R> initial = new Value<>(Track.idle(), Entities.keyedBy(Keyed::key), Entities.keyedBy(key -> key));
        slice = Slice.of((definition.isSluices ? "sluice/async/" : "async/") + definition.name, initial)
                .on(action.events(), this::reduce)
                .automatic();
        setData = slice.action(
                "setData",
                (Value<R> value, R result) -> new Value<>(value.overall.withData(result), value.keys, value.finished));
        clearOverall = slice.action("expire", value -> new Value<>(Track.idle(), value.keys, value.finished));
        clearKey = slice.action(
                "expire",
                (value, key) -> new Value<>(value.overall, value.keys.remove(key), value.finished.remove(key)));
        catchUp = slice.action("catchUp", (Value<R> value, RunEvent<A, R> event) -> reduce(value, event));
        clear = slice.action("clear", value -> withoutFinished(value, Track::cleared));
        disown = slice.action("disown", (value, runId) -> withoutFinished(value, track -> track.disowned(runId)));
        keys = EntitySelector.of(slice.map(Value::keys));
        numberType = keys.map(all -> all.isEmpty() || !(all.at(0).key instanceof Number number)
                ? Optional.empty()
                : Optional.of(number.getClass()));
        Selector<AsyncState<R>> overall = slice.map(value -> value.overall.state());
        state = Audience.showing(action, null, overall);
        isPending = overall.map(AsyncState::isPending);
        status = overall.map(AsyncState::status);
        data = overall.map(AsyncState::data);
        error = state.map(AsyncState::error);
        progress = overall.map(AsyncState::progress);
    }

    public static RunStates<?, ?> of(Definition<?, ?> definition) {
        return definition.setting(RunStates.class).orElseThrow();
    }

    @Override
    public RunPart<A, R> partOf(Run<A, R> run) {
        run.store().get(slice); // Adds it, so that it sees the events.
        return new Announcer<>(run, this);
    }

    /** Runs that go on, such as durable ones, stay pending but lose the data of earlier ones. */
    private static <R extends @Nullable Object> Value<R> withoutFinished(
            Value<R> value, UnaryOperator<Track<R>> clearing) {
        return new Value<>(
                clearing.apply(value.overall),
                value.keys.replaceAll(value.keys.stream()
                        .filter(keyed -> keyed.track.running() > 0)
                        .map(keyed -> new Keyed<>(keyed.key, clearing.apply(keyed.track)))
                        .toList()),
                value.finished.replaceAll(List.of()));
    }

    public void requireKeyed() {
        if (definition.key == null) {
            throw new IllegalStateException("'" + definition.name + "' has no keys. Declare it with keyedBy(...).");
        }
    }

    public Selector<AsyncState<R>> ofKey(Object key) {
        requireKeyed();
        if (!(key instanceof Number)) {
            return keys.byKey(key).map(RunStates::stateOf);
        }
        return Selector.combine(keys.byKey(key), numberType.part(OTHER_THAN, key.getClass()), (found, type) -> {
            if (found.isEmpty() && type.isPresent()) {
                throw new IllegalArgumentException("The keys of '" + definition.name + "' are of type "
                        + type.get().getSimpleName() + ", so the "
                        + key.getClass().getSimpleName() + " " + key + " matches none");
            }
            return stateOf(found);
        });
    }

    private static <R extends @Nullable Object> AsyncState<R> stateOf(Optional<Keyed<R>> found) {
        return found.map(keyed -> keyed.track.state()).orElse(AsyncState.idle());
    }

    private Value<R> reduce(Value<R> value, RunEvent<A, R> event) {
        Track<R> overall = value.overall.after(event, keepsData);
        Object key = definition.keyOf(event.argument());
        if (key == null) {
            return new Value<>(overall, value.keys, value.finished);
        }
        Track<R> track =
                value.keys.get(key).map(Keyed::track).orElse(Track.idle()).after(event, keepsData);
        Entities<Object, Keyed<R>> newKeys = value.keys.put(new Keyed<>(key, track));
        Entities<Object, Object> finished = track.running() == 0 ? value.finished.put(key) : value.finished.remove(key);
        if (finished.size() > FINISHED_KEYS) {
            newKeys = newKeys.remove(finished.at(0));
            finished = finished.remove(finished.at(0));
        }
        return new Value<>(overall, newKeys, finished);
    }

    private static Map<String, Object> factsOf(AsyncState<?> state) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("status", state.status());
        facts.put("data", state.data());
        facts.put("error", state.error());
        return facts;
    }

    /** Dispatches a run's events, from which its action's state follows. */
    private record Announcer<A extends @Nullable Object, R extends @Nullable Object>(
            Run<A, R> run, RunStates<A, R> states) implements RunPart<A, R> {
        @Override
        public void happened(RunEvent<A, R> event) {
            run.store().dispatch(run.definition().isSluices ? states.catchUp.with(event) : event);
        }

        @Override
        public void opening(RunEvent.Pending<A, R> event) {
            insist(event);
        }

        @Override
        public void outgoing(Call<A> call) {
            if (!run.definition().isSluices) {
                Busy.add(run);
            }
        }

        @Override
        public void ended(RunEvent<A, R> event) {
            Busy.remove(run);
            insist(event);
            if (event instanceof RunEvent.Rejected<A, R> rejected) {
                Audience.of(run.store()).failed(run, rejected.error());
            } else if (event instanceof RunEvent.Fulfilled) {
                Unseen.of(run.store()).withdraw(Audience.topicOf(run));
            }
        }

        /** The count of runs must stay right even if middleware stops the event. */
        private void insist(RunEvent<A, R> event) {
            Object before = run.store().get(states.slice);
            happened(event);
            if (run.store().get(states.slice) == before) {
                run.store().dispatch(states.catchUp.with(event));
            }
        }
    }
}
