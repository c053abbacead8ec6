package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.reflect.Array;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import okhttp3.HttpUrl;
import okhttp3.Request;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.StableOrder;

/** Builds URLs in which values stay values. */
final class Urls {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{[^{}/]*}");
    private static final Pattern ONLY_DOTS = Pattern.compile("(\\.|%2[eE]){0,2}");

    private Urls() {}

    static String expand(String template, Object[] values) {
        StringBuilder url = new StringBuilder();
        List<Integer> positions = new ArrayList<>(values.length);
        Matcher placeholder = PLACEHOLDER.matcher(template);
        int copied = 0;
        while (placeholder.find()) {
            List<String> texts = positions.size() == values.length ? List.of() : texts(values[positions.size()]);
            if (texts.size() != 1) {
                throw new IllegalArgumentException("There is " + (texts.isEmpty() ? "no value" : "more than one value")
                        + " for " + placeholder.group() + " in " + template);
            }
            url.append(template, copied, placeholder.start());
            String value = escape(texts.get(0));
            positions.add(url.length());
            url.append(value);
            copied = placeholder.end();
        }
        if (positions.size() < values.length) {
            throw new IllegalArgumentException(
                    template + " has " + positions.size() + " placeholders, but got " + values.length + " values");
        }
        String result = url.append(template, copied, template.length()).toString();
        positions.forEach(position -> requireOrdinarySegment(template, result, position));
        return result;
    }

    /** Clients and servers resolve dot segments even when they are escaped, so no spelling of them is safe. */
    private static void requireOrdinarySegment(String template, String url, int position) {
        int pathEnd = 0;
        while (pathEnd < url.length() && url.charAt(pathEnd) != '?' && url.charAt(pathEnd) != '#') {
            pathEnd++;
        }
        if (position > pathEnd) {
            return;
        }
        int slash = url.indexOf('/', position);
        String segment =
                url.substring(url.lastIndexOf('/', position - 1) + 1, slash < 0 ? pathEnd : Math.min(slash, pathEnd));
        if (ONLY_DOTS.matcher(segment).matches()) {
            throw new IllegalArgumentException(
                    "\"" + segment + "\" cannot be a path value in " + template + ": it would change the route");
        }
    }

    static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    static List<String> texts(@Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            return texts(optional.orElse(null));
        }
        if (value instanceof Collection<?> many) {
            return StableOrder.of(many).stream()
                    .flatMap(one -> texts(one).stream())
                    .toList();
        }
        if (value != null && value.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(value))
                    .boxed()
                    .flatMap(i -> texts(Array.get(value, i)).stream())
                    .toList();
        }
        return value == null ? List.of() : List.of(value.toString());
    }

    static HttpUrl resolve(HttpUrl base, Endpoint endpoint) {
        HttpUrl url = base.resolve(endpoint.url);
        if (url == null) {
            throw new IllegalArgumentException(endpoint + " is not an http or https URL");
        }
        if (endpoint.query.isEmpty()) {
            return url;
        }
        HttpUrl.Builder builder = url.newBuilder();
        endpoint.query.forEach(parameter -> builder.addQueryParameter(parameter.getKey(), parameter.getValue()));
        return builder.build();
    }

    /** Leaves out the query and any password, which may be secret. */
    static String describe(Request request) {
        return request.method() + " "
                + request.url()
                        .newBuilder()
                        .username("")
                        .password("")
                        .query(null)
                        .fragment(null)
                        .build();
    }
}
