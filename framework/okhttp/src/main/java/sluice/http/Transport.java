package sluice.http;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import okhttp3.Cache;
import okhttp3.ConnectionPool;
import okhttp3.CookieJar;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import sluice.async.AsyncContext;
import sluice.async.Network;
import sluice.async.internal.run.Job;
import sluice.async.internal.session.Ownership;
import sluice.async.internal.status.Audience;
import sluice.http.internal.Origins;
import sluice.http.internal.Wire;
import sluice.http.internal.kept.CacheByUser;
import sluice.http.internal.kept.CookieJars;
import sluice.http.internal.kept.LastResponses;
import sluice.json.Json;
import sluice.json.internal.choice.StoreJson;
import sluice.store.Service;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** What one store's calls share: clients, cookies, and whether the back end answers. Any thread. */
final class Transport {
    static final Service<Transport> SERVICE = Service.of("Http");

    final Http http;
    final Json json;
    final boolean followsRedirects;
    final boolean followsToOtherScheme;
    final CookieJar jar;
    private final Store store;
    private final Map<Endpoint.Cookies, OkHttpClient> clients = new EnumMap<>(Endpoint.Cookies.class);
    private boolean reachable = true;

    private Transport(Http http, Store store, OkHttpClient client, CookieJar jar) {
        this.http = http;
        this.json = StoreJson.of(store).orOwn(http.json);
        this.store = store;
        this.jar = jar;
        this.followsRedirects = client.followRedirects();
        this.followsToOtherScheme = client.followSslRedirects();
        OkHttpClient.Builder builder = client.newBuilder();
        Cache cache = client.cache();
        if (cache != null) {
            CacheByUser.install(builder, cache, http.baseUrl, store);
        }
        OkHttpClient guarded = Sending.install(builder);
        clients.put(
                Endpoint.Cookies.OMIT,
                guarded.newBuilder().cookieJar(CookieJar.NO_COOKIES).build());
        clients.put(
                Endpoint.Cookies.SAME_ORIGIN,
                guarded.newBuilder()
                        .cookieJar(CookieJars.onlyFor(http.baseUrl, jar))
                        .build());
        clients.put(
                Endpoint.Cookies.INCLUDE, guarded.newBuilder().cookieJar(jar).build());
    }

    static void install(Http http, Setup setup) {
        Store store = setup.store();
        Lifecycle lifecycle = Ownership.lifecycleOf(store);
        lifecycle.join(Phase.CLEAR, () -> store.dispatch(LastResponses.clear()), Change.SIGN_OUT);
        Audience.of(store).onIdle(action -> LastResponses.forget(store, action));
        OkHttpClient client = http.client;
        if (client == null) {
            // As many idle connections as workers, or a burst of calls would keep reconnecting.
            ConnectionPool pool = new ConnectionPool(32, 5, TimeUnit.MINUTES);
            lifecycle.join(Phase.RELEASE, pool::evictAll, Change.CLOSE);
            client = new OkHttpClient.Builder().connectionPool(pool).build();
        }
        CookieJar jar = client.cookieJar();
        if (jar == CookieJar.NO_COOKIES) {
            CookieJars.InMemory memory = new CookieJars.InMemory(store::now);
            lifecycle.join(Phase.CLEAR, memory::clear, Change.SIGN_OUT);
            jar = memory;
        }
        Transport transport = new Transport(http, store, client, jar);
        setup.add(
                SERVICE.providedBy(transport),
                Wire.SERVICE.providedBy(
                        new Wire(transport.json, StoreJson.leavingNothingOut(transport.json), Endpoint::movedTo)));
    }

    static Transport of(AsyncContext context) {
        return of(Job.of(context).run.store());
    }

    static Transport of(Store store) {
        try {
            return store.service(SERVICE);
        } catch (IllegalStateException missing) {
            throw new NoHttpException(missing);
        }
    }

    OkHttpClient clientFor(Endpoint endpoint) {
        OkHttpClient client = requireNonNull(clients.get(endpoint.cookies));

        return endpoint.timeout == null
                ? client
                : client.newBuilder()
                        .callTimeout(endpoint.timeout)
                        .readTimeout(Duration.ZERO)
                        .writeTimeout(Duration.ZERO)
                        .build();
    }

    void found(HttpUrl url, boolean answers) {
        if (Origins.same(url, http.baseUrl) && changes(answers)) {
            store.execute(() -> store.dispatch(Network.report(isReachable())));
        }
    }

    private synchronized boolean changes(boolean answers) {
        boolean before = reachable;
        reachable = answers;
        return before != answers || store.get(Network.online()) != answers;
    }

    private synchronized boolean isReachable() {
        return reachable;
    }
}
