package sluice.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.RunEvent;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.store.Middleware;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

/** Start-up and Reset come out the same whatever was added or used first. */
class ResetTest {
    static final Query<None, String> LIST =
            Query.<None, String>of("list", (none, context) -> "").provides(none -> List.of("list"));
    static final AsyncAction<String, String> SAVE = AsyncAction.<String, String>of("save", (text, context) -> text)
            .optimistic(text -> LIST.patch(NONE, all -> all + text))
            .invalidates(text -> List.of("list"));
    static final AsyncAction<None, String> OTHER = AsyncAction.of("other", context -> "other");
    static final Slice<Integer> COUNT = Slice.of("count", 0);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anObservedQueryLoadsOnceAfterwardsAndSaysSo(boolean runnerFirst) {
        try (TestStore test = TestStore.of()) {
            if (runnerFirst) {
                test.dispatch(OTHER.with(NONE));
            }
            ManualWorker<None, String> server = test.hold(LIST.loader());
            test.hold(SAVE);
            test.values(LIST.observe(NONE));
            server.next().succeed("rows");
            test.dispatch(SAVE.with("!"));

            test.dispatch(new Reset());

            assertThat(test.get(LIST.state(NONE)).isLoading()).isTrue();
            assertThat(test.get(LIST.loader().isPending())).isTrue();
            server.next().succeed("new rows");
            assertThat(test.get(LIST.data(NONE))).contains("new rows");
            assertThat(server.calls()).hasSize(2);
        }
    }

    @Test
    void workThatMiddlewareStartsInTheMiddleBeginsAfterwards() {
        List<CompletableFuture<String>> started = new ArrayList<>();
        Middleware eager = (action, store, next) -> {
            next.accept(action);
            if (SAVE.cancelled().matches(action)) {
                started.add(store.run(OTHER.with(NONE)));
                started.add(store.run(LIST.fetch(NONE)));
            }
        };
        try (TestStore test = TestStore.of(eager)) {
            test.hold(SAVE);
            ManualWorker<None, String> other = test.hold(OTHER);
            test.dispatch(SAVE.with("!"));

            test.dispatch(new Reset());

            assertThat(test.get(OTHER.isPending())).isTrue();
            other.next().succeed("done");
            assertThat(test.get(OTHER.data())).contains("done");
            assertThat(started).hasSize(2).allMatch(CompletableFuture::isDone);
        }
    }

    @Test
    void aReducerThatThrowsKeepsNothingFromBeingCleared() {
        Slice<Integer> faulty = Slice.of("faulty", 0).on(Reset.class, (value, reset) -> {
            throw new IllegalStateException("bug");
        });
        List<Reset> heard = new ArrayList<>();
        try (TestStore test = TestStore.of(faulty, COUNT, Effect.on(Reset.class, (reset, store) -> heard.add(reset)))) {
            test.dispatch(Action.batch(faulty.set(1), COUNT.set(1), LIST.setData(NONE, "rows")));

            assertThatThrownBy(() -> test.dispatch(new Reset())).hasMessageContaining("slice 'faulty' threw");

            assertThat(test.get(faulty)).isZero();
            assertThat(test.get(COUNT)).isZero();
            assertThat(test.get(LIST.data(NONE))).isEmpty();
            assertThat(heard).hasSize(1);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReducerThatThrowsOnEverythingLeavesNoPatchOrStatusBehind(boolean automatic) {
        Slice<Boolean> faulty = Slice.of("faulty", false).on(Action.class, (armed, action) -> {
            if (armed) {
                throw new IllegalStateException("bug");
            }
            return action instanceof RunEvent.Progress;
        });
        try (TestStore test = TestStore.of(
                automatic ? faulty.automatic() : faulty, SAVE.worker().replacedBy((text, context) -> {
                    context.progress(0.5);
                    return text;
                }))) {
            test.dispatch(LIST.setData(NONE, "rows"));

            assertThatThrownBy(() -> test.dispatch(SAVE.with("!"))).hasMessageContaining("slice 'faulty' threw");

            assertThat(test.get(SAVE.isPending())).isFalse();
            assertThat(test.get(LIST.saved()).at(0).data()).isEqualTo("rows!");
            assertThat(CacheInfo.of(test.store()))
                    .extracting(CacheInfo::patches)
                    .containsExactly(0);
        }
    }

    @Test
    void middlewareThatStopsAResetStopsAllOfIt() {
        try (TestStore test = TestStore.of()) {
            test.hold(SAVE);
            test.dispatch(Action.batch(LIST.setData(NONE, "rows"), SAVE.with("!")));
            Middleware guard = (action, store, next) -> {
                if (!(action instanceof Reset)) {
                    next.accept(action);
                }
            };
            test.store().add(guard);

            test.dispatch(new Reset());

            assertThat(test.get(SAVE.isPending())).isTrue();
            assertThat(test.get(LIST.data(NONE))).contains("rows!");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anEffectHearsWhatAnotherFeatureDispatchesAtStartUp(boolean effectFirst) {
        List<Integer> heard = new ArrayList<>();
        Feature effect = Effect.onChange(COUNT, (count, store) -> heard.add(count));
        Feature startUp = setup -> setup.store().dispatch(COUNT.set(1));
        TestStore.of(COUNT, effectFirst ? Feature.of(effect, startUp) : Feature.of(startUp, effect))
                .close();
        assertThat(heard).containsExactly(1);
    }

    @Test
    void storedDataShowsBeneathPatchesWhileTheFirstLoadGoesOn() {
        try (TestStore test = TestStore.of()) {
            ManualWorker<None, String> server = test.hold(LIST.loader());
            test.hold(SAVE);
            test.values(LIST.observe(NONE));
            test.dispatch(SAVE.with("!"));

            test.store().add(LIST.restore(List.of(new Query.Saved<>(NONE, "stored", Instant.EPOCH))));

            assertThat(test.get(LIST.data(NONE))).contains("stored!");
            assertThat(test.get(LIST.state(NONE)).isRefreshing()).isTrue();
            server.next().succeed("loaded");
            test.store().add(LIST.restore(List.of(new Query.Saved<>(NONE, "too late", Instant.EPOCH))));
            assertThat(test.get(LIST.data(NONE))).contains("loaded!");
        }
    }
}
