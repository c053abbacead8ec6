package sluice.persist;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;
import static sluice.persist.BackEnd.storedWrites;
import static sluice.persist.PersistenceTest.ADD;
import static sluice.persist.PersistenceTest.NOTES;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Retry;
import sluice.async.RunEvent;
import sluice.async.Session;
import sluice.json.Json;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.testing.TestStore;

class OutboxTest {
    @TempDir
    Path folder;

    final List<String> sent = new ArrayList<>();
    final List<String> keys = new ArrayList<>();
    boolean online;

    private TestStore launch() {
        Feature server = ADD.worker().replacedBy((note, context) -> {
            assertThat(storedWrites(folder)).isNotEmpty();
            keys.add(context.idempotencyKey().orElseThrow());
            if (!online) {
                throw new IOException("offline");
            }
            if (note.equals("bad")) {
                throw new IllegalArgumentException("refused");
            }
            sent.add(context.state().get(Session.user()).orElse("") + ":" + note);
            return note;
        });
        return TestStore.of(server, PersistenceTest.all(folder));
    }

    @Test
    void writesSurviveARestartWithTheirPatchesAndKeysAndARefusalDropsOneAlone() {
        try (TestStore test = launch()) {
            test.dispatch(NOTES.setData(7, List.of()));
            Stream.of("a", "bad", "c").map(ADD::with).forEach(test::dispatch);
            test.advance(ofMinutes(2));
            assertThat(test.actions(ADD.queued())).hasSize(3);
        }
        try (TestStore test = launch()) {
            assertThat(test.get(NOTES.data(7))).contains(List.of("a", "bad", "c"));
            assertThat(test.get(Outbox.waiting())).isEqualTo(3);
            assertThat(Set.copyOf(keys)).hasSize(1);
            test.values(ADD.error());
            online = true;
            test.advance(ofSeconds(1));
            assertThat(sent).containsExactly(":a", ":c");
            assertThat(Set.copyOf(keys)).hasSize(3);
            assertThat(test.actions(ADD.rejected()))
                    .extracting(RunEvent::argument)
                    .containsExactly("bad");
            assertThat(test.get(NOTES.data(7))).contains(List.of("a", "c"));
            assertThat(test.get(Outbox.waiting())).isZero();
        }
    }

