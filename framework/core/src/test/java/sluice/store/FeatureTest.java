package sluice.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.testing.TestStore;

class FeatureTest {
    record Ping() implements Action {}

    static final Slice<Integer> COUNT = Slice.of("count", 0);
    static final ActionCreator<Integer> ADD = COUNT.action("add", Integer::sum);
    static final Service<String> GREETING = Service.of("greeting");

    final List<String> seen = new ArrayList<>();

    @Test
    void middlewareRunsInOrderAndMayChangeDropAndDispatch() {
        Middleware outer = (action, store, next) -> {
            int before = store.get(COUNT);
            next.accept(action);
            seen.add(action.actionType() + " " + before + ">" + store.get(COUNT));
        };
        Middleware inner = (action, store, next) -> {
            if (action instanceof Ping) {
                store.dispatch(ADD.with(1));
            } else {
                next.accept(ADD.with(10));
            }
        };
        try (TestStore test = TestStore.of(COUNT, outer, inner)) {
            test.dispatch(new Ping());
            assertThat(seen).containsExactly("count/add 0>10", "Ping 0>10");
        }
    }

    @Test
    void aRunThatMiddlewareDropsIsCancelledAndALateNextIsRefused() {
        List<Runnable> late = new ArrayList<>();
        Middleware delaying = (action, store, next) -> late.add(() -> next.accept(action));
        try (TestStore test = TestStore.of(delaying)) {
            assertThat(test.run(AsyncAction.of("work", context -> 1).with(NONE)))
                    .isCancelled();
            assertThatThrownBy(late.get(0)::run).hasMessageContaining("must call next before it returns");
        }
    }

    @Test
    void theLoggerNamesActionAndSlicesButNoValues() {
        try (Logs logs = new Logs("audit");
                TestStore test = TestStore.of(
                        COUNT,
                        Slice.of("idle", 0),
                        Middleware.logger(System.getLogger("audit"), System.Logger.Level.INFO))) {
            test.dispatch(ADD.with(987654321));
            assertThat(logs.messages())
                    .singleElement()
                    .asString()
                    .matches("count/add took \\d+ us and changed \\[count]");
        }
    }

    @Test
    void aBundleBringsSlicesEffectsAndServicesOnce() {
        Feature bundle = Feature.of(
                Effect.onChange(COUNT, (count, store) -> seen.add(store.service(GREETING) + count)),
                Effect.on(Ping.class, (ping, store) -> store.dispatch(ADD.with(store.get(COUNT) + 1))),
                COUNT,
                GREETING.providedBy("hello "));
        try (TestStore test = TestStore.of(bundle, bundle)) {
            test.dispatch(new Ping());
            test.dispatch(new Ping());
            assertThat(seen).containsExactly("hello 1", "hello 3");
        }
    }

    @Test
    void servicesAreProvidedReplacedOrBuiltFromState() {
        Service<StringBuilder> client =
                Service.fromState("client", COUNT.map(count -> new StringBuilder("user " + count)));
        try (TestStore test = TestStore.of(COUNT)) {
            Store store = test.store();
            assertThatThrownBy(() -> store.service(GREETING)).hasMessageContaining("'greeting' was never added");
            store.add(GREETING.replacedBy("fake"), GREETING.providedBy("real"));
            assertThat(store.service(GREETING)).isEqualTo("fake");
            assertThatThrownBy(() -> store.add(GREETING.providedBy("again"))).hasMessageContaining("added twice");
            StringBuilder first = store.service(client);
            assertThat(store.service(client)).isSameAs(first);
            test.dispatch(ADD.with(1));
            assertThat(store.service(client)).hasToString("user 1");
        }
    }

    @Test
    void aFailedBuildClosesWhatWasInstalled() {
        Feature opened = setup -> setup.onClose(() -> seen.add("closed"));
        assertThatThrownBy(() ->
                        Store.builder().add(opened, COUNT, Slice.of("count", 1)).build())
                .hasMessageContaining("'count'");
        assertThat(seen).containsExactly("closed");
    }

    @Test
    void aPreloadedValueIsThereFromTheFirstReadAndResetGoesToTheInitial() {
        try (Store store = Store.builder().add(setup -> setup.preload(COUNT, 9)).build()) {
            assertThat(store.get(COUNT)).isEqualTo(9);
            store.dispatch(new Reset());
            store.close();
            assertThat(store.get(COUNT)).isZero();
        }
    }

    @Test
    void aSlowServiceFactoryHoldsUpNoOtherWork() {
        CompletableFuture<String> gate = new CompletableFuture<>();
        CompletableFuture<None> entered = new CompletableFuture<>();
        Service<String> slow = Service.of("slow", store -> {
            entered.complete(NONE);
            return gate.join();
        });
        try (Store store = Store.builder().build()) {
            Reply<String> first = store.run(
                    AsyncAction.of("first", context -> context.service(slow)).with(NONE));
            entered.join();
            gate.complete(store.run(AsyncAction.of("second", context -> "free").with(NONE))
                    .join());
            assertThat(first.join()).isEqualTo("free");
        }
    }
}
