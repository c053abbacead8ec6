package sluice.persist;

import static java.time.Duration.ofMinutes;
import static sluice.async.None.NONE;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.RunEvent;
import sluice.async.ServerIds;
import sluice.collection.Entities;
import sluice.json.Json;
import sluice.live.Feed;
import sluice.persist.LiveServer.Card;
import sluice.persist.LiveServer.Change;
import sluice.query.Query;
import sluice.store.Effect;
import sluice.store.Middleware;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** One launch of an application on a {@link LiveServer}, whose replies and pushes arrive when the test says so. */
final class LiveClient {
    static final ServerIds<Long> IDS = ServerIds.ofLongs("cards")
            .in(Card.class, Card::id, Card::withId)
            .in(Card.class, Card::parent, Card::withParent)
            .within(Change.class, Change::card, (change, card) -> new Change(card, change.deleted()))
            .echoedIn(Card.class, Card::id, Card::reference);
    static final Entities<Long, Card> EMPTY = Entities.keyedBy(Card::id);
    static final Slice<Long> SELECTED = Slice.of("selected", 0L);

    final Query<None, Entities<Long, Card>> list = Query.<None, Entities<Long, Card>>of(
                    "cards",
                    (none, context) ->
                            call(context, () -> EMPTY.replaceAll(server().cards.values())))
            .provides(none -> List.of("cards"));
    final Query<Long, Card> one =
            Query.of("card", (Long id, AsyncContext context) -> call(context, () -> server().find(id)));
    final AsyncAction<Card, Card> create = AsyncAction.of(
                    "create",
                    (Card card, AsyncContext context) -> call(
                            context,
                            () -> server().create(context.idempotencyKey().orElseThrow(), card, echoes())))
            .assigns(IDS, Card::id, Card::id)
            .versioned("cards", Card::id, Card::version, Card::version)
            .optimistic(card -> list.patch(NONE, EMPTY, all -> all.put(card)))
            .updates((card, saved) -> list.patch(NONE, all -> newer(all, saved)))
            .invalidates(card -> List.of("cards"))
            .durable();
    final AsyncAction<Card, Card> save = AsyncAction.of(
                    "save",
                    (Card card, AsyncContext context) -> call(
                            context,
                            () -> server().save(
                                            context.idempotencyKey().orElseThrow(),
                                            card,
                                            context.version().orElseThrow())))
            .versioned("cards", Card::id, Card::version, Card::version)
            .onConflict((mine, context) -> {
                Card theirs = call(context, () -> server().find(mine.id()));
                return Optional.of(theirs.with(mine.words(), theirs.version()));
            })
            .optimistic(card ->
                    list.patch(NONE, all -> all.update(card.id(), old -> old.with(card.words(), old.version()))))
            .updates((card, saved) -> list.patch(NONE, all -> all.containsKey(saved.id()) ? newer(all, saved) : all))
            .durable();
    final AsyncAction<Long, Long> delete = AsyncAction.of(
                    "delete",
                    (Long id, AsyncContext context) -> call(context, () -> {
                        server().delete(id);
                        return id;
                    }))
            .optimistic(id -> list.patch(NONE, all -> all.remove(id)))
            .durable();
    final Feed<None, Change> feed = Feed.<None, Change>of("changes", Feed.publisher(none -> this::subscribe))
            .updates((none, change) -> list.patch(
                    NONE, all -> change.deleted() ? all.remove(change.card().id()) : newer(all, change.card())))
            .afterGap(none -> List.of("cards"));

    final WatchedDisk disk;
    final TestStore test;
    final List<CompletableFuture<None>> replies = new ArrayList<>();
    final Queue<Change> pushes = new ArrayDeque<>();
    boolean online;
    boolean slow;
    boolean losesReplies;

    /** What was on the disk when it crashed. From then on, nothing that it does has happened. */
    Map<String, String> crashedWith;

    private Map<String, String> left;
    private final LiveServer server;
    private final boolean echoes;
    private Flow.Subscriber<? super Change> subscriber;

    LiveClient(LiveServer server, boolean echoes, Map<String, String> files, Consumer<RunEvent<?, ?>> events) {
        this.server = server;
        this.echoes = echoes;
        this.disk = new WatchedDisk(files);
        Middleware recording = (action, store, next) -> {
            if (action instanceof RunEvent<?, ?> event && crashedWith == null) {
                events.accept(event);
            }
            next.accept(action);
        };
        test = TestStore.of(
                recording,
                Effect.on(AsyncAction.anyRejected(), (failed, store) -> {}),
                disk.savingIn("/data")
                        .json(Json.of(Json.gsonBuilder()
                                .registerTypeAdapterFactory(Json.entities(Card.class, Card::id))
                                .create()))
                        .query(list, None.class, new TypeToken<Entities<Long, Card>>() {})
                        .slice(SELECTED, Long.class)
                        .writes(create, Card.class)
                        .writes(save, Card.class)
                        .writes(delete, Long.class)
                        .build());
        test.values(list.observe(NONE));
        test.values(feed.observe(NONE));
    }

    private boolean echoes() {
        return echoes;
    }

    private LiveServer server() {
        return server;
    }

    private static Entities<Long, Card> newer(Entities<Long, Card> all, Card card) {
        return all.get(card.id()).filter(old -> old.version() > card.version()).isPresent() ? all : all.put(card);
    }

    private <T> T call(AsyncContext context, Callable<T> request) throws Exception {
        if (!online || crashedWith != null) {
            throw new IOException("offline");
        }
        T answer = request.call();
        if (slow) {
            CompletableFuture<None> reply = new CompletableFuture<>();
            replies.add(reply);
            context.await(reply);
        }
        if (losesReplies) {
            throw new IOException("no reply");
        }
        return answer;
    }

    private void subscribe(Flow.Subscriber<? super Change> given) {
        if (!online) {
            given.onError(new IOException("offline"));
            return;
        }
        drop();
        subscriber = given;
        server.listeners.add(pushes);
        given.onSubscribe(new Flow.Subscription() {
            @Override
            public void request(long count) {}

            @Override
            public void cancel() {}
        });
    }

    void push() {
        if (!pushes.isEmpty()) {
            subscriber.onNext(pushes.remove());
            test.settle();
        }
    }

    void reply(int index) {
        replies.remove(index).complete(NONE);
        test.settle();
    }

    void drop() {
        server.listeners.removeIf(queue -> queue == pushes);
        pushes.clear();
        if (subscriber != null) {
            subscriber.onError(new IOException("dropped"));
            subscriber = null;
        }
    }

    /** Lets everything arrive, and tries a load again that shows as failed. */
    void catchUp() {
        online = true;
        slow = false;
        losesReplies = false;
        while (!replies.isEmpty()) {
            reply(0);
        }
        test.advance(ofMinutes(2));
        if (test.get(list.state(NONE)).error().isPresent()) {
            test.dispatch(list.refetch(NONE));
        }
        while (!pushes.isEmpty()) {
            push();
        }
    }

    List<Card> shown() {
        return test.get(list.data(NONE)).orElse(EMPTY).asList();
    }

    Card add(String word, long parent) {
        long id = IDS.temporary();
        Card card = new Card(id, parent, List.of(word), 0, id);
        test.dispatch(create.with(card));
        return card;
    }

    Map<String, String> close() {
        drop();
        test.close();
        left = left != null ? left : crashedWith != null ? crashedWith : disk.files();
        disk.close();
        return left;
    }
}
