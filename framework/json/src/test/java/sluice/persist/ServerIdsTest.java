package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;
import static sluice.persist.LiveClient.IDS;
import static sluice.persist.LiveClient.SELECTED;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.AsyncState;
import sluice.async.RunEvent;
import sluice.async.ServerIds;
import sluice.async.Session;
import sluice.async.Worker;
import sluice.collection.Entities;
import sluice.live.Feed;
import sluice.persist.LiveServer.Card;
import sluice.query.Page;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.testing.ManualFeed;
import sluice.testing.TestStore;

class ServerIdsTest {
    final LiveServer server = new LiveServer();
    final List<RunEvent.Rejected<?, ?>> rejected = new ArrayList<>();
    LiveClient client = launch(false, Map.of());

    LiveClient launch(boolean echoes, Map<String, String> files) {
        return new LiveClient(server, echoes, files, event -> {
            if (event instanceof RunEvent.Rejected<?, ?> failed
                    && failed.action().name().matches("create|save|delete")) {
                rejected.add(failed);
            }
        });
    }

    @AfterEach
    void close() {
        client.close();
        assertThat(server.faults).isEmpty();
    }

    @Test
    void workThatIsQueuedOfflineGoesOutWithTheRealIdAndNoConflictAfterARestart() {
        Card first = client.add("a", 0);
        client.test.dispatch(client.save.with(first.with(List.of("b"), 0)));
        client.test.dispatch(client.save.with(first.with(List.of("b", "c"), 0)));
        client.add("child", first.id());
        client.test.dispatch(client.delete.with(client.add("short-lived", 0).id()));
        client = launch(false, client.close());
        client.catchUp();
        assertThat(server.cards.values())
                .containsExactly(
                        new Card(1, 0, List.of("a", "b", "c"), 3, null), new Card(2, 1, List.of("child"), 1, null));
        assertThat(server.conflicts).isZero();
    }

    @Test
    void aLongQueueOfEditsNeverConflictsWithItself() {
        client.catchUp();
        Card card = client.add("a", 0);
        card = card.with(List.of("b"), 0);
        client.test.dispatch(client.save.with(card));
        client.online = false;
        for (int edit = 0; edit < 40; edit++) {
            card = card.with(List.of("edit " + edit), edit < 20 ? 1 : 2);
            client.test.dispatch(client.save.with(card));
        }
        client.catchUp();
        assertThat(server.cards.get(1L).version()).isEqualTo(42);
        assertThat(server.conflicts).isZero();
    }

