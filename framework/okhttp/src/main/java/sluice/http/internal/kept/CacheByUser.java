package sluice.http.internal.kept;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import okhttp3.Cache;
import okhttp3.HttpUrl;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okio.ByteString;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.session.Ownership;
import sluice.http.internal.Origins;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.threads.Chores;

/**
 * Keeps the cache of the application's client from answering one user with another's reply. Each stored reply says
 * whose it is, so this holds after a crash too, when no sign-out has emptied the cache.
 */
public final class CacheByUser {
    private static final String OWNER = "Sluice-Cached-For";

    private record Caller(@Nullable String mark) {}

    private CacheByUser() {}

    public static void install(OkHttpClient.Builder client, Cache cache, HttpUrl base, Store store) {
        client.addInterceptor(chain -> ownReply(chain, new Caller(markOf(store.get(Ownership.STAMP)))));
        Set<HttpUrl> origins = ConcurrentHashMap.newKeySet();
        origins.add(base);
        client.addNetworkInterceptor(chain -> {
            origins.add(requireNonNull(chain.request().url().resolve("/")));
            return marked(chain);
        });
        Lifecycle lifecycle = Ownership.lifecycleOf(store);
        Chores chores = lifecycle.newChores();
        lifecycle.join(
                Lifecycle.Phase.CLEAR,
                () -> chores.write(() -> evict(cache, origins), failure -> {
                    if (failure != null) {
                        store.report(failure);
                    }
                }),
                Lifecycle.Change.SIGN_OUT);
    }

    /** Where nobody ever signs in there is no mark, and the cache is shared with the application's own calls. */
    private static @Nullable String markOf(Ownership.Stamp stamp) {
        return stamp.owner()
                .map(user -> ByteString.encodeUtf8(user).sha256().hex())
                .orElse(stamp.isSignedOut() ? "nobody" : null);
    }

    private static Response ownReply(Interceptor.Chain chain, Caller caller) throws IOException {
        Request request = chain.request().newBuilder().tag(Caller.class, caller).build();
        Response response = chain.proceed(request);
        if (isAnothers(response, caller)) {
            response.close();
            // A write that was redirected to its result is not repeated.
            Request again = request.method().equals("GET") ? request : response.request();
            response = chain.proceed(
                    again.newBuilder().addHeader("Cache-Control", "no-cache").build());
        }
        return response.newBuilder().removeHeader(OWNER).build();
    }

    private static boolean isAnothers(Response response, Caller caller) {
        for (Response hop = response; hop != null; hop = hop.priorResponse()) {
            Response cached = hop.cacheResponse();
            if (cached != null
                    && !cached.cacheControl().isPublic()
                    && !Objects.equals(cached.header(OWNER), caller.mark)) {
                return true;
            }
        }
        return false;
    }

    private static Response marked(Interceptor.Chain chain) throws IOException {
        Response response = chain.proceed(chain.request());
        Caller caller = chain.request().tag(Caller.class);
        // The headers of a 304 would be merged into a body that may be someone else's.
        return caller == null || caller.mark == null || response.code() == 304
                ? response
                : response.newBuilder().header(OWNER, caller.mark).build();
    }

    private static void evict(Cache cache, Set<HttpUrl> origins) throws IOException {
        if (cache.isClosed()) {
            return;
        }
        for (Iterator<String> urls = cache.urls(); urls.hasNext(); ) {
            HttpUrl url = HttpUrl.get(urls.next());
            if (origins.stream().anyMatch(origin -> Origins.same(url, origin))) {
                urls.remove();
            }
        }
    }
}
