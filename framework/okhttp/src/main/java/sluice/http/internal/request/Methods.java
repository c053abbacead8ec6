package sluice.http.internal.request;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.Text;

/** What is known of each HTTP method. */
public final class Methods {
    private static final Set<String> IDEMPOTENT =
            Set.of("GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE", "QUERY", "PROPFIND", "REPORT", "SEARCH");
    private static final Set<String> USUALLY_WITHOUT_BODY = Set.of("GET", "HEAD", "OPTIONS", "TRACE", "DELETE");
    private static final Pattern TOKEN = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");

    private Methods() {}

    public static String checked(String method) {
        if (!TOKEN.matcher(method).matches()) {
            throw new IllegalArgumentException("\"" + Text.cut(method, 40) + "\" is not the name of an HTTP method");
        }
        String upper = method.toUpperCase(Locale.ROOT);
        if (!upper.equals(method) && (IDEMPOTENT.contains(upper) || upper.equals("POST") || upper.equals("PATCH"))) {
            throw new IllegalArgumentException("HTTP methods are case-sensitive. Use " + upper);
        }
        return method;
    }

    public static boolean reads(String method) {
        return method.equals("GET") || method.equals("HEAD");
    }

    public static boolean isIdempotent(String method) {
        return IDEMPOTENT.contains(method);
    }

    /** Some methods must have a body, and only a request with one can be kept from being sent twice. */
    public static @Nullable RequestBody emptyBody(String method) {
        return USUALLY_WITHOUT_BODY.contains(method) ? null : RequestBody.EMPTY;
    }
}
