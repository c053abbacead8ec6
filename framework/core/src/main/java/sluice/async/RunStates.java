package sluice.async;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Housekeeping;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.SimpleAction;
import sluice.store.Slice;
import sluice.store.internal.Presentable;

/** The slice in which an async action keeps its state, and the selectors of it. */
final class RunStates<A extends @Nullable Object, R extends @Nullable Object> {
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

    private final AsyncAction<A, R> action;
    private final Options<A, R> options;
    private final EntitySelector<Object, Keyed<R>> keys;
    private final Selector<Optional<Class<?>>> numberType;
    final Slice<Value<R>> slice;
    final ActionCreator<R> setData;
    /** Applies an event to this slice alone, after middleware has stopped it or where it is not the application's. */
    final ActionCreator<RunEvent<A, R>> catchUp;

    final SimpleAction clear;
    /** Forgets what has ended, and keeps the outcomes of the runs up to an id out of the state. */
    final ActionCreator<Long> disown;

    final ActionCreator<Object> clearKey;
    final SimpleAction clearOverall;
    final Selector<AsyncState<R>> state;
    final Selector<Boolean> isPending;
    final Selector<AsyncState.Status> status;
    final Selector<Optional<R>> data;
    final Selector<Optional<Throwable>> error;
    final Selector<Double> progress;

    RunStates(AsyncAction<A, R> action, Options<A, R> options) {
        this.action = action;
        this.options = options;
        Value<R> initial = new Value<>(Track.idle(), Entities.keyedBy(Keyed::key), Entities.keyedBy(key -> key));
        slice = Slice.of((options.worker instanceof Housekeeping ? "sluice/async/" : "async/") + options.name, initial)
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
        state = shown(overall);
        isPending = overall.map(AsyncState::isPending);
        status = overall.map(AsyncState::status);
        data = overall.map(AsyncState::data);
        error = state.map(AsyncState::error);
        progress = overall.map(AsyncState::progress);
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

    void requireKeyed() {
        if (options.key == null) {
            throw new IllegalStateException("'" + options.name + "' has no keys. Declare it with keyedBy(...).");
        }
    }

    Selector<AsyncState<R>> of(Object key) {
        requireKeyed();
        if (!(key instanceof Number)) {
            return keys.byKey(key).map(RunStates::stateOf);
        }
        return Selector.combine(keys.byKey(key), numberType.part(OTHER_THAN, key.getClass()), (found, type) -> {
            if (found.isEmpty() && type.isPresent()) {
                throw new IllegalArgumentException("The keys of '" + options.name + "' are of type "
                        + type.get().getSimpleName() + ", so the "
                        + key.getClass().getSimpleName() + " " + key + " matches none");
            }
            return stateOf(found);
        });
    }

    private static <R extends @Nullable Object> AsyncState<R> stateOf(Optional<Keyed<R>> found) {
        return found.map(keyed -> keyed.track.state()).orElse(AsyncState.idle());
    }

    /** Whoever observes a selector that carries the error has been told of it. */
    Selector<AsyncState<R>> shown(Selector<AsyncState<R>> selector) {
        return selector.whileObserved(store -> Runner.of(store).unseenFailures.watch(action));
    }

    private Value<R> reduce(Value<R> value, RunEvent<A, R> event) {
        Track<R> overall = value.overall.after(event, options.keepsData);
        Object key = options.keyOf(event.argument());
        if (key == null) {
            return new Value<>(overall, value.keys, value.finished);
        }
        Track<R> track =
                value.keys.get(key).map(Keyed::track).orElse(Track.idle()).after(event, options.keepsData);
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
}
