package sluice.http.internal.request;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.http.internal.HeaderKinds;
import sluice.http.internal.Origins;
import sluice.http.internal.secrets.Credentials;

/** Works out the requests that follow one that is redirected. OkHttp's own would turn writes into GETs. One thread. */
public final class Redirects {
    private static final int MOST = 20;

    private final Request first;
    private final Predicate<HttpUrl> isAllowed;
    private final Set<String> onlyForFirst;
    private final boolean mayChangeScheme;
    private boolean passedStranger;
    private int followed;

    /**
     * @param first the request as the application's interceptors have left it
     * @param isAllowed the further origins that its credentials may go to
     * @param onlyForFirst the headers that do not go even there
     */
    public Redirects(Request first, Predicate<HttpUrl> isAllowed, Set<String> onlyForFirst, boolean mayChangeScheme) {
        this.first = first;
        this.isAllowed = isAllowed;
        this.onlyForFirst = onlyForFirst;
        this.mayChangeScheme = mayChangeScheme;
    }

    /** Returns the request that an answer asks for, or null if the answer stands. */
    @Nullable
    public Request after(Response answer) {
        Request last = answer.request();
        String location = answer.isRedirect() ? answer.header("Location") : null;
        HttpUrl url = location == null ? null : last.url().resolve(location);
        if (url == null || (url.isHttps() != last.isHttps() && !mayChangeScheme) || ++followed > MOST) {
            return null;
        }
        Request next =
                Origins.same(url, last.url()) ? last.newBuilder().url(url).build() : elsewhere(last, url);
        boolean isDone =
                answer.code() == 303 || (answer.code() == 302 && last.method().equals("POST"));
        if (!Methods.reads(first.method()) && (isDone || Methods.reads(last.method()))) {
            return HeaderKinds.resultOf(next, url);
        }
        RequestBody body = first.body();
        return body != null && body.isOneShot()
                ? null
                : next.newBuilder().method(first.method(), body).build();
    }

    private Request elsewhere(Request last, HttpUrl url) {
        boolean isBack = Origins.same(url, first.url());
        boolean isTrusted = isBack || isAllowed.test(url);
        passedStranger |= !isTrusted;
        Headers.Builder headers = first.headers().newBuilder();
        for (String name : first.headers().names()) {
            if (!HeaderKinds.isHarmless(name)
                    && !isBack
                    && (!isTrusted || passedStranger || onlyForFirst.contains(name))) {
                headers.removeAll(name);
            }
        }
        // A stranger has chosen this URL, and must not have it called in the user's name.
        List<String> signing =
                first.headers().names().stream().filter(this::holdsToken).toList();
        if (passedStranger) {
            signing.forEach(headers::removeAll);
        }
        boolean withheld = passedStranger && (!isBack || !signing.isEmpty());
        return last.newBuilder()
                .url(url)
                .headers(headers.build())
                .tag(Origins.Withheld.class, withheld ? new Origins.Withheld() : null)
                .build();
    }

    private boolean holdsToken(String header) {
        Credentials tokens = first.tag(Credentials.class);
        return header.equalsIgnoreCase("Authorization")
                || (tokens != null
                        && tokens.values().stream().anyMatch(String.valueOf(first.header(header))::endsWith));
    }
}
