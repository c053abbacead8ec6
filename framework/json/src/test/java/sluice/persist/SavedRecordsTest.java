package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static sluice.async.None.NONE;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;
import static sluice.persist.BackEnd.storedWrites;
import static sluice.persist.Desk.COMMENTS;
import static sluice.persist.Desk.IDS;
import static sluice.persist.Desk.ISSUES;
import static sluice.persist.Desk.move;
import static sluice.persist.Desk.retitle;
import static sluice.persist.Desk.texts;
import static sluice.records.Unsaved.Status.CONFLICT;
import static sluice.records.Unsaved.Status.WAITING;
import static sluice.records.testing.TestClient.Kind.PUSH;
import static sluice.records.testing.TestClient.Kind.REPLY;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Session;
import sluice.persist.Desk.Comment;
import sluice.persist.Desk.Issue;
import sluice.query.Query;
import sluice.records.Changes;
import sluice.records.Records;
import sluice.records.Unsaved;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.testing.TestStore;

class SavedRecordsTest extends Launches {
    static final Records<Long, Issue> SYNCED = Records.of("synced", Issue.class, Issue::id, Desk.<Long, Issue>nowhere())
            .changesSince((cursor, context) -> Changes.forgotten());

    final TestServer<Long, Issue> issues = TestServer.of(ISSUES);
    final TestServer<String, Comment> comments = TestServer.of(COMMENTS);
    final long id = IDS.temporary();
    TestClient<Long, Issue> line;
    TestStore test;

    @TempDir
    Path root;

    Path folder;

    @BeforeEach
    void fill() {
        folder = root.resolve("first");
        issues.put(new Issue(1, "One", "open", 1));
        issues.put(new Issue(2, "Two", "open", 1));
        issues.refuse(issue -> issue.title().startsWith("bad"), "Not a title");
    }

    @AfterEach
    void close() {
        test.close();
    }

    private void start(boolean online) {
        line = issues.client();
        line.setOnline(online);
        test = TestStore.of(
                line,
                comments.client(),
                savingIn(folder).records(ISSUES, COMMENTS).build());
        test.values(ISSUES.all());
        test.values(ISSUES.unsaved());
    }

    private void crash() throws IOException {
        folder = Desk.crashed(folder, root.resolve(UUID.randomUUID().toString()));
        test.close();
    }

    private List<String> shown() {
        return texts(test.get(ISSUES.atHand()));
    }

    private void comeBack() {
        line.setOnline(true);
        test.advance(Duration.ofSeconds(15));
    }

    @Test
    void theSampleOfItsFormatOpensWhole() throws IOException {
        ReleasedFolderTest.copy(Path.of("../json/src/test/resources/samples/records-format-2"), folder);
        issues.put(new Issue(3, "Zoë's", "open", 1));
        issues.update(1L, issue -> issue.withTitle("Theirs"));
        start(false);
        test.dispatch(Session.begin("ann"));

        assertThat(shown()).containsExactlyInAnyOrder("Mine open", "Two done", "bad open");
        assertThat(test.get(ISSUES.unsaved()))
                .extracting(
                        Unsaved::status,
                        Unsaved::reason,
                        row -> row.theirs().map(Issue::title).orElse(""))
                .containsExactlyInAnyOrder(
                        tuple(CONFLICT, "", "Theirs"),
                        tuple(Unsaved.Status.REFUSED, "Not a title", ""),
                        tuple(WAITING, "", "Two"),
                        tuple(WAITING, "", "Zoë's"));
        test.dispatch(Action.batch(
                ISSUES.keepMine(1L), retitle(test.get(COMMENTS.atHand()).at(0).issue(), "Good")));
        comeBack();
        assertThat(texts(issues.rows())).containsExactly("Mine open", "Two done", "Good open");
        assertThat(comments.rows()).containsExactly(new Comment("a", 4, "first"));
    }

