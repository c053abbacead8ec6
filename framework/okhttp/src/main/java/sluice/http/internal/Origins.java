package sluice.http.internal;

import java.util.List;
import okhttp3.HttpUrl;
import okhttp3.Response;

/** The one test of where headers, cookies and tokens may go. Any thread. */
public final class Origins {
    private Origins() {}

    /** Returns whether two URLs have one scheme, host and port. */
    public static boolean same(HttpUrl a, HttpUrl b) {
        return a.port() == b.port() && a.host().equals(b.host()) && a.scheme().equals(b.scheme());
    }

    /** A tag on a request: the further origins that count as the back end. */
    public record Allowed(List<HttpUrl> origins) {
        /** Returns whether a URL is on one of them. */
        public boolean includes(HttpUrl url) {
            return origins.stream().anyMatch(origin -> same(url, origin));
        }
    }

    /** Returns whether an answer comes from where a redirect led without the call's credentials. */
    public static boolean sawNoCredentials(Response response) {
        return response.request().tag(Withheld.class) != null;
    }

    /** A tag on such a request. */
    public record Withheld() {}
}
