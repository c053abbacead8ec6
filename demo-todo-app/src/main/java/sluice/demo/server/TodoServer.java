package sluice.demo.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * The built-in back end: json-server's todo routes over SQLite and their events at /changes, on a free loopback port.
 * Every call needs a token that comes from this launch's secret, so no other program or web page can read the todos.
 * Usable on any thread.
 */
public final class TodoServer implements AutoCloseable {
    /** How the server behaves, for trying the application under bad conditions. */
    public enum Mood {
        /** It answers at once. */
        NORMAL,
        /** It takes two seconds. */
        SLOW,
        /** It answers every other call with 503. */
        FLAKY,
        /** It hangs up without a word. */
        UNREACHABLE
    }

    private final HttpServer http;
    private final ExecutorService threads = Executors.newFixedThreadPool(8);
    private final TokenIssuer tokens = new TokenIssuer();
    private final Broadcast changes = new Broadcast();
    private final TodoTable todos;
    private final AtomicInteger calls = new AtomicInteger();
    private @Nullable TodoTable scratch;
    private volatile Mood mood = Mood.NORMAL;

    private TodoServer(TodoTable todos) throws IOException {
        this.todos = todos;
        // Otherwise each answer waits some 40 ms between its headers and its body.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        http = HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        http.setExecutor(threads);
        http.createContext("/", this::handle);
    }

    /** Opens or makes the database, and starts listening. */
    public static TodoServer start(Path database) throws IOException {
        TodoServer server = new TodoServer(TodoTable.open(database));
        server.http.start();
        return server;
    }

    /** Returns the base URL. */
    public String url() {
        return "http://127.0.0.1:" + http.getAddress().getPort() + "/";
    }

    /** Returns the base URL of a second list, of 100,000 todos in memory. */
    public String scratchUrl() {
        return url() + "scratch/";
    }

    /** Returns the secret of this launch, which {@code /token} accepts as a refresh token. */
    public String secret() {
        return tokens.secret;
    }

    /** Returns how the server behaves. */
    public Mood mood() {
        return mood;
    }

    /** Sets how the server behaves. */
    public void setMood(Mood newMood) {
        mood = newMood;
        if (newMood == Mood.UNREACHABLE) {
            changes.hangUp();
        }
    }

    /** Makes every access token invalid before its time. */
    public void expireAccessTokens() {
        tokens.expireAccessTokens();
    }

    private void handle(HttpExchange exchange) throws IOException {
        if (mood != Mood.UNREACHABLE && exchange.getRequestURI().getPath().equals("/changes") && isSignedIn(exchange)) {
            changes.add(exchange);
            return;
        }
        try (exchange) {
            if (mood == Mood.SLOW) {
                Thread.sleep(2000);
            }
            if (mood != Mood.UNREACHABLE) {
                answer(exchange).sendTo(exchange);
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean isSignedIn(HttpExchange exchange) {
        return tokens.accepts(exchange.getRequestHeaders().getFirst("Authorization"));
    }

    private Answer answer(HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readNBytes((1 << 20) + 1);
        if (body.length > 1 << 20) {
            return Answer.page(413, "A request may have 1 MiB at most");
        }
        HttpUrl url = HttpUrl.get(url())
                .newBuilder()
                .encodedPath(exchange.getRequestURI().getRawPath())
                .encodedQuery(exchange.getRequestURI().getRawQuery())
                .build();
        String method = exchange.getRequestMethod();
        List<String> path = url.pathSegments();
        if (method.equals("POST") && path.equals(List.of("token"))) {
            return tokens.refresh(url.newBuilder()
                    .encodedQuery(new String(body, UTF_8))
                    .build()
                    .queryParameter("refresh_token"));
        }
        if (!isSignedIn(exchange)) {
            return new Answer(401, "{}", Map.of("WWW-Authenticate", "Bearer"));
        }
        if (mood == Mood.FLAKY && calls.incrementAndGet() % 2 == 1) {
            return Answer.json(503, "{}");
        }
        try {
            boolean inScratch = path.get(0).equals("scratch");
            return (inScratch ? new TodoRoutes(scratch(), (name, json) -> {}) : new TodoRoutes(todos, changes::send))
                    .answer(method, url, path.subList(inScratch ? 1 : 0, path.size()), new String(body, UTF_8));
        } catch (SQLException failure) {
            return Answer.page(500, "The database failed: " + failure.getMessage());
        }
    }

    private synchronized TodoTable scratch() throws SQLException {
        if (scratch == null) {
            scratch = TodoTable.scratch(100_000);
        }
        return scratch;
    }

    @Override
    public synchronized void close() {
        http.stop(0);
        threads.shutdownNow();
        changes.close();
        todos.close();
        if (scratch != null) {
            scratch.close();
        }
    }
}