    @Test
    void rowsAndEditsAreThereOfflineAfterACrash() throws IOException {
        start(true);
        line.setOnline(false);
        test.dispatch(Action.batch(
                move(1, "done"),
                ISSUES.insert(new Issue(id, "New", "open", 0)),
                COMMENTS.insert(new Comment("a", id, "first"))));
        crash();
        start(false);

        assertThat(shown()).containsExactlyInAnyOrder("One done", "Two open", "New open");
        assertThat(test.get(ISSUES.state()).data()).isPresent();
        comeBack();
        assertThat(texts(issues.rows())).containsExactly("One done", "Two open", "New open");
        assertThat(comments.rows()).containsExactly(new Comment("a", 3, "first"));
        assertThat(storedWrites(folder)).isEmpty();

        test.close();
        start(false);
        assertThat(test.get(ISSUES.atHand())).containsExactlyElementsOf(issues.rows());
        assertThat(test.get(COMMENTS.atHand())).containsExactlyElementsOf(comments.rows());
    }

    @Test
    void aRefusedCreateAndItsDependantOutlastRestartsUntilItIsCorrected() throws IOException {
        start(false);
        test.dispatch(Action.batch(
                ISSUES.insert(new Issue(id, "bad", "open", 0)), COMMENTS.insert(new Comment("a", id, "first"))));
        crash();
        start(true);
        crash();
        start(true);

        assertThat(line.calls()).containsExactly("list");
        assertThat(test.get(ISSUES.unsaved()).at(0).reason()).isEqualTo("Not a title");
        assertThat(test.get(COMMENTS.unsaved()).at(0).status()).isEqualTo(WAITING);
        test.dispatch(retitle(id, "good"));
        assertThat(comments.rows()).containsExactly(new Comment("a", 3, "first"));
        assertThat(storedWrites(folder)).isEmpty();
    }

    @Test
    void aConflictIsItsUsersAloneAndCanBeSettledAfterARestart() throws IOException {
        start(true);
        test.dispatch(Session.begin("ann"));
        line.hold(PUSH);
        issues.update(1L, issue -> issue.withTitle("Theirs"));
        test.dispatch(retitle(1, "Mine"));
        test.dispatch(Session.begin("bob"));
        crash();
        start(false);
        test.dispatch(Session.begin("bob"));
        assertThat(test.get(ISSUES.unsaved())).isEmpty();

        test.dispatch(Session.begin("ann"));
        Unsaved<Long, Issue> row = test.get(ISSUES.unsaved()).at(0);
        assertThat(row.status()).isEqualTo(CONFLICT);
        assertThat(row.theirs().orElseThrow().title()).isEqualTo("Theirs");
        test.dispatch(ISSUES.keepMine(1L));
        comeBack();
        assertThat(texts(issues.rows())).contains("Mine open");
    }

    @Test
    void aCreateWhoseReplyACrashHasLostShowsOnceAndIsMadeOnce() throws IOException {
        start(true);
        line.hold(REPLY);
        test.dispatch(ISSUES.insert(new Issue(id, "New", "open", 0)));
        test.advance(Duration.ofSeconds(1));
        crash();
        start(false);

        assertThat(shown()).containsExactlyInAnyOrder("One open", "Two open", "New open");
        comeBack();
        assertThat(shown())
                .containsExactlyInAnyOrderElementsOf(texts(issues.rows()))
                .hasSize(3);
    }

    @Test
    void aSignOutTakesTheRowsOffTheDiskEvenBeforeTheyAreRead() {
        start(true);
        test.dispatch(Session.begin("ann"));
        test.close();
        assertThat(stored(folder, "records.issues")).contains("One");

        test = TestStore.of(
                savingIn(folder).records(ISSUES).build(), setup -> setup.store().dispatch(Session.begin("bob")));
        assertThat(shown()).isEmpty();
        assertThat(stored(folder, "records.issues")).doesNotContain("One");
    }

    @Test
    void buildingTheStoreReadsNoRowAndAnEditWaitsForThem() {
        start(true);
        test.close();
        List<Integer> atFirst = new ArrayList<>();
        test = TestStore.of(
                issues.client(),
                savingIn(folder).records(ISSUES).build(),
                setup -> setup.store().execute(() -> {
                    atFirst.add(setup.store().get(ISSUES.atHand()).size());
                    setup.store().dispatch(move(1, "done"));
                }));

        assertThat(atFirst).containsExactly(0);
        assertThat(texts(issues.rows())).containsExactly("One done", "Two open");
    }

