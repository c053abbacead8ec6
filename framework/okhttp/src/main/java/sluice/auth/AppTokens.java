package sluice.auth;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import okhttp3.Request;
import org.jspecify.annotations.Nullable;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.store.State;
import sluice.store.internal.Checks;

/**
 * Where the application's own tokens come from, one for each scope that endpoints name. A token is fetched on first
 * need, kept until it expires or is answered with 401, and sent in {@code Authorization: Bearer} unless another header
 * is chosen; in a header of its own it goes beside the user's token. Immutable, and usable on any thread.
 */
public final class AppTokens {
    private record Source(
            BiFunction<String, State, Endpoint> request,
            @Nullable Source withSecretInBody) {}

    final Decoder<Tokens> reply;
    final BiConsumer<Request.Builder, String> attach;
    private final Source source;
    private final Map<String, String> shared;

    private AppTokens(
            Source source,
            Decoder<Tokens> reply,
            BiConsumer<Request.Builder, String> attach,
            Map<String, String> shared) {
        this.source = source;
        this.reply = reply;
        this.attach = attach;
        this.shared = shared;
    }

    private static AppTokens of(Source source, String tokenField, String lifetimeField) {
        return new AppTokens(
                source,
                TokenReplies.fields(tokenField, lifetimeField),
                Attacher.inHeader("Authorization", "Bearer"),
                Map.of());
    }

    /** Returns tokens from OAuth 2's {@code client_credentials} grant. */
    public static AppTokens clientCredentials(String tokenUrl, String clientId, String secret) {
        requireNonNull(tokenUrl, "tokenUrl");
        OAuthClient client =
                new OAuthClient(requireNonNull(clientId, "clientId"), requireNonNull(secret, "secret"), false);
        Function<OAuthClient, BiFunction<String, State, Endpoint>> grant = who ->
                (scope, state) -> who.request(tokenUrl, Map.of("grant_type", "client_credentials", "scope", scope));
        return of(
                new Source(grant.apply(client), new Source(grant.apply(client.sending(true)), null)),
                "access_token",
                "expires_in");
    }

    /**
     * Returns tokens from a URL of your own. The request, made on a background thread, carries the user's token unless
     * it says {@link Endpoint#withoutAuth}.
     *
     * @param request makes the request for a scope
     * @param tokenField the field of the JSON reply that holds the token
     * @param lifetimeField the field that holds its lifetime in seconds, or the time at which it expires
     */
    public static AppTokens from(BiFunction<String, State, Endpoint> request, String tokenField, String lifetimeField) {
        return of(new Source(requireNonNull(request, "request"), null), tokenField, lifetimeField);
    }

    /** Returns these tokens sent in another header or scheme; the scheme may be "". */
    public AppTokens header(String name, String scheme) {
        return new AppTokens(source, reply, Attacher.inHeader(name, scheme), shared);
    }

    /**
     * Returns {@link #clientCredentials} that send the id and secret in the form, and not in HTTP Basic.
     *
     * @throws IllegalStateException if these send no secret in HTTP Basic
     */
    public AppTokens secretInBody() {
        if (source.withSecretInBody == null) {
            throw new IllegalStateException("These app tokens send no secret in HTTP Basic");
        }
        return new AppTokens(source.withSecretInBody, reply, attach, shared);
    }

    /**
     * Returns these tokens with one for all of some scopes. It is asked for with their names, separated by spaces.
     *
     * @throws IllegalArgumentException if a scope already shares a token
     */
    public AppTokens oneFor(String... scopes) {
        Map<String, String> more = new HashMap<>(shared);
        for (String scope : List.of(scopes)) {
            Checks.that(more.put(scope, String.join(" ", scopes)) == null, "The scope " + scope + " is named twice");
        }
        return new AppTokens(source, reply, attach, Map.copyOf(more));
    }

    String askedFor(String scope) {
        return shared.getOrDefault(scope, scope);
    }

    Endpoint request(String scope, State state) {
        return source.request.apply(scope, state);
    }
}
