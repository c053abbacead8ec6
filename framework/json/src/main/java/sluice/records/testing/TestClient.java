package sluice.records.testing;

import static sluice.async.None.NONE;

import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.Network;
import sluice.async.None;
import sluice.async.internal.run.Job;
import sluice.async.internal.session.Ownership;
import sluice.records.internal.sync.RowPatch;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.internal.Instruction;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Settling;

/**
 * The connection of one store to a {@link TestServer}. Messages pass at once, unless the test holds them. In a
 * {@code TestStore}, use it on the test's thread: its methods run all that follows from them. Otherwise it is usable on
 * any thread.
 *
 * @param <K> the key of a row
 * @param <V> a row
 */
public final class TestClient<K, V> implements Feature {
    /** What travels between a store and its server. */
    public enum Kind {
        /** A call that the server has not seen yet. */
        REQUEST,
        /** The answer to a call that the server has carried out. */
        REPLY,
        /** A change on the server, by anyone. A Reset or a sign-out loses those that are held, as a feed hangs up. */
        PUSH
    }

    /** A message that is held. Its methods do nothing once it has been delivered or dropped. */
    public static final class Message {
        private final Kind kind;
        private final String text;
        private final Runnable settle;
        private final CompletableFuture<None> passed = new CompletableFuture<>();

        private Message(Kind kind, String text, Runnable settle) {
            this.kind = kind;
            this.text = text;
            this.settle = settle;
        }

        /** Returns what it is. */
        public Kind kind() {
            return kind;
        }

        /** Lets it arrive. */
        public void deliver() {
            passed.complete(NONE);
            settle.run();
        }

        /** Loses it. A call then fails as if the connection had broken, and a push goes unnoticed. */
        public void drop() {
            passed.completeExceptionally(new IOException("The test has dropped the " + this));
            settle.run();
        }

        /** Returns its kind and what it is about, such as "REPLY update 7". */
        @Override
        public String toString() {
            return kind + " " + text;
        }
    }

    private final TestServer<K, V> server;
    private final Queue<Message> held = new ConcurrentLinkedQueue<>();
    private final Queue<String> calls = new ConcurrentLinkedQueue<>();
    private volatile Set<Kind> holding = Set.of();
    private volatile boolean online = true;
    private volatile @Nullable Store store;

    TestClient(TestServer<K, V> server) {
        this.server = server;
    }

    /**
     * Takes the place of the table's back end.
     *
     * @throws IllegalStateException if another store has this client
     */
    @Override
    public void install(Setup setup) {
        if (store != null) {
            throw new IllegalStateException("A TestClient serves one store. Get another from TestServer.client().");
        }
        store = setup.store();
        setup.add(server.wiring.remote.replacedBy(new Calls<>(server, this)));
        server.clients.add(this);
        setup.onClose(() -> server.clients.remove(this));
        Ownership.lifecycleOf(setup.store())
                .join(
                        Lifecycle.Phase.PARK,
                        () -> held.removeIf(message -> message.kind == Kind.PUSH),
                        Lifecycle.Change.RESET,
                        Lifecycle.Change.SIGN_OUT);
        if (!online) {
            dispatch(Network.report(false));
        }
    }

    /** Holds the messages of these kinds from now on, and no others. Those that are held already stay so. */
    public void hold(Kind... kinds) {
        holding = Set.copyOf(List.of(kinds));
    }

    /** Returns the messages that are held, oldest first. Deliver or drop them in any order. */
    public List<Message> held() {
        settle();
        return List.copyOf(held);
    }

    /** Holds no more, and delivers what is held, in order. */
    public void release() {
        deliverAll(); // First, or what follows from one would overtake the rest.
        hold();
        deliverAll();
    }

    private void deliverAll() {
        settle();
        for (Message next = held.poll(); next != null; next = held.poll()) {
            next.deliver();
        }
    }

    /**
     * Cuts the connection, which drops what is held, or restores it. Then the table is loaded again, as after a gap in
     * a feed.
     */
    public void setOnline(boolean reachable) {
        boolean returns = reachable && !online;
        online = reachable;
        dispatch(Network.report(reachable));
        if (returns) {
            dispatch(Instruction.of(
                    server.model.name + "/invalidate",
                    same -> server.wiring.in(same).invalidate()));
        }
        if (!reachable) {
            held().forEach(Message::drop);
        }
        settle();
    }

    /** Returns the calls that have reached the server, in order, such as "list", "read 7" or "update 7". */
    public List<String> calls() {
        settle();
        return List.copyOf(calls);
    }

    <T> T call(String text, AsyncContext context, Supplier<T> work) throws Exception {
        if (!online) {
            throw new Calls.Outage();
        }
        travel(Kind.REQUEST, text, context);
        calls.add(text);
        try {
            return work.get();
        } finally {
            travel(Kind.REPLY, text, context);
        }
    }

    private void travel(Kind kind, String text, AsyncContext context) throws Exception {
        context.await(Job.cancelledWith(context, sent(kind, text)));
    }

    void push(K key, @Nullable V row) {
        if (online) {
            sent(Kind.PUSH, (row == null ? "delete " : "put ") + key)
                    .thenRun(() -> dispatch(new RowPatch<>(server.wiring, key, old -> row, false).commit()));
        }
    }

    private CompletableFuture<None> sent(Kind kind, String text) {
        if (!holding.contains(kind)) {
            return CompletableFuture.completedFuture(NONE);
        }
        Message message = new Message(kind, text, this::settle);
        held.add(message);
        message.passed.whenComplete((none, failure) -> held.remove(message));
        return message.passed;
    }

    private void dispatch(Action action) {
        Store own = store;
        if (own != null) {
            own.execute(() -> own.dispatch(action));
        }
    }

    private void settle() {
        Store own = store;
        if (own != null) {
            own.service(Settling.KEY).run();
        }
    }
}
