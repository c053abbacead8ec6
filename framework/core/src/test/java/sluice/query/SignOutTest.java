package sluice.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.AsyncState;
import sluice.async.None;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.Middleware;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.store.Subscription;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

/** Nothing of one user's cache reaches the next, also with a sign-in that binds no run to its session. */
class SignOutTest {
    static final Query<None, String> NOTES = Query.of(
            "notes", (none, context) -> context.state().get(Session.user()).orElse("nobody"));
    static final AsyncAction<String, String> OPTIMISTIC = AsyncAction.<String, String>of(
                    "optimistic", (text, context) -> text)
            .optimistic(text -> NOTES.patch(NONE, all -> all + text));
    static final AsyncAction<String, String> UPDATING = AsyncAction.<String, String>of(
                    "updating", (text, context) -> text)
            .updates((text, saved) -> NOTES.patch(NONE, all -> all + saved));

    final TestStore test = TestStore.of();

    @BeforeEach
    void signIn() {
        test.dispatch(Session.begin("ann"));
        test.values(NOTES.observe(NONE));
    }

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void aWriteThatOutlivesItsSessionFinishesButShowsNothing() {
        for (AsyncAction<String, String> write : List.of(OPTIMISTIC, UPDATING)) {
            test.dispatch(Session.begin("ann"));
            ManualWorker<String, String> server = test.hold(write);
            CompletableFuture<String> anns = test.run(write.with(" private"));

            test.dispatch(Session.begin("bob"));
            server.next().succeed(" private");

            assertThat(anns).isCompletedWithValue(" private");
            assertThat(test.get(NOTES.data(NONE))).contains("bob");
            assertThat(test.get(write.state()))
                    .extracting(AsyncState::isPending)
                    .isEqualTo(false);
            assertThat(test.get(write.data())).isEmpty();
            test.dispatch(write.with(" own"));
            server.next().succeed(" own");
            assertThat(test.get(NOTES.data(NONE))).contains("bob own");
            assertThat(test.get(write.data())).contains(" own");
            test.dispatch(Session.end());
            assertThat(test.get(write.data())).isEmpty();
        }
    }

    @Test
    void aWorkerThatOutlivesItsSessionCannotReachTheCache() {
        CompletableFuture<None> gate = new CompletableFuture<>();
        AsyncAction<None, String> importing = AsyncAction.of("import", (AsyncContext context) -> {
            context.await(gate);
            context.dispatch(NOTES.setData(NONE, "ann's import"));
            return context.await(OPTIMISTIC.with(" ann's row"));
        });
        CompletableFuture<String> done = test.run(importing.with(NONE));

        test.dispatch(Session.begin("bob"));
        gate.complete(NONE);

        assertThat(test.get(NOTES.data(NONE))).contains("bob");
        assertThat(done).isCompleted();
    }

    @Test
    void aReducerThatThrowsKeepsNobodysData() {
        Slice<String> draft = Slice.of("draft", "").on(Session.Ended.class, (text, ended) -> "");
        Slice<String> faulty = Slice.of("faulty", "").on(Session.Ended.class, (text, ended) -> text.substring(99));
        Slice<String> theme = Slice.of("theme", "");
        test.store().add(faulty, draft, theme);
        test.dispatch(Action.batch(draft.set("ann's"), faulty.set("ann's"), theme.set("dark")));

        assertThatThrownBy(() -> test.dispatch(Session.begin("bob"))).hasMessageContaining("slice 'faulty' threw");

        assertThat(test.get(draft)).isEmpty();
        assertThat(test.get(faulty)).isEmpty();
        assertThat(test.get(theme)).isEqualTo("dark");
        assertThat(test.get(NOTES.data(NONE))).contains("bob");
    }

    @Test
    void middlewareThatTurnsTheEventIntoAResetLeavesOneLoad() {
        Middleware resetting =
                (action, store, next) -> next.accept(action instanceof Session.Ended ? new Reset() : action);
        test.store().add(resetting);
        ManualWorker<None, String> server = test.hold(NOTES.loader());

        test.dispatch(Session.end());

        assertThat(test.get(NOTES.state(NONE)).isLoading()).isTrue();
        assertThat(server.calls()).hasSize(1);
    }

    @Test
    void middlewareThatThrowsKeepsNobodysData() {
        Slice<String> draft = Slice.of("draft", "").on(Session.Ended.class, (text, ended) -> "");
        Middleware faulty = (action, store, next) -> {
            if (action instanceof Session.Ended) {
                throw new IllegalStateException("bug");
            }
            next.accept(action);
        };
        test.store().add(draft, faulty);
        test.dispatch(draft.set("ann's"));
        assertThatThrownBy(() -> test.dispatch(Session.begin("bob"))).hasMessageContaining("bug");
        assertThat(test.get(draft)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRunFromBeforeTheSignInIsTheUsersOnlyIfThatWasRestored(boolean restored) {
        CompletableFuture<None> gate = new CompletableFuture<>();
        AsyncAction<None, String> authorised = AsyncAction.of("authorised", (AsyncContext context) -> {
            context.bindToSession();
            return "sent";
        });
        AsyncAction<None, String> early = AsyncAction.of("early", (AsyncContext context) -> {
            context.await(gate);
            return context.await(authorised.with(NONE));
        });
        try (TestStore launch = TestStore.of()) {
            launch.dispatch(early.with(NONE));
            launch.dispatch(restored ? Session.resume("ann") : Session.begin("ann"));
            launch.dispatch(Session.begin("bob"));
            gate.complete(NONE);
            assertThat(launch.get(authorised.data()).isPresent()).isEqualTo(!restored);
        }
    }

    @Test
    void theEventAloneClearsTheCache() {
        test.hold(NOTES.loader());
        test.dispatch(new Session.Ended());
        assertThat(test.get(NOTES.state(NONE)).isLoading()).isTrue();
    }

    @Test
    void aQueryWhoseObserverLeavesAtTheSignOutIsNotLoadedAgain() {
        AtomicInteger loads = new AtomicInteger();
        Query<String, Integer> counted =
                Query.of("counted", (String name, AsyncContext context) -> loads.incrementAndGet());
        try (TestStore own = TestStore.of()) {
            own.dispatch(Session.begin("ann"));
            Subscription view = own.store().subscribe(counted.observe("private"), state -> {});
            own.store().on(Session.Ended.class, ended -> view.close());
            own.values(counted.observe("public"));

            own.dispatch(Session.end());

            assertThat(own.actions().stream().map(Action::actionType).filter("counted/load"::equals))
                    .hasSize(3);
            assertThat(own.get(counted.data("public"))).contains(3);
        }
    }
}
