package sluice.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.collection.Entities;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Fixture;
import sluice.http.Http;
import sluice.http.NetworkException;
import sluice.live.Feed;
import sluice.persist.Persistence;
import sluice.query.Query;
import sluice.store.Selector;
import sluice.store.State;
import sluice.store.Store;
import sluice.testing.VirtualClock;

@Tag("interop")
class SpringLiveTest {
    record Note(long id, String text, long version, long reference) {}

    static final ServerIds<Long> IDS = ServerIds.ofLongs("notes")
            .in(Note.class, Note::id, (note, id) -> new Note(id, note.text, note.version, note.reference))
            .echoedIn(Note.class, Note::id, Note::reference);
    static final Entities<Long, Note> EMPTY = Entities.keyedBy(Note::id);
    static final Query<None, Entities<Long, Note>> LIST = Query.of(
            "notes",
            Http.worker(Decoder.listOf(Note.class), (None none, State state) -> Endpoint.get("notes"))
                    .map(EMPTY::replaceAll));
    static final AsyncAction<Note, Note> CREATE = AsyncAction.of(
                    "create",
                    Http.worker(
                            Note.class,
                            (Note note, State state) -> Endpoint.post("notes").json(note)))
            .assigns(IDS, Note::id, Note::id)
            .versioned("notes", Note::id, Note::version, Note::version)
            .optimistic(note -> LIST.patch(NONE, all -> all.containsKey(note.id) ? all : all.put(note)))
            .durable();
    static final AsyncAction<Note, Note> SAVE = AsyncAction.of(
                    "save",
                    Http.worker(
                            Note.class,
                            (Note note, State state) ->
                                    Endpoint.put("notes/{id}", note.id).json(note)))
            .versioned("notes", Note::id, Note::version, Note::version)
            .onConflict(
                    (mine, context) -> Http.call(context, Decoder.listOf(Note.class), Endpoint.get("notes")).stream()
                            .filter(theirs -> theirs.id == mine.id)
                            .findAny()
                            .map(theirs ->
                                    new Note(mine.id, theirs.text + mine.text, theirs.version, theirs.reference)))
            .durable();
    static final Feed<None, Note> CHANGES = Feed.of(
                    "changes", Http.events(Note.class, (None none) -> Endpoint.get("notes/events")))
            .updates((none, note) -> LIST.patch(NONE, all -> all.put(note)));
    static final Feed<None, Note> CHAT = Feed.of("chat", Http.socket(Note.class, (None none) -> Endpoint.get("chat")));

    static Peer spring;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() throws Exception {
        spring = Peer.spring();
    }

    @AfterAll
    static void stop() {
        spring.close();
    }

    Store client(String name) {
        return Store.builder()
                .scheduler(new VirtualClock())
                .add(
                        Http.builder(spring.url()).build(),
                        Persistence.builder(folder.resolve(name))
                                .writes(CREATE, Note.class)
                                .writes(SAVE, Note.class)
                                .build())
                .build();
    }

    /** Goes on observing. */
    static <T> void until(Store store, Selector<T> selector, T wanted) throws InterruptedException {
        CountDownLatch reached = new CountDownLatch(1);
        store.subscribe(selector, value -> {
            if (value.equals(wanted)) {
                reached.countDown();
            }
        });
        reached.await();
    }

    @Test
    void twoClientsFollowEachOtherThroughACreateAGapAndAConflict() throws Exception {
        Selector<List<String>> texts = LIST.data(NONE)
                .map(all -> all.orElse(EMPTY).stream().map(Note::text).toList());
        try (Store ann = client("ann");
                Store bob = client("bob")) {
            for (Store store : List.of(ann, bob)) {
                store.run(LIST.fetch(NONE)).join();
                until(store, CHANGES.observe(NONE), Feed.Status.OPEN);
            }
            long id = IDS.temporary();
            ann.dispatch(CREATE.with(new Note(id, "a", 0, 0)));
            ann.dispatch(SAVE.with(new Note(id, "b", 0, 0)));
            ann.run(SAVE.with(new Note(id, "c", 0, 0))).join();
            until(ann, texts, List.of("c"));
            until(bob, texts, List.of("c"));
            assertThat(ann.get(LIST.data(NONE)).orElseThrow().keyAt(0)).isEqualTo(id);

            ann.run(Fixture.action(Decoder.of(Void.class)).with(Endpoint.post("notes/hang-up")))
                    .join();
            until(bob, CHANGES.status(NONE), Feed.Status.RECONNECTING);
            ann.run(SAVE.with(new Note(id, "d", 3, 0))).join();
            assertThat(bob.run(SAVE.with(new Note(1, "e", 3, 0))).join().text).isEqualTo("de");
            bob.dispatch(CHANGES.reconnect(NONE));
            until(bob, texts, List.of("de"));
        }
    }

    @Test
    void aSocketCarriesMessagesBothWays() throws Exception {
        try (Store ann = client("ann")) {
            BlockingQueue<Note> heard = new LinkedBlockingQueue<>();
            ann.on(CHAT.messages(), message -> heard.add(message.content()));
            until(ann, CHAT.observe(NONE), Feed.Status.OPEN);
            Note hello = new Note(1, "héllo 😀", 1, 0);
            ann.run(CHAT.send(NONE, hello)).join();
            assertThat(heard.take()).isEqualTo(hello);
        }
    }

    record Said(String room, String text) {}

    @ParameterizedTest
    @ValueSource(strings = {"stomp", "sockjs/websocket"})
    void aStompSubscriptionCarriesMessagesBothWaysAndComesBackAfterAGap(String path) throws Exception {
        Feed<String, Said> rooms = Feed.of(
                "rooms",
                Http.stomp(Said.class, Endpoint.get(path), room -> "/topic/" + room, room -> "/app/rooms/" + room));
        Auth auth = Auth.builder().build();
        VirtualClock clock = new VirtualClock();
        try (Store ann = Store.builder()
                .scheduler(clock)
                .add(Http.builder(spring.url()).use(auth).build())
                .build()) {
            BlockingQueue<Said> heard = new LinkedBlockingQueue<>();
            ann.on(rooms.messages(), message -> heard.add(message.content()));
            until(ann, rooms.observe("a:b"), Feed.Status.RECONNECTING);
            assertThat(((NetworkException) ann.get(rooms.error("a:b")).orElseThrow()).closeReason())
                    .contains("Sign in first");

            ann.run(auth.signIn(Tokens.of("token", "refresh").forUser("ann"))).join();
            clock.advance(Duration.ofSeconds(30));
            until(ann, rooms.status("a:b"), Feed.Status.OPEN);
            String longText = "é😀".repeat(6000);
            ann.run(rooms.send("a:b", new Said("", longText))).join();
            assertThat(heard.take()).isEqualTo(new Said("a:b", longText));

            ann.run(Fixture.action(Decoder.of(Void.class)).with(Endpoint.post("rooms/hang-up")))
                    .join();
            until(ann, rooms.status("a:b"), Feed.Status.RECONNECTING);
            assertThat(ann.get(rooms.error("a:b")).orElseThrow()).hasMessageEndingWith("1012: Back soon");
            ann.dispatch(rooms.reconnect("a:b"));
            until(ann, rooms.status("a:b"), Feed.Status.OPEN);
            ann.run(rooms.send("a:b", new Said("", "again"))).join();
            assertThat(heard.take().text).isEqualTo("again");
        }
    }
}
