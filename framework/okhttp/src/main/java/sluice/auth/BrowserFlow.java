package sluice.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import okhttp3.HttpUrl;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.http.Endpoint;
import sluice.http.Http;

/** The authorization code flow for native apps: RFC 8252, with the PKCE of RFC 7636. */
record BrowserFlow(OAuthClient client, String tokenUrl, Endpoint authorize, Consumer<URI> open)
        implements Worker<None, Tokens> {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final Base64.Encoder BASE64_URL = Base64.getUrlEncoder().withoutPadding();

    @Override
    public Tokens run(None none, AsyncContext context) throws Exception {
        String verifier = random();
        String state = random();
        CompletableFuture<String> code = new CompletableFuture<>();
        HttpServer listener =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        String redirect = "http://127.0.0.1:" + listener.getAddress().getPort() + "/callback";
        Endpoint request = authorize
                .query("response_type", "code")
                .query("client_id", client.id())
                .query("redirect_uri", redirect)
                .query("state", state)
                .query(
                        "code_challenge",
                        BASE64_URL.encodeToString(
                                MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(UTF_8))))
                .query("code_challenge_method", "S256");
        listener.createContext("/callback", exchange -> answer(exchange, state, code));
        // A browser may open a connection and send nothing, which must not hold up the real one.
        listener.setExecutor(task -> {
            Thread thread = new Thread(task, "sluice-sign-in");
            thread.setDaemon(true);
            thread.start();
        });
        listener.start();
        Map<String, String> grant;
        try {
            open.accept(Http.resolve(context, request).uri());
            grant = Map.of(
                    "grant_type",
                    "authorization_code",
                    "code",
                    context.await(code),
                    "redirect_uri",
                    redirect,
                    "code_verifier",
                    verifier);
        } finally {
            listener.stop(0);
        }
        return TokenReplies.request(context, client.request(tokenUrl, grant), TokenReplies.OAUTH);
    }

    private static void answer(HttpExchange exchange, String state, CompletableFuture<String> result)
            throws IOException {
        HttpUrl url = new HttpUrl.Builder()
                .scheme("http")
                .host("127.0.0.1")
                .encodedQuery(exchange.getRequestURI().getRawQuery())
                .build();
        String code = url.queryParameter("code");
        // Any local program or page can call here. Without the state it neither signs in nor ends the wait.
        if (!MessageDigest.isEqual(
                state.getBytes(UTF_8),
                requireNonNullElse(url.queryParameter("state"), "").getBytes(UTF_8))) {
            show(exchange, 400, "This reply does not belong to the sign-in that is under way.");
            return;
        }
        try {
            show(
                    exchange,
                    200,
                    (code != null ? "Done." : "The sign-in was not completed.")
                            + " You can close this page and return to the application.");
        } finally {
            if (code != null) {
                result.complete(code);
            } else {
                Optional<String> error =
                        Optional.ofNullable(url.queryParameter("error")).map(TokenReplies::harmlessCode);
                result.completeExceptionally(AuthException.refused("The sign-in was refused", error));
            }
        }
    }

    private static void show(HttpExchange exchange, int status, String text) throws IOException {
        try (exchange) {
            byte[] page = text.getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
            exchange.getResponseHeaders().set("Cache-Control", "no-store");
            exchange.sendResponseHeaders(status, page.length);
            exchange.getResponseBody().write(page);
        }
    }

    private static String random() {
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        return BASE64_URL.encodeToString(bytes);
    }
}
