package sluice.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URI;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.List;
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
record BrowserFlow(
        OAuthClient client,
        String tokenUrl,
        Callback.Address redirect,
        Optional<String> issuer,
        Endpoint authorize,
        Consumer<URI> open)
        implements Worker<None, Tokens> {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final Base64.Encoder BASE64_URL = Base64.getUrlEncoder().withoutPadding();

    @Override
    public Tokens run(None none, AsyncContext context) throws Exception {
        String verifier = random();
        String state = random();
        CompletableFuture<String> code = new CompletableFuture<>();
        Map<String, String> grant;
        try (Callback callback = new Callback(redirect, exchange -> answer(exchange, state, code))) {
            Endpoint request = authorize
                    .query("response_type", "code")
                    .query("client_id", client.id())
                    .query("redirect_uri", callback.uri())
                    .query("state", state)
                    .query(
                            "code_challenge",
                            BASE64_URL.encodeToString(
                                    MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(UTF_8))))
                    .query("code_challenge_method", "S256");
            open.accept(Http.resolve(context, request).uri());
            grant = Map.of(
                    "grant_type",
                    "authorization_code",
                    "code",
                    context.await(code),
                    "redirect_uri",
                    callback.uri(),
                    "code_verifier",
                    verifier);
        }
        return TokenReplies.request(context, client.request(tokenUrl, grant), TokenReplies.OAUTH, true);
    }

    private void answer(HttpExchange exchange, String state, CompletableFuture<String> result) throws IOException {
        HttpUrl url = new HttpUrl.Builder()
                .scheme("http")
                .host("127.0.0.1")
                .encodedQuery(exchange.getRequestURI().getRawQuery())
                .build();
        boolean fromIssuer = issuer.isEmpty() || url.queryParameterValues("iss").equals(List.of(issuer.get()));
        String code = fromIssuer ? url.queryParameter("code") : null;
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
            } else if (!fromIssuer) {
                result.completeExceptionally(AuthException.refused(
                        "The browser's return does not name " + issuer.orElseThrow() + " as its issuer",
                        Optional.empty()));
            } else {
                Optional<String> error =
                        Optional.ofNullable(url.queryParameter("error")).map(OAuthErrors::harmless);
                result.completeExceptionally(OAuthErrors.of("The sign-in was refused", true, error, Optional.empty()));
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