    private TestClient<Long, Issue> startSynced(TestServer<Long, Issue> server, TestClient.Kind... held) {
        TestClient<Long, Issue> client = server.client();
        client.hold(held);
        test = launch(client, savingIn(folder).records(SYNCED).build());
        test.values(SYNCED.all());
        return client;
    }

    @Test
    void aLoadByCursorGoesOnAfterACrash() throws IOException {
        TestServer<Long, Issue> server = TestServer.of(SYNCED);
        LongStream.rangeClosed(1, 500).forEach(key -> server.put(new Issue(key, "Issue " + key, "open", 1)));
        server.pageSize(200);
        startSynced(server, REPLY).held().get(0).deliver();
        test.advance(Duration.ofSeconds(1));
        assertThat(test.get(SYNCED.state()).isLoading()).isTrue();
        crash();
        server.delete(1L);

        assertThat(startSynced(server).calls()).containsExactly("changes since 0:200", "changes since 0:400");
        assertThat(test.get(SYNCED.all())).containsExactlyElementsOf(server.rows());
    }

    @Test
    void aRowThatCannotBeReadIsReportedAndLoadedAgain() throws Exception {
        TestServer<Long, Issue> server = TestServer.of(SYNCED);
        issues.rows().forEach(server::put);
        startSynced(server);
        test.close();
        BackEnd.CURRENT.edit(folder, "records.synced", "\"id\":2", "\"id\":[]");

        assertThat(startSynced(server).calls()).containsExactly("changes");
        assertThat(errors).singleElement().asString().contains("records.synced");
        assertThat(test.get(SYNCED.all())).containsExactlyElementsOf(server.rows());
    }

    @Test
    void aWriteWithZerosInItsTextIsStuckAndNotSent() throws Exception {
        start(true);
        line.setOnline(false);
        test.dispatch(retitle(1, "order number 2"));
        test.close();
        BackEnd.CURRENT.edit(folder, storedWrites(folder).get(0), "number", "\0".repeat(6));

        test = launch(issues.client(), savingIn(folder).records(ISSUES).build());
        assertThat(errors).singleElement().asString().contains("zeros");
        assertThat(test.get(Outbox.unsent()).at(0).stuck()).isTrue();
        assertThat(texts(issues.rows())).contains("One open");
    }

    record Renamed(long id, String name, String status, long version, String priority) {}

    @Test
    void migrationsAndDefaultsReachRowsAndEdits() {
        start(true);
        line.setOnline(false);
        test.dispatch(retitle(1, "Mine"));
        test.close();
        Records<Long, Renamed> later = Records.of("issues", Renamed.class, Renamed::id, Desk.<Long, Renamed>nowhere());
        Migration titleBecameName = old -> {
            old.getAsJsonObject().add("name", old.getAsJsonObject().remove("title"));
            return old;
        };

        test = TestStore.of(savingIn(folder)
                .records(later, titleBecameName)
                .defaults(new Renamed(0, "", "", 0, "normal"))
                .build());
        assertThat(test.get(later.atHand()))
                .containsExactly(
                        new Renamed(1, "Mine", "open", 1, "normal"), new Renamed(2, "Two", "open", 1, "normal"));
        assertThat(test.get(later.unsaved()).at(0).fields()).containsExactly("name");
    }

    @Test
    void aTableTakesOverTheRowsOfAQueryOfItsName() {
        Query<None, List<Issue>> query = Query.of("issues", context -> issues.rows());
        test = TestStore.of(savingIn(folder)
                .query(query, None.class, new TypeToken<List<Issue>>() {})
                .build());
        test.dispatch(query.fetch(NONE));
        test.close();
        start(false);
        test.close();
        start(false);

        assertThat(shown()).containsExactly("One open", "Two open");
        assertThat(stored(folder, "query.issues")).isEmpty();
    }

