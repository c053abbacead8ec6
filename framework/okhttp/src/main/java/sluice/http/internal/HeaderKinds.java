package sluice.http.internal;

import java.util.Locale;
import java.util.Set;
import okhttp3.HttpUrl;
import okhttp3.Request;

/** What becomes of each header in a redirect. Any thread. */
public final class HeaderKinds {
    /** The header by which a server knows a repeat. */
    public static final String IDEMPOTENCY_KEY = "Idempotency-Key";

    private static final Set<String> HARMLESS = Set.of(
            "accept",
            "accept-encoding",
            "accept-language",
            "cache-control",
            "last-event-id",
            "pragma",
            "prefer",
            "user-agent");

    private static final Set<String> GUARDS = Set.of(
            "idempotency-key",
            "range",
            "if-match",
            "if-none-match",
            "if-modified-since",
            "if-unmodified-since",
            "if-range",
            "digest",
            "repr-digest",
            "transfer-encoding",
            "expect");

    private HeaderKinds() {}

    /** Returns whether a header says nothing of who calls, and so may go to any origin. */
    public static boolean isHarmless(String name) {
        return HARMLESS.contains(name.toLowerCase(Locale.ROOT)) || describesAction(name);
    }

    private static boolean describesAction(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return GUARDS.contains(lower) || lower.startsWith("content-");
    }

    /** Returns the GET for the result of a write, without the body and the headers that describe or guard it. */
    public static Request resultOf(Request write, HttpUrl url) {
        Request.Builder get = write.newBuilder().url(url).get();
        write.headers().names().stream().filter(HeaderKinds::describesAction).forEach(get::removeHeader);
        return get.build();
    }
}
