package sluice.bench.lists;

import static java.nio.charset.StandardCharsets.UTF_8;
import static sluice.async.None.NONE;
import static sluice.bench.Report.median;
import static sluice.bench.Report.onFx;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import sluice.async.None;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.fx.FxStore;
import sluice.fx.ViewScope;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.json.Json;
import sluice.live.Feed;
import sluice.query.Query;
import sluice.store.Store;

/** A sorted table of 10,000 rows, each of which a server-sent event on a real socket can replace. */
public final class Pushes {
    private static final int ROWS = 10_000;
    private static final int ROUNDS = 5;
    private static final int MILLIS = 4000;
    private static final int FLAT_OUT = 100_000_000;
    private static final Entities<Integer, Item> EMPTY = Entities.keyedBy(Item::id);
    private static final Query<None, Entities<Integer, Item>> LIST =
            Query.of("items", (none, context) -> EMPTY.replaceAll(Item.many(ROWS, false)));
    private static final Feed<None, Item> FEED = Feed.of(
                    "pushes", Http.events(Item.class, (None none) -> Endpoint.get("events")))
            .updates((none, item) -> LIST.patch(NONE, all -> all.put(item)));

    private Pushes() {}

    /** Prints a steady rate, and a server that sends all it can. */
    public static void report() throws IOException, InterruptedException {
        Random random = new Random(3);
        List<byte[]> events = random.ints(65_536, 0, ROWS)
                .mapToObj(id -> ("data: " + Json.standard().write(Item.any(id, random)) + "\n\n").getBytes(UTF_8))
                .toList();
        System.out.println("\nPushes, with layout and painting (median of " + ROUNDS + " rounds)");
        for (int rate : new int[] {0, 50_000, FLAT_OUT}) {
            double[][] figures = new double[4][ROUNDS];
            for (int round = rate == 0 ? 0 : -2; round < ROUNDS; round++) {
                double[] measured = measure(events, rate);
                for (int figure = 0; figure < measured.length; figure++) {
                    figures[figure][Math.max(0, round)] = measured[figure];
                }
            }
            System.out.printf(
                    Locale.ROOT,
                    "  %-10s %5.1f frames a second, worst frame %5.1f ms (at most %.1f), %,8.0f messages a second, heap %.1f MB%n",
                    rate == FLAT_OUT ? "flat out" : rate,
                    median(figures[0]),
                    median(figures[1]),
                    Arrays.stream(figures[1]).max().orElseThrow(),
                    median(figures[2]),
                    median(figures[3]));
        }
    }

    private static double[] measure(List<byte[]> events, int rate) throws IOException, InterruptedException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
                Store store = FxStore.builder()
                        .add(Http.builder("http://127.0.0.1:" + server.getLocalPort())
                                .build())
                        .build()) {
            AtomicLong applied = new AtomicLong();
            store.on(FEED.messages(), message -> applied.incrementAndGet());
            store.run(LIST.fetch(NONE)).join();
            Screen screen = onFx(() -> new Screen(Screen.Kind.TABLE));
            WholeLists.time(() -> {
                ViewScope scope = ViewScope.of(store);
                scope.bindItems(
                        screen.table, EntitySelector.of(LIST.data(NONE).map(data -> data.orElse(EMPTY))), Item::id);
                screen.clickHeader(Item.Column.NUMBER);
                screen.selectThreeRows();
                scope.listen(FEED, NONE);
            });
            Socket client = server.accept();
            Thread sender = new Thread(() -> send(client, events, rate));
            sender.start();
            Thread.sleep(500);
            FrameClock clock = onFx(FrameClock::new);
            WholeLists.time(() -> {
                applied.set(0);
                clock.start();
            });
            Thread.sleep(MILLIS);
            double[] figures = onFx(
                    () -> new double[] {clock.eachSecond(), clock.worstMillis(), applied.get() / clock.seconds(), 0});
            WholeLists.time(clock::stop);
            System.gc();
            figures[3] = ManagementFactory.getMemoryPoolMXBeans().stream()
                            .filter(pool -> pool.getType() == MemoryType.HEAP && pool.getCollectionUsage() != null)
                            .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                            .sum()
                    / 1e6;
            client.close();
            sender.join();
            WholeLists.time(() -> {
                screen.requireSorted(Item.Column.NUMBER, ROWS);
                screen.close();
            });
            return figures;
        }
    }

    private static void send(Socket client, List<byte[]> events, int rate) {
        try {
            OutputStream out = new BufferedOutputStream(client.getOutputStream());
            out.write("HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n\r\n".getBytes(UTF_8));
            long start = System.nanoTime();
            for (long sent = 0; !client.isClosed(); LockSupport.parkNanos(1_000_000)) {
                for (long due = (long) ((System.nanoTime() - start) / 1e9 * rate); sent < due; sent++) {
                    out.write(events.get((int) (sent % events.size())));
                }
                out.flush();
            }
        } catch (IOException over) {
            // The round ends by closing the socket.
        }
    }
}
