package sluice.auth;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import okhttp3.Request;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.store.State;

/**
 * Where the application's own tokens come from, one for each scope that endpoints name. A token is fetched on first
 * need, kept until it expires or is answered with 401, and sent in {@code Authorization: Bearer} unless another header
 * is chosen; in a header of its own it goes beside the user's token. Immutable, and usable on any thread.
 */
public final class AppTokens {
    final BiFunction<String, State, Endpoint> request;
    final Decoder<Tokens> reply;
    final BiConsumer<Request.Builder, String> attach;

    private AppTokens(
            BiFunction<String, State, Endpoint> request, Decoder<Tokens> reply, String header, String scheme) {
        this.request = requireNonNull(request, "request");
        this.reply = reply;

        this.attach = Attacher.inHeader(header, scheme);
    }

    /** Returns tokens from OAuth 2's {@code client_credentials} grant. */
    public static AppTokens clientCredentials(String tokenUrl, String clientId, String secret) {
        requireNonNull(tokenUrl, "tokenUrl");
        OAuthClient client = new OAuthClient(requireNonNull(clientId, "clientId"), requireNonNull(secret, "secret"));
        return from(
                (scope, state) -> client.request(tokenUrl, Map.of("grant_type", "client_credentials", "scope", scope)),
                "access_token",
                "expires_in");
    }

    /**
     * Returns tokens from a URL of your own. The request, made on a background thread, carries the user's token unless
     * it says {@link Endpoint#withoutAuth}.
     *
     * @param request makes the request for a scope
     * @param tokenField the field of the JSON reply that holds the token
     * @param lifetimeField the field that holds its lifetime in seconds
     */
    public static AppTokens from(BiFunction<String, State, Endpoint> request, String tokenField, String lifetimeField) {
        return new AppTokens(request, TokenReplies.fields(tokenField, lifetimeField), "Authorization", "Bearer");
    }

    /** Returns these tokens sent in another header or scheme; the scheme may be "". */
    public AppTokens header(String name, String scheme) {
        return new AppTokens(request, reply, name, scheme);
    }
}
