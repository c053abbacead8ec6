package sluice.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javafx.application.Platform;
import okhttp3.ConnectionPool;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import sluice.async.AsyncAction;
import sluice.fx.FxStore;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.store.Store;

/**
 * 2,000 loopback calls, 16 at a time, each parsing 20 small records: through an FX store, and with OkHttp and Gson
 * alone.
 */
final class Calls {
    private static final int CALLS = 2000;
    private static final int AT_ONCE = 16;
    private static final int WARM_UP = 15;
    private static final int ROUNDS = 21;
    private static final TypeToken<List<Item>> ITEMS = new TypeToken<>() {};

    private record Item(long id, String title, boolean done) {}

    private interface Call extends IntFunction<CompletableFuture<List<Item>>> {}

    /** Beside an FX store, the bare client hands each result to the FX thread too. */
    private record Pair(String name, Callable<Double> bare, Callable<Double> sluice) {}

    private Calls() {}

    /** A server that takes no time is the hardest case: all that is left to compare is the clients' own work. */
    static void report(int serverMillis) throws Exception {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        Gson gson = new Gson();
        byte[] body = gson.toJson(IntStream.range(0, 20)
                        .mapToObj(id -> new Item(id, "Something to do, number " + id, id % 2 == 0))
                        .toList())
                .getBytes(UTF_8);
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                LockSupport.parkNanos(serverMillis * 1_000_000L);
                exchange.getResponseHeaders().set("Content-Type", "application/json");
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body);
            }
        });
        ExecutorService serverThreads = Executors.newFixedThreadPool(AT_ONCE);
        server.setExecutor(serverMillis == 0 ? null : serverThreads);
        server.start();
        System.out.println(
                "\nCalls to a server that takes " + serverMillis + " ms (median of " + ROUNDS + " alternating rounds)");
        String base = "http://127.0.0.1:" + server.getAddress().getPort() + "/";
        OkHttpClient client = new OkHttpClient.Builder()
                .connectionPool(new ConnectionPool(32, 5, TimeUnit.MINUTES))
                .build();
        ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
        Call bare = id -> CompletableFuture.supplyAsync(
                () -> {
                    try (Response response = client.newCall(new Request.Builder()
                                    .url(base + "items/" + id)
                                    .build())
                            .execute()) {
                        return gson.fromJson(response.body().string(), ITEMS);
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                },
                threads);
        Decoder<List<Item>> offTheFxThread = response -> {
            if (Platform.isFxApplicationThread()) {
                throw new IllegalStateException("Parsing on the FX thread");
            }
            return response.json(ITEMS);
        };
        AsyncAction<Integer, List<Item>> load =
                AsyncAction.of("load", Http.worker(offTheFxThread, (id, state) -> Endpoint.get("items/{id}", id)));
        Http http = Http.builder(base).build();
        try (Store store = FxStore.builder().add(http).build();
                Store plain = Store.builder().add(http).build()) {
            plain.subscribe(load.isPending(), pending -> {});
            Report.onFx(() -> store.subscribe(load.isPending(), pending -> {}));
            Call handedOver = id -> bare.apply(id).thenApplyAsync(items -> items, Platform::runLater);
            Call ofFxStore = id -> store.run(load.with(id));
            compare(List.of(
                    new Pair(
                            "store on its own thread",
                            () -> millisFor(bare),
                            () -> millisFor(id -> plain.run(load.with(id)))),
                    new Pair(
                            "FX store, calls from the FX thread",
                            () -> millisFromFxThread(handedOver),
                            () -> millisFromFxThread(ofFxStore)),
                    new Pair("FX store, calls from another", () -> millisFor(handedOver), () -> millisFor(ofFxStore))));
        } finally {
            threads.shutdown();
            serverThreads.shutdown();
            server.stop(0);
        }
    }

    private static void compare(List<Pair> pairs) throws Exception {
        double[][] bare = new double[pairs.size()][ROUNDS];
        double[][] sluice = new double[pairs.size()][ROUNDS];
        for (int round = -WARM_UP; round < ROUNDS; round++) {
            for (int pair = 0; pair < pairs.size(); pair++) {
                bare[pair][Math.max(0, round)] = pairs.get(pair).bare.call();
                sluice[pair][Math.max(0, round)] = pairs.get(pair).sluice.call();
            }
        }
        for (int pair = 0; pair < pairs.size(); pair++) {
            double theirs = Report.median(bare[pair]);
            double ours = Report.median(sluice[pair]);
            System.out.printf(
                    Locale.ROOT,
                    "  %-36s Sluice %6.1f ms, OkHttp and Gson %6.1f ms (%.2fx)%n",
                    pairs.get(pair).name,
                    ours,
                    theirs,
                    ours / theirs);
        }
    }

    /** Each result, which arrives on the FX thread, starts the next call there. */
    private static double millisFromFxThread(Call call) {
        long start = System.nanoTime();
        Report.onFx(() -> IntStream.range(0, AT_ONCE)
                        .mapToObj(id -> chain(call, id))
                        .toList())
                .forEach(CompletableFuture::join);
        return (System.nanoTime() - start) / 1e6;
    }

    private static CompletableFuture<List<Item>> chain(Call call, int id) {
        return call.apply(id).thenCompose(items -> {
            if (items.size() != 20 || !Platform.isFxApplicationThread()) {
                throw new IllegalStateException("A call gave the wrong result, or gave it on the wrong thread");
            }
            return id + AT_ONCE < CALLS ? chain(call, id + AT_ONCE) : CompletableFuture.completedFuture(items);
        });
    }

    private static double millisFor(Call call) throws InterruptedException {
        Semaphore room = new Semaphore(AT_ONCE);
        List<CompletableFuture<List<Item>>> results = new ArrayList<>();
        long start = System.nanoTime();
        for (int id = 0; id < CALLS; id++) {
            room.acquire();
            results.add(call.apply(id).whenComplete((items, error) -> room.release()));
        }
        if (results.stream().anyMatch(result -> result.join().size() != 20)) {
            throw new IllegalStateException("A call gave the wrong result");
        }
        return (System.nanoTime() - start) / 1e6;
    }
}