    @Test
    void oneUsersWritesWaitForThatUser() {
        try (TestStore test = launch()) {
            test.values(ADD.error());
            test.dispatch(ADD.with("early"));
            test.dispatch(Action.batch(Session.begin("ann"), ADD.with("a"), Session.end()));
            assertThat(test.run(ADD.with("nobody's"))).isCompletedExceptionally();
        }
        online = true;
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(Session.begin("bob"), ADD.with("b")));
            assertThat(test.get(Outbox.waiting())).isZero();
            test.dispatch(Session.begin("ann"));
            assertThat(sent).containsExactly("bob:b", "ann:early", "ann:a");
        }
    }

    @Test
    void aResetKeepsWritesAndOnlyCancellingDiscardsThem() {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(ADD.with("a"), ADD.with("b")));
            test.dispatch(Action.batch(ADD.reset(), new Reset()));
            assertThat(test.get(Outbox.waiting())).isEqualTo(2);
            assertThat(test.get(ADD.isPending())).isTrue();
            test.dispatch(ADD.cancel());
            assertThat(storedWrites(folder)).isEmpty();
        }
    }

    @Test
    void aWriteDispatchedJustBeforeClosingIsOnDisk() {
        try (Store store = Store.builder()
                .add(
                        ADD.worker().replacedBy((note, context) -> context.await(new CompletableFuture<String>())),
                        PersistenceTest.all(folder))
                .build()) {
            IntStream.range(0, 20).forEach(i -> store.dispatch(ADD.with("n" + i)));
        }
        online = true;
        launch().close();
        assertThat(sent)
                .isEqualTo(IntStream.range(0, 20).mapToObj(i -> ":n" + i).toList());
    }

    @Test
    void aQueuedWriteOutlastsItsHandleAndSaysWhenItIsOnlyParked() {
        try (TestStore test = launch()) {
            test.run(ADD.with("a")).cancel(true);
            test.dispatch(new Reset());
            assertThat(test.get(Outbox.waiting())).isEqualTo(1);
            test.dispatch(ADD.cancel());
            assertThat(test.actions(ADD.cancelled()))
                    .extracting(RunEvent.Cancelled::parked)
                    .containsExactly(true, false);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWriteMadeBeforeTheSignInIsRestoredOvertakesNone(boolean ownerWasSaved) throws Exception {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(Session.begin("ann"), ADD.with("first")));
        }
        if (!ownerWasSaved) {
            BackEnd.CURRENT.edit(folder, "owner", "\"session\":1,\"data\":\"ann\"", "\"session\":0,\"data\":null");
        }
        online = true;
        try (TestStore test = launch()) {
            test.dispatch(ADD.with("second"));
            test.dispatch(Session.resume("ann"));
            assertThat(sent).containsExactly("ann:first", "ann:second");
        }
    }

    @Test
    void aDurableRunThatWouldWaitForAnotherIsRefused() {
        try (TestStore test = TestStore.of(
                ADD.worker().replacedBy((note, context) -> context.await(ADD.with("child"))),
                PersistenceTest.all(folder))) {
            test.values(ADD.error());
            test.dispatch(ADD.with("parent"));
            assertThat(test.get(ADD.error()).orElseThrow()).hasMessageContaining("would queue behind it");
            assertThat(test.get(Outbox.waiting())).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWriteMadeAtStartUpGoesAfterThoseOnDisk(boolean listedFirst) {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(ADD.with("1"), ADD.with("2")));
        }
        Feature server = ADD.worker().replacedBy((note, context) -> sent.add(note) ? note : "");
        Feature startUp = setup -> setup.store().dispatch(ADD.with("3"));
        Feature saved = PersistenceTest.all(folder);
        TestStore.of(server, listedFirst ? Feature.of(startUp, saved) : Feature.of(saved, startUp))
                .close();
        assertThat(sent).containsExactly("1", "2", "3");
    }

    @Test
    void aSignOutOutlastsARestart() {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(Session.begin("ann"), Session.end()));
        }
        online = true;
        try (TestStore test = launch()) {
            test.values(ADD.error());
            assertThat(test.run(ADD.with("nobody's"))).isCompletedExceptionally();
            test.dispatch(Session.begin("bob"));
            assertThat(sent).isEmpty();
        }
    }

    @Test
    void aWorkerOfTheUserBeforeCannotWriteAsTheNext() {
        CompletableFuture<None> gate = new CompletableFuture<>();
        AsyncAction<None, None> slow = AsyncAction.of("slow", context -> {
            context.await(gate);
            context.dispatch(ADD.with("ann's"));
            return None.NONE;
        });
        online = true;
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(Session.begin("ann"), slow.with(None.NONE)));
            test.dispatch(Session.begin("bob"));
            gate.complete(None.NONE);
            assertThatThrownBy(test::settle).hasMessageContaining("a user who has signed out");
            assertThat(sent).isEmpty();
        }
    }

    record Edit(String title, Optional<LocalDate> due, Map<String, Object> extras) {}

    @Test
    @SuppressWarnings("NullOptional") // In a PATCH it means "leave alone".
    void anArgumentHasTheSameJsonAfterARestart() {
        AsyncAction<Edit, Boolean> edit = AsyncAction.<Edit, Boolean>of("edit", (change, context) -> {
                    sent.add(Json.standard().write(change));
                    if (!online) {
                        throw new IOException("offline");
                    }
                    return true;
                })
                .durable();
        Persistence saved = savingIn(folder).writes(edit, Edit.class).build();
        List<Edit> edits = List.of(
                new Edit("Milk", null, null),
                new Edit(
                        null,
                        Optional.empty(),
                        Map.of("b", 1.0, "e", -0f, "a", LocalDate.EPOCH, "d", Set.of(3, 1, 2), "c", 2)),
                new Edit("cut \ud83d", Optional.of(LocalDate.EPOCH), Map.of()));
        try (TestStore test = TestStore.of(saved)) {
            edits.forEach(change -> test.dispatch(edit.with(change)));
        }
        online = true;
        sent.clear();
        TestStore.of(saved).close();
        assertThat(sent).isEqualTo(edits.stream().map(Json.standard()::write).toList());
        assertThat(sent.get(1))
                .isEqualTo(
                        "{\"due\":null,\"extras\":{\"a\":\"1970-01-01\",\"b\":1.0,\"c\":2,\"d\":[1,2,3],\"e\":-0.0}}");
    }

    static class Change {
        @Override
        public boolean equals(Object other) {
            return other instanceof Change;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }

    static class Resize extends Change {
        int width = 5;
    }

    @Test
    void anArgumentThatWouldLoseAPartIsRejectedAtOnceEvenIfItStaysEqual() {
        AsyncAction<Change, Change> change =
                AsyncAction.<Change, Change>of("change", (it, context) -> it).durable();
        try (TestStore test =
                TestStore.of(savingIn(folder).writes(change, Change.class).build())) {
            test.values(change.error());
            test.dispatch(change.with(new Resize()));
            assertThat(test.get(change.error()).orElseThrow()).hasMessageContaining("Resize would not come back");
        }
    }

    @Test
    void aWriteLeavesTheDiskAfterTheStateThatItsResultChanged() {
        Slice<String> direct = Slice.of("direct", "").on(ADD.fulfilled(), (id, done) -> done.result());
        Slice<String> byEffect = Slice.of("by-effect", "");
        Path other = folder.resolve("other");
        Feature server = ADD.worker().replacedBy((note, context) -> {
            if (note.equals("second")) {
                sent.add(stored(other, "slice.direct"));
                sent.add(stored(other, "slice.by-effect"));
            }
            return "id of " + note;
        });
        try (TestStore test = TestStore.of(
                server,
                PersistenceTest.all(folder),
                savingIn(other)
                        .slice(direct, String.class)
                        .slice(byEffect, String.class)
                        .build(),
                Effect.onChange(direct, (id, store) -> store.dispatch(byEffect.set(id))))) {
            test.dispatch(Action.batch(ADD.with("first"), ADD.with("second")));
            assertThat(sent).hasSize(2).allMatch(file -> file.contains("id of first"));
        }
    }

    @Test
    void aPolicyKeepsRefusedWritesUpToItsLimitAndDiscardsNone() {
        AsyncAction<String, String> picky = AsyncAction.<String, String>of("picky", (note, context) -> {
                    sent.add(note);
                    if (!online) {
                        throw new IOException("offline");
                    }
                    throw new IllegalArgumentException(note);
                })
                .retry(Retry.times(2).when(error -> error.getMessage().equals("busy")))
                .durable();
        try (TestStore test =
                TestStore.of(savingIn(folder).writes(picky, String.class).build())) {
            test.values(picky.error());
            test.dispatch(Action.batch(picky.with("busy"), picky.with("bad")));
            test.advance(ofMinutes(10));
            assertThat(test.get(Outbox.waiting())).isEqualTo(2);
            sent.clear();
            online = true;
            test.advance(ofMinutes(10));
            assertThat(sent).containsExactly("busy", "busy", "busy", "bad");
            assertThat(test.actions(picky.rejected())).hasSize(2);
        }
    }
}
