package sluice.http.internal.kept;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import okhttp3.Cookie;
import okhttp3.CookieJar;
import okhttp3.HttpUrl;
import sluice.http.internal.Origins;

public final class CookieJars {
    private CookieJars() {}

    public static CookieJar onlyFor(HttpUrl origin, CookieJar jar) {
        return new CookieJar() {
            @Override
            public List<Cookie> loadForRequest(HttpUrl url) {
                return Origins.same(url, origin) ? jar.loadForRequest(url) : List.of();
            }

            @Override
            public void saveFromResponse(HttpUrl url, List<Cookie> cookies) {
                if (Origins.same(url, origin)) {
                    jar.saveFromResponse(url, cookies);
                }
            }
        };
    }

    public static final class InMemory implements CookieJar {
        private static final int MOST = 1000;

        private record Held(Cookie cookie, Instant receivedAt, long lifeMillis) {}

        private final Map<List<String>, Held> cookies = new LinkedHashMap<>();
        private final Supplier<Instant> clock;
        /** A call loads and saves on one thread. What arrives for a call from before the last clearing is dropped. */
        @SuppressWarnings("ThreadLocalUsage")
        private final ThreadLocal<Integer> clearingsAtLoad = new ThreadLocal<>();

        private int clearings;

        public InMemory(Supplier<Instant> clock) {
            this.clock = clock;
        }

        @Override
        public synchronized List<Cookie> loadForRequest(HttpUrl url) {
            clearingsAtLoad.set(clearings);
            if (cookies.isEmpty()) {
                return List.of();
            }
            Instant now = clock.get();
            cookies.values()
                    .removeIf(held -> Duration.between(held.receivedAt, now).toMillis() >= held.lifeMillis);
            return cookies.values().stream()
                    .map(Held::cookie)
                    .filter(cookie -> cookie.matches(url))
                    .sorted(Comparator.comparingInt(
                            cookie -> -cookie.path().length())) // Servers take the first of a name.
                    .toList();
        }

        @Override
        public synchronized void saveFromResponse(HttpUrl url, List<Cookie> received) {
            if (!Objects.equals(clearingsAtLoad.get(), clearings)) {
                return;
            }
            for (Cookie cookie : received) {
                // OkHttp dates a cookie by the system clock, which need not be the store's.
                long life = Math.max(cookie.expiresAt(), 0) - System.currentTimeMillis();
                cookies.put(
                        List.of(cookie.name(), cookie.domain(), cookie.path()), new Held(cookie, clock.get(), life));
                if (cookies.size() > MOST) {
                    cookies.remove(cookies.keySet().iterator().next());
                }
            }
        }

        public synchronized void clear() {
            cookies.clear();
            clearings++;
        }
    }
}
