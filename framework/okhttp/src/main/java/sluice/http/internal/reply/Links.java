package sluice.http.internal.reply;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import sluice.http.HttpResponse;
import sluice.http.internal.Origins;

/** Reads the Link header of RFC 8288. */
public final class Links {
    private static final Pattern LINK = Pattern.compile("<([^>]*+)>((?:[^\"<]++|\"(?:[^\"\\\\]++|\\\\.)*+\")*+)");
    private static final Pattern PARAMETER =
            Pattern.compile(";\\s*([\\w*-]+)\\s*=\\s*(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^\\s;,]+))");

    private Links() {}

    public static @Nullable String next(HttpResponse response, HttpUrl requested) {
        return targetOfNext(response)
                .map(link -> sameOrigin(link, response, requested))
                .orElse(null);
    }

    public static boolean hasNext(HttpResponse response) {
        return targetOfNext(response).isPresent();
    }

    private static Optional<String> targetOfNext(HttpResponse response) {
        return response.headers().values("Link").stream()
                .flatMap(header -> LINK.matcher(header).results())
                .filter(link -> isNext(link.group(2)))
                .map(link -> link.group(1))
                .findFirst();
    }

    /** Returns where the link to a next page leads. The endpoint's own headers go there too. */
    public static String sameOrigin(String link, HttpResponse response, HttpUrl requested) {
        HttpUrl url = response.url().resolve(link);
        if (url == null || !Origins.same(url, requested)) {
            throw new IllegalArgumentException("The link to the next page leads to another origin");
        }
        return url.toString();
    }

    private static boolean isNext(String parameters) {
        Matcher parameter = PARAMETER.matcher(parameters);
        Map<String, String> values = new HashMap<>();
        while (parameter.find()) {
            values.putIfAbsent(
                    parameter.group(1).toLowerCase(Locale.ROOT),
                    requireNonNullElse(parameter.group(2), parameter.group(3)));
        }
        // With an anchor, the link is about some other resource.
        return !values.containsKey("anchor")
                && (" " + values.get("rel") + " ").toLowerCase(Locale.ROOT).contains(" next ");
    }
}
