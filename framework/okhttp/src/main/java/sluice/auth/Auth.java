package sluice.auth;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.Session;
import sluice.async.Worker;
import sluice.async.internal.run.Failures;
import sluice.async.internal.run.Job;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.http.HttpAdapter;
import sluice.http.internal.Origins;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.internal.Checks;
import sluice.store.internal.Instruction;

/**
 * Puts tokens on HTTP calls and keeps them fresh. Give it to {@link Http.Builder#use}. It is an immutable definition,
 * usable on any thread; each store has tokens of its own, which never enter its state.
 *
 * <p>A call that finds its token about to expire, or gets a 401, waits for one refresh that all calls share; after a
 * 401 it is replayed once. While nobody is signed in, calls go without a token.
 */
public final class Auth implements HttpAdapter {
    /** Where the sign-in stands. */
    public enum Status {
        /** The token store has not answered yet. Calls wait for it. */
        RESTORING,
        /** There is no token. */
        SIGNED_OUT,
        /** There is a token. */
        SIGNED_IN,
        /** There is a token, and a new one is on its way. */
        REFRESHING
    }

    final OAuthClient client;
    final Optional<String> tokenUrl;
    final Optional<String> revocationUrl;
    final Optional<Function<Tokens, Endpoint>> refreshRequest;
    final Decoder<Tokens> refreshReply;
    final boolean needsRefreshToken;
    final Duration refreshAhead;
    final Function<Tokens, Optional<Duration>> lifetime;
    final Optional<TokenStore> tokenStore;
    final Optional<Action> onRefused;
    final Optional<AppTokens> appTokens;
    final Slice<Status> status;
    private final Callback.Address redirect;
    private final Optional<String> issuer;
    private final Attacher attacher;
    private final Selector<Boolean> isSignedIn;
    private final Service<UserTokens> users = perStore();
    private final Service<ScopeTokens> scopes = perStore();

    private Auth(Builder builder) {
        client = builder.client.sending(builder.secretInBody);
        revocationUrl = Optional.ofNullable(builder.revocationUrl);
        redirect = builder.redirect;
        issuer = Optional.ofNullable(builder.issuer);
        tokenUrl = Optional.ofNullable(builder.tokenUrl);
        refreshRequest = Optional.ofNullable(builder.refreshRequest)
                .or(() -> tokenUrl.map(url -> tokens -> client.request(
                        url,
                        Map.of(
                                "grant_type",
                                "refresh_token",
                                "refresh_token",
                                tokens.refreshToken().orElseThrow()))));
        refreshReply = builder.refreshReply;
        refreshAhead = builder.refreshAhead;
        lifetime = builder.lifetime;
        tokenStore = Optional.ofNullable(builder.tokenStore);
        onRefused = Optional.ofNullable(builder.onRefused);
        appTokens = Optional.ofNullable(builder.appTokens);
        needsRefreshToken = builder.refreshRequest == null;
        status = Slice.of("sluice/auth", tokenStore.isPresent() ? Status.RESTORING : Status.SIGNED_OUT)
                .on(Reset.class, (value, reset) -> value)
                .automatic();
        isSignedIn = status.map(now -> now == Status.SIGNED_IN || now == Status.REFRESHING);
        attacher = new Attacher(
                builder.attach, new Origins.Allowed(List.copyOf(builder.origins)), builder.refreshOn, users, scopes);
    }

    private static <T> Service<T> perStore() {
        return Service.of("Auth", store -> {
            throw new IllegalStateException(
                    "This Auth is not in use in this store. Give it to Http.builder(...).use(...).");
        });
    }

    /** The access token was renewed. Dispatched on the store's thread. */
    public record Refreshed() implements Action {}

    /** Returns a builder. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the command that signs in, first ending any other user's {@link Session}. It completes once saved. */
    public Command<None> signIn(Tokens tokens) {
        if (requireNonNull(tokens, "tokens").accessToken().isEmpty() && refreshRequest.isEmpty()) {
            throw new IllegalStateException("Signing in with a refresh token alone needs refreshAt or refreshWith");
        }
        return command("auth/signIn", user -> user.signIn(tokens));
    }

    /** Returns the command that forgets the tokens and ends the {@link Session}, cancelling and clearing its work. */
    public Command<None> signOut() {
        return command("auth/signOut", UserTokens::signOut);
    }

    /**
     * Returns the command that refreshes now, as after a change of the user's roles, or joins a refresh under way. It
     * fails with an {@link AuthException}, or with {@link IllegalStateException} if there is nothing to refresh with.
     */
    public Command<None> refresh() {
        return command("auth/refreshNow", UserTokens::refreshNow);
    }