    @Test
    void theRowItsSelectionAndItsQueryKeepTheirKeyUntilTheNextLaunch() {
        long id = client.add("a", 0).id();
        client.test.dispatch(SELECTED.set(id));
        List<List<Long>> keys = client.test.values(client.list
                .data(NONE)
                .map(all -> all.orElseThrow().stream().map(Card::id).toList()));
        List<AsyncState<Card>> detail = client.test.values(client.one.observe(id));
        List<Optional<Long>> real = client.test.values(IDS.real(id));
        client.catchUp();
        assertThat(keys).containsExactly(List.of(id));
        assertThat(detail)
                .noneMatch(state -> state.error().isPresent())
                .last()
                .satisfies(state -> assertThat(state.data().orElseThrow().id()).isEqualTo(id));
        assertThat(real).containsExactly(Optional.empty(), Optional.of(1L));
        assertThat(client.test.get(IDS.local(1L))).isEqualTo(id);

        for (int launch = 0; launch < 2; launch++) {
            client = launch(false, client.close());
            assertThat(client.test.get(SELECTED)).isEqualTo(1);
            assertThat(client.shown()).extracting(Card::id).containsExactly(1L);
        }
        client.test.dispatch(SELECTED.set(2L));
        server.delete(1);
        client.catchUp();
        client = launch(false, client.close());
        assertThat(stored(client.disk.getPath("/data"), "ids")).doesNotContain("temporary");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPushThatBeatsTheReplyShowsTwiceOnlyUntilThenAndOnlyWithoutAnEcho(boolean echoes) {
        client = launch(echoes, client.close());
        client.catchUp();
        client.slow = true;
        long id = client.add("a", 0).id();
        client.push();
        assertThat(client.shown()).hasSize(echoes ? 1 : 2);
        client.reply(0);
        assertThat(client.shown()).extracting(Card::id).containsExactly(id);
    }

    @Test
    void dependantsOfARefusedCreateAreNotSentAndSayWhy() {
        Card rude = client.add("a!", 0);
        Card child = client.add("child", rude.id());
        client.test.dispatch(client.save.with(child.with(List.of("b"), 0)));
        client.add("other", 0);
        client.catchUp();
        assertThat(server.cards).hasSize(1);
        assertThat(rejected)
                .extracting(failed -> ((Card) failed.argument()).words())
                .containsExactly(List.of("a!"), List.of("child"), List.of("child", "b"));
        assertThat(rejected.get(1).error())
                .hasMessage("The record " + rude.id() + " of 'cards' was not created: 'create' failed: rude");
        assertThat(rejected.get(2).error()).isInstanceOf(ServerIds.NotCreatedException.class);
        assertThat(client.shown()).hasSize(1);
    }

    @Test
    void aRealConflictIsMergedAndTheMergedWriteOutlastsARestart() throws Exception {
        client.catchUp();
        client.add("a", 0);
        server.save("other", server.find(1).with(List.of("theirs"), 1), "1");
        client.slow = true;
        client.test.dispatch(client.save.with(client.shown().get(0).with(List.of("mine"), 1)));
        client.online = false;
        while (!client.replies.isEmpty()) {
            client.reply(0);
        }
        client = launch(false, client.close());
        client.catchUp();
        assertThat(server.find(1).words()).containsExactly("a", "theirs", "mine");
        assertThat(server.conflicts).isEqualTo(1);
    }

    @Test
    void givingUpRejectsTheRunWithItsEditAndSoDoEndlessConflicts() {
        AtomicInteger sent = new AtomicInteger();
        AsyncAction<String, String> save = AsyncAction.<String, String>of("stubborn", (text, context) -> {
                    sent.incrementAndGet();
                    throw new LiveServer.Refusal("conflict");
                })
                .onConflict((mine, context) -> Optional.of(mine).filter("again"::equals));
        List.of("once", "again").forEach(text -> client.test.dispatch(save.with(text)));
        assertThat(client.test.actions(save.rejected()))
                .extracting(failed -> failed.argument())
                .containsExactly("once", "again");
        assertThat(sent).hasValue(1 + 11);
    }

    @Test
    void anotherUsersWriteOnThisMachineIsAConflict() {
        client.test.dispatch(Session.begin("bob"));
        client.catchUp();
        client.add("a", 0);
        Card card = client.shown().get(0);
        client.online = false;
        client.test.dispatch(client.save.with(card.with(List.of("bob"), 1)));
        client.test.dispatch(Session.begin("ann"));
        client.catchUp();
        client.test.dispatch(client.save.with(card.with(List.of("ann"), 1)));
        client.test.dispatch(Session.begin("bob"));
        client.catchUp();
        assertThat(server.cards.get(1L).words()).containsExactly("a", "ann", "bob");
    }

    @Test
    void aVersionThatComesBackCanBeWritten() {
        client.catchUp();
        client.add("a", 0);
        Card first = server.cards.get(1L);
        Card card = client.shown().get(0);
        client.test.dispatch(client.save.with(card.with(List.of("undone"), 1)));
        server.cards.put(1L, first);
        client.test.dispatch(client.save.with(card.with(List.of("b"), 1)));
        assertThat(server.cards.get(1L).words()).containsExactly("a", "b");
    }

    @Test
    void aWorkerDealsInRealIdsAndTheActionsThatItStartsInKnownOnes() {
        client.catchUp();
        long id = client.add("a", 0).id();
        AsyncAction<Card, Card> plainSave = AsyncAction.of("plain", (card, context) -> card);
        AsyncAction<Long, Long> plainDelete = AsyncAction.of("gone", (real, context) -> real);
        List<Long> seen = new ArrayList<>();
        client.test.dispatch(AsyncAction.of("bulk", Worker.doing((Card card, AsyncContext context) -> {
                    seen.add(context.await(plainSave.with(card)).id());
                    seen.add(context.await(plainDelete.with(card.id())));
                }))
                .with(client.shown().get(0)));
        assertThat(seen).containsExactly(1L, 1L);
        assertThat(client.test.actions(plainSave.pending()).get(0).argument().id())
                .isEqualTo(id);
        assertThat(client.test.actions(plainDelete.pending()).get(0).argument()).isEqualTo(id);
    }

    @Test
    void anEarlyCopyLeavesASliceToo() {
        Slice<Entities<Long, Card>> rows = Slice.of("rows", LiveClient.EMPTY)
                .on(client.create.pending(), (all, sent) -> all.put(sent.argument()))
                .on(
                        client.feed.messages(),
                        (all, pushed) -> all.put(pushed.content().card()));
        client.test.store().add(rows);
        client.catchUp();
        client.slow = true;
        long id = client.add("a", 0).id();
        client.push();
        assertThat(client.test.get(rows)).hasSize(2);
        client.reply(0);
        assertThat(client.test.get(rows)).extracting(Card::id).containsExactly(id);
    }

    @Test
    void anEditWaitsForTheFirstVersionAlthoughAnEchoHasToldTheId() {
        client = launch(true, client.close());
        client.catchUp();
        client.slow = true;
        Card card = client.add("a", 0);
        CompletableFuture<String> sent = client.test.run(AsyncAction.of(
                        "plain",
                        (Card edit, AsyncContext context) -> context.version().orElseThrow())
                .versioned("cards", Card::id, Card::version, version -> null)
                .with(card));
        client.push();
        client.reply(0);
        assertThat(sent).isCompletedWithValue("1");
    }

    @Test
    void workOnAnIdWithNoCreateFailsAndGoesOnOnceThereIsOne() {
        client.catchUp();
        long id = IDS.temporary();
        Feed<Long, String> feed = Feed.of("one", Feed.publisher(card -> new SubmissionPublisher<>()));
        ManualFeed<Long, String> pushes = client.test.hold(feed);
        client.test.values(feed.observe(id));
        client.test.values(client.one.observe(id));
        assertThat(client.test.get(client.one.state(id)).error())
                .containsInstanceOf(ServerIds.NotCreatedException.class);
        client.test.dispatch(client.create.with(new Card(id, 0, List.of("a"), 0, id)));
        assertThat(client.test.get(client.one.data(id))).isPresent();
        assertThat(pushes.isConnected(1L)).isTrue();
    }

    @Test
    void aFolderWithoutWritesGetsTheRealIdsEvenAfterALaunchThatDidNotKnowItsSlice(@TempDir Path folder) {
        AsyncAction<Long, Long> create =
                AsyncAction.of("plain", (Long id, AsyncContext context) -> 7L).assigns(IDS, id -> id, id -> id);
        Persistence saved = savingIn(folder).slice(SELECTED, Long.class).build();
        try (TestStore test = TestStore.of(saved)) {
            assertThatThrownBy(() -> test.dispatch(create.with(IDS.temporary())))
                    .hasStackTraceContaining("Add the ServerIds 'cards'");
            test.store().add(IDS);
            test.dispatch(SELECTED.set(IDS.temporary()));
            test.dispatch(create.with(test.get(SELECTED)));
        }
        TestStore.of(savingIn(folder).build()).close();
        try (TestStore test = TestStore.of(saved)) {
            assertThat(test.get(SELECTED)).isEqualTo(7);
        }
    }

    @Test
    void aRefusalKeepsItsReasonAcrossRestarts(@TempDir Path folder) {
        Shop shop = new Shop();
        long id = Shop.IDS.temporary();
        try (TestStore test = TestStore.of(shop.savedBy(savingIn(folder)))) {
            test.dispatch(shop.create.with(new Shop.Order(Shop.IDS.temporary(), "piano", 0)));
            test.dispatch(Action.batch(
                    shop.form.at(id).set(Shop.ITEM, "!unicorn"),
                    shop.form.at(id).submit()));
        }

        for (int launch = 0; launch < 2; launch++) {
            try (TestStore test = TestStore.of(shop.savedBy(savingIn(folder)))) {
                assertThat(test.get(shop.form.at(id).error()).orElseThrow()).hasMessage("There is no !unicorn");
                assertThatThrownBy(test.run(shop.change.with(new Shop.Order(id, "horse", 0)))::join)
                        .hasMessageContaining("There is no !unicorn");
            }
        }
    }

    @Test
    void theSampleOfIdsOpens() throws IOException {
        client = launch(
                false,
                Map.of(
                        "/data/ids.json",
                        Files.readString(Path.of("../json/src/test/resources/samples/format-2/ids.json")),
                        "/data/slice.selected.json",
                        "{\"format\":2,\"version\":1,\"data\":-5000000000000001}"));
        assertThat(client.test.get(SELECTED)).isEqualTo(42);
    }

    @Test
    void textsAndUuidsAreExchangedInPagesToo() {
        record Tag(String id, List<UUID> users) {}
        ServerIds<String> tags =
                ServerIds.ofStrings("tags").in(Tag.class, Tag::id, (tag, id) -> new Tag(id, tag.users));
        ServerIds<UUID> users =
                ServerIds.ofUuids("users").inList(Tag.class, Tag::users, (tag, ids) -> new Tag(tag.id, ids));
        UUID real = UUID.randomUUID();
        Query<String, Pages<Tag>> pages = Query.paged(
                "pages",
                1,
                (request, context) -> Page.numbered(
                        List.of(new Tag(request.argument().equals("t1") ? "t1" : "wrong", List.of(real))), false));
        client.test.store().add(tags, users);
        Tag mine = new Tag(tags.temporary(), List.of(users.temporary()));
        client.test.dispatch(AsyncAction.of("tag", (String id, AsyncContext context) -> "t1")
                .assigns(tags, id -> id, id -> id)
                .with(mine.id));
        client.test.dispatch(AsyncAction.of("user", (UUID id, AsyncContext context) -> real)
                .assigns(users, id -> id, id -> id)
                .with(mine.users.get(0)));
        assertThat(client.test.run(pages.fetch(mine.id)).join()).containsExactly(mine);
    }
}
