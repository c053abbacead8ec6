package sluice.persist;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.PersistenceTest.ADD;
import static sluice.persist.PersistenceTest.NOTES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.Outbox;
import sluice.async.RunEvent;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Reset;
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
            assertThat(folder.resolve("outbox")).isNotEmptyDirectory();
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
            assertThat(folder.resolve("outbox")).isEmptyDirectory();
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
    void aDamagedOrUnknownWriteIsReportedAndKeptAndBlocksNoOther() throws Exception {
        Path outbox = Files.createDirectory(folder.resolve("outbox"));
        Path damaged = Files.writeString(outbox.resolve("000000000001.json"), "{\"form");
        Path unknown = Files.writeString(
                outbox.resolve("000000000002.json"),
                "{\"format\":1,\"version\":1,\"action\":\"gone\",\"id\":\"x\",\"data\":1}");
        List<Throwable> errors = new ArrayList<>();
        try (Store store = Store.builder()
                .add(PersistenceTest.all(folder))
                .onError(errors::add)
                .build()) {
            assertThat(store.run(ADD.with("a")).join()).isEqualTo("a");
        }
        assertThat(errors)
                .extracting(Throwable::getMessage)
                .satisfiesExactly(
                        message -> assertThat(message).contains(damaged.toString()),
                        message -> assertThat(message).contains("'gone' is not registered"));
        assertThat(damaged).hasContent("{\"form");
        assertThat(unknown).exists();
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
            Files.delete(folder.resolve("owner.json"));
            Files.delete(folder.resolve("query.notes.json"));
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
}