    private Command<None> command(String type, Function<UserTokens, CompletableFuture<?>> work) {
        return new Instruction<>(
                type,
                null,
                (store, reply) -> work.apply(store.service(users)).whenComplete((unused, failure) -> {
                    if (failure == null) {
                        reply.succeed(None.NONE);
                    } else {
                        reply.fail(Failures.unwrapped(failure));
                    }
                }));
    }

    /**
     * Returns a worker that gets tokens from another and signs in with them, so that they are nobody's result. Its
     * errors quote nothing of its calls.
     */
    public <A extends @Nullable Object> Worker<A, None> signInWith(Worker<A, Tokens> getTokens) {
        requireNonNull(getTokens, "getTokens");
        return (argument, context) -> {
            Job.of(context).run.keepConfidential();
            return context.await(signIn(getTokens.run(argument, context)));
        };
    }

    /**
     * Returns a worker that signs in through the system browser (RFC 8252), with PKCE and a checked state. It listens
     * at the address of {@link Builder#redirectTo} until the browser returns or the run is cancelled, so give its
     * action a timeout.
     *
     * @param authorize the authorization URL, with parameters of your own such as {@code scope}
     * @param open opens a URL in the browser; called on a background thread
     * @throws IllegalStateException unless {@link Builder#refreshAt} and a client were set
     */
    public Worker<None, None> signInWithBrowser(Endpoint authorize, Consumer<URI> open) {
        if (tokenUrl.isEmpty() || client.id() == null) {
            throw new IllegalStateException("Signing in through a browser needs refreshAt(tokenUrl) and client(id)");
        }
        return signInWith(new BrowserFlow(
                client,
                tokenUrl.get(),
                redirect,
                issuer,
                requireNonNull(authorize, "authorize"),
                requireNonNull(open, "open")));
    }

    /** Returns a selector of the status. */
    public Selector<Status> status() {
        return status;
    }

    /** Returns a selector of whether there is a token, which stays true during a refresh. */
    public Selector<Boolean> isSignedIn() {
        return isSignedIn;
    }

    @Override
    public void install(Setup setup) {
        ScopeTokens scopeTokens = new ScopeTokens(this, setup.store());
        UserTokens userTokens = new UserTokens(this, setup.store(), scopeTokens::clear);
        setup.add(status, users.providedBy(userTokens), scopes.providedBy(scopeTokens));
        userTokens.install(setup);
    }

    @Override
    public CompletionStage<?> ready(Request request, Chain chain) {
        return attacher.ready(request, chain);
    }

    @Override
    public Response intercept(Request request, Chain chain) throws Exception {
        return attacher.intercept(request, chain);
    }

    /** Fills in what the server did not say. The lifetime counts from receipt, whatever the clocks say. */
    Tokens received(Tokens tokens, Instant now) {
        Instant receipt = tokens.receivedAt().orElse(now);
        Duration life = lifeOf(tokens, receipt);
        // A lifetime must be positive, so one that is over is a second that has passed.
        return life.isNegative()
                ? tokens.expiresIn(Duration.ofSeconds(1)).receivedAt(receipt.minusSeconds(1))
                : tokens.expiresIn(life).receivedAt(receipt);
    }

    /** A token that looks expired as it is issued shows only that a clock is wrong. Another would look the same. */
    Tokens issued(Tokens tokens, Instant now) {
        Instant receipt = tokens.receivedAt().orElse(now);
        return tokens.expiresIn(lifeOf(tokens, receipt)).receivedAt(receipt);
    }

    private Duration lifeOf(Tokens tokens, Instant receipt) {
        return lifetime.apply(tokens)
                .or(tokens::expiresIn)
                .or(() -> tokens.leftAt(receipt))
                .or(() -> Jwt.lifetime(tokens.accessToken(), receipt))
                .orElse(Duration.ZERO);
    }

    /** Collects the settings. Use it on one thread. Functions given here run on background threads unless noted. */
    public static final class Builder {
        private final List<HttpUrl> origins = new ArrayList<>();
        private OAuthClient client = new OAuthClient(null, null, false);
        private boolean secretInBody;
        private Set<Integer> refreshOn = Set.of(401);
        private Callback.Address redirect = Callback.Address.of("http://127.0.0.1/callback");
        private @Nullable String issuer;
        private @Nullable String revocationUrl;
        private BiConsumer<Request.Builder, String> attach = Attacher.inHeader("Authorization", "Bearer");
        private @Nullable String tokenUrl;
        private @Nullable Function<Tokens, Endpoint> refreshRequest;
        private Decoder<Tokens> refreshReply = TokenReplies.OAUTH;
        private Duration refreshAhead = Duration.ofMinutes(5);
        private Function<Tokens, Optional<Duration>> lifetime = tokens -> Optional.empty();
        private @Nullable TokenStore tokenStore;
        private @Nullable Action onRefused;
        private @Nullable AppTokens appTokens;