    @Test
    void aTableThatIsNotRegisteredWorksInMemory() {
        test = TestStore.of(
                issues.client(),
                comments.client(),
                savingIn(folder).records(COMMENTS).build());
        test.dispatch(Action.batch(
                ISSUES.insert(new Issue(id, "New", "open", 0)), COMMENTS.insert(new Comment("a", id, "first"))));
        test.close();

        assertThat(comments.rows()).containsExactly(new Comment("a", 3, "first"));
        assertThat(stored(folder, "records.issues")).isEmpty();
    }

    @Test
    void anEditThatCannotBeSavedIsKeptAsRefusedAndHoldsUpNoOther() {
        record Reading(int id, double value) {}
        Records<Integer, Reading> readings =
                Records.of("readings", Reading.class, Reading::id, Desk.<Integer, Reading>nowhere());
        TestServer<Integer, Reading> server = TestServer.of(readings);
        test = TestStore.of(server.client(), savingIn(folder).records(readings).build());
        test.values(readings.unsaved());
        test.dispatch(readings.insert(new Reading(1, Double.NaN)));
        test.dispatch(readings.insert(new Reading(2, 2)));

        assertThat(test.get(readings.unsaved()).at(0).reason()).contains("NaN");
        test.dispatch(readings.update(1, old -> new Reading(1, 1)));
        assertThat(server.rows()).containsExactly(new Reading(2, 2), new Reading(1, 1));
    }

    @Test
    void aBatchThatWaitsForTheRowsIsSavedAsOne() {
        start(true);
        test.close();
        List<Integer> saved = new ArrayList<>();
        test = TestStore.of(
                savingIn(folder).records(ISSUES).build(),
                Effect.on(
                        ISSUES.writes().queued(),
                        (event, store) -> saved.add(storedWrites(folder).size())),
                setup -> setup.store()
                        .execute(() -> setup.store()
                                .dispatch(Action.batch(
                                        ISSUES.insert(new Issue(id, "New", "open", 0)), move(1, "done")))));

        assertThat(saved).containsExactly(2, 2);
    }

    @Test
    void rowsThatWereSavedWithFewerFieldsAreLoadedAgainAndReadBeforeAWrite() {
        record Small(long id, String title, long version) {}
        Records<Long, Small> earlier = Records.of("synced", Small.class, Small::id, Desk.<Long, Small>nowhere())
                .changesSince(
                        (cursor, context) -> new Changes<>(List.of(new Small(1, "One", 1)), List.of(), "0:2", false));
        test = TestStore.of(savingIn(folder).records(earlier).build());
        test.dispatch(earlier.refetch());
        test.close();
        Records<Long, Issue> later = SYNCED.versionedBy(Issue::version);
        TestServer<Long, Issue> server = TestServer.of(later);
        issues.rows().forEach(server::put);
        line = server.client();
        test = TestStore.of(line, savingIn(folder).records(later).build());
        test.dispatch(later.update(1L, issue -> issue.withTitle("Uno")));
        test.dispatch(later.refetch());

        assertThat(line.calls()).containsExactly("read 1", "update 1", "changes");
        assertThat(texts(server.rows())).containsExactly("Uno open", "Two open");
    }

    @Test
    void writesJustAfterALaunchSeeEachOtherAndOutlastASignOut() {
        start(true);
        test.dispatch(Session.begin("ann"));
        test.close();
        test = TestStore.of(
                savingIn(folder).records(ISSUES).build(),
                setup -> setup.store()
                        .execute(() -> Stream.of(
                                        Session.begin("ann"),
                                        retitle(1, "X"),
                                        retitle(1, "One"),
                                        retitle(2, "X"),
                                        ISSUES.discard(2L),
                                        move(2, "done"),
                                        Session.end())
                                .forEach(setup.store()::dispatch)));
        test.close();
        start(true);
        test.dispatch(Session.begin("ann"));

        assertThat(texts(issues.rows())).containsExactly("One open", "Two done");
    }
}
