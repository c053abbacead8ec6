package sluice.auth;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.http.HttpAdapter;
import sluice.http.internal.Origins;
import sluice.http.internal.secrets.Credentials;
import sluice.store.Service;

/** Puts the tokens that a call needs on it, and replays it once after a status such as 401. On the worker's thread. */
record Attacher(
        BiConsumer<Request.Builder, String> attach,
        Origins.Allowed origins,
        Set<Integer> refreshOn,
        Service<UserTokens> users,
        Service<ScopeTokens> scopes) {
    static BiConsumer<Request.Builder, String> inHeader(String name, String scheme) {
        Headers.of(name, scheme); // Fails now rather than on the first call.
        return (request, token) -> request.header(name, scheme.isEmpty() ? token : scheme + " " + token);
    }

    CompletionStage<?> ready(Request request, HttpAdapter.Chain chain) {
        AsyncContext context = chain.context();
        return CompletableFuture.allOf(
                needsUser(request, chain) ? context.service(users).ready(context) : UserTokens.DONE,
                scopeOf(request, chain)
                        .<CompletableFuture<?>>map(
                                scope -> context.service(scopes).ready(scope))
                        .orElse(UserTokens.DONE));
    }

    Response intercept(Request given, HttpAdapter.Chain chain) throws Exception {
        Request request = given.newBuilder().tag(Origins.Allowed.class, origins).build();
        AsyncContext context = chain.context();
        UserTokens user = needsUser(request, chain) ? context.service(users) : null;
        String scope = scopeOf(request, chain).orElse(null);
        ScopeTokens apps = context.service(scopes);
        if (user == null && scope == null) {
            return chain.proceed(request);
        }
        Tokens appToken = scope == null ? null : apps.usable(context, scope, null);
        Tokens userToken = user == null ? null : user.usable(context);
        Response response = chain.proceed(with(request, userToken, appToken, apps, context));
        // A 401 from wherever a redirect led is no word on tokens that it was never shown.
        if (!refreshOn.contains(response.code()) || Origins.sawNoCredentials(response)) {
            return response;
        }
        if (scope == null && user != null && !user.canReplace(userToken)) {
            if (userToken != null) {
                user.signOutIfDead(userToken, response);
            }
            return response;
        }
        response.close();
        // After a redirect to its result the write has been done, and only that GET is replayed.
        Request replay = response.priorResponse() != null
                        && response.request().method().equals("GET")
                        && !request.method().equals("GET")
                ? resultOnly(request, response.request())
                : request;
        appToken = scope == null ? null : apps.usable(context, scope, appToken);
        userToken = user == null ? null : user.insteadOf(context, userToken);
        return chain.proceed(with(replay, userToken, appToken, apps, context));
    }

    /** With no header that the redirects have kept from that place. */
    private static Request resultOnly(Request write, Request result) {
        Request.Builder get = write.newBuilder().url(result.url()).get();
        write.headers().names().stream()
                .filter(name -> result.header(name) == null)
                .forEach(get::removeHeader);
        return get.build();
    }

    private Request with(
            Request request, @Nullable Tokens user, @Nullable Tokens app, ScopeTokens apps, AsyncContext context) {
        // After the tokens were read: if they are a later user's, this throws.
        context.bindToSession();
        Request.Builder builder = request.newBuilder()
                .tag(
                        Credentials.class,
                        new Credentials(
                                Stream.of(user, app)
                                        .filter(Objects::nonNull)
                                        .map(Tokens::accessToken)
                                        .toList(),
                                () -> (user != null && context.service(users).renewIfSpent(context, user))
                                        || (app != null && apps.dropIfSpent(app))));
        if (user != null) {
            try {
                attach.accept(builder, user.accessToken());
            } catch (RuntimeException failure) {
                throw new IllegalStateException(
                        "Attaching the token failed: " + failure.toString().replace(user.accessToken(), "***"));
            }
        }
        if (app != null) {
            apps.source().attach.accept(builder, app.accessToken());
        }
        return builder.build();
    }

    private boolean needsUser(Request request, HttpAdapter.Chain chain) {
        return !chain.endpoint().skipsAuth() && isAllowed(request.url(), chain);
    }

    private Optional<String> scopeOf(Request request, HttpAdapter.Chain chain) {
        Optional<String> scope = chain.endpoint().scope();
        if (scope.isPresent() && !isAllowed(request.url(), chain)) {
            throw new IllegalArgumentException(
                    chain.endpoint() + " names a scope, but tokens may not go to that origin. Add allowOrigin(...).");
        }
        return scope.map(name -> chain.context().service(scopes).source().askedFor(name));
    }

    private boolean isAllowed(HttpUrl url, HttpAdapter.Chain chain) {
        return Origins.same(url, chain.baseUrl()) || origins.includes(url);
    }
}