        private Builder() {}

        /** Refreshes as RFC 6749 says, at a token URL that is absolute or relative to the base URL. */
        public Builder refreshAt(String url) {
            tokenUrl = requireNonNull(url, "url");
            return this;
        }

        /** Identifies the application to the token URL as a public client. */
        public Builder client(String id) {
            client = new OAuthClient(requireNonNull(id, "id"), null, false);
            return this;
        }

        /** Identifies the application to the token URL as a confidential client, in HTTP Basic. */
        public Builder client(String id, String secret) {
            client = new OAuthClient(requireNonNull(id, "id"), requireNonNull(secret, "secret"), false);
            return this;
        }

        /** Sends the client's id and secret in the form, for a server that does not take HTTP Basic. */
        public Builder secretInBody() {
            secretInBody = true;
            return this;
        }

        /**
         * Sets where the browser returns to: {@code http://}, then {@code 127.0.0.1}, {@code [::1]} or
         * {@code localhost}, a port, and a path. Without a port, a free one is taken. The default is
         * {@code http://127.0.0.1/callback}.
         *
         * @throws IllegalArgumentException if it is any other address
         */
        public Builder redirectTo(String uri) {
            redirect = Callback.Address.of(uri);
            return this;
        }

        /** Accepts the browser's return only if its {@code iss} is exactly this (RFC 9207). */
        public Builder issuer(String identifier) {
            issuer = requireNonNull(identifier, "identifier");
            return this;
        }

        /**
         * Revokes the tokens at this URL when the user signs out or another signs in (RFC 7009). That happens in the
         * background; a failure is logged, and the sign-out holds all the same.
         */
        public Builder revokeAt(String url) {
            revocationUrl = requireNonNull(url, "url");
            return this;
        }

        /**
         * Sets the statuses that cause a refresh and one replay. The default is 401. The server must not have acted on
         * a call that it answers so.
         *
         * @throws IllegalArgumentException if one is not from 400 to 499
         */
        public Builder refreshOn(int... statuses) {
            if (IntStream.of(statuses).anyMatch(status -> status < 400 || status > 499)) {
                throw new IllegalArgumentException(
                        "The statuses must be from 400 to 499: " + Arrays.toString(statuses));
            }
            refreshOn = IntStream.of(statuses).boxed().collect(Collectors.toUnmodifiableSet());
            return this;
        }

        /**
         * Refreshes with a request and a reading of your own; {@link Tokens#decoder} reads the standard reply. A 400 or
         * 401 is a definite refusal. If the reply has no refresh token, the old one is kept.
         */
        public Builder refreshWith(Function<Tokens, Endpoint> request, Decoder<Tokens> reply) {
            refreshRequest = requireNonNull(request, "request");
            refreshReply = TokenReplies.quiet(requireNonNull(reply, "reply"));
            return this;
        }

        /** Sets how long before expiry a call refreshes first: 300 s by default, and at most half the token's life. */
        public Builder refreshAhead(Duration time) {
            Checks.notNegative(time, "The time");
            refreshAhead = time;
            return this;
        }

        /** Works out a token's lifetime, on any thread. Where it gives none, {@code expires_in} or the JWT decides. */
        public Builder lifetime(Function<Tokens, Optional<Duration>> function) {
            lifetime = requireNonNull(function, "function");
            return this;
        }

        /** Sends the token in another header or scheme; the scheme may be "". The default is Authorization, Bearer. */
        public Builder header(String name, String scheme) {
            return attach(Attacher.inHeader(name, scheme));
        }

        /** Puts the access token on a request in a way of your own. */
        public Builder attach(BiConsumer<Request.Builder, String> function) {
            attach = requireNonNull(function, "function");
            return this;
        }

        /**
         * Lets tokens go to another origin, such as {@code https://files.example.com}, besides the base URL's, also by
         * a redirect. Its answer to a redirected durable write then counts as the back end's.
         */
        public Builder allowOrigin(String origin) {
            origins.add(HttpUrl.get(origin));
            return this;
        }

        /** Keeps the tokens in a token store, and signs in from it when the store is built. */
        public Builder tokenStore(TokenStore where) {
            tokenStore = requireNonNull(where, "where");
            return this;
        }

        /** Sets an action to dispatch after a refused refresh has signed the user out. */
        public Builder onRefused(Action action) {
            onRefused = requireNonNull(action, "action");
            return this;
        }

        /** Sets where the tokens for {@link Endpoint#scope(String)} come from. */
        public Builder appTokens(AppTokens source) {
            appTokens = requireNonNull(source, "source");
            return this;
        }

        /** Returns the adapter. */
        public Auth build() {
            return new Auth(this);
        }
    }
}
