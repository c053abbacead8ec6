package sluice.http.internal;

import okhttp3.HttpUrl;

/** The one test of where headers, cookies and tokens may go. Any thread. */
public final class Origins {
    private Origins() {}

    /** Returns whether two URLs have one scheme, host and port. */
    public static boolean same(HttpUrl a, HttpUrl b) {
        return a.port() == b.port() && a.host().equals(b.host()) && a.scheme().equals(b.scheme());
    }
}
