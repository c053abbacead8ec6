package sluice.http.internal.request;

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
import org.jspecify.annotations.Nullable;
import sluice.http.internal.secrets.SecretNames;
import sluice.json.internal.StableOrder;
import sluice.json.internal.Text;
import sluice.json.internal.Times;

/** Builds URLs in which values stay values. */
public final class Urls {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{[^{}/]*}");
    /** Some servers drop the parameters of a segment before they resolve it. */
    private static final Pattern ONLY_DOTS = Pattern.compile("|(\\.|%2[eE]){1,2}(;.*)?");

    private static final Pattern ABSOLUTE = Pattern.compile("(?i)https?:|[^/?#]*://");
    private static final Pattern COLON_FIRST = Pattern.compile("[^/?#]*:");
    private static final Pattern OPEN_HOST = Pattern.compile("([^/?#]*:)?//[^/?#]*\\.[^/?#.:@]*[a-zA-Z]");

    /** A value of a template, with whether its placeholder is named like a secret. */
    public record Value(String text, boolean secret) {}

    public record Expanded(String url, List<Value> values) {}

    private Urls() {}

    public static Expanded expand(String template, Object[] values) {
        List<Value> given = new ArrayList<>(values.length);
        StringBuilder url = new StringBuilder();
        List<Integer> positions = new ArrayList<>(values.length);
        Matcher placeholder = PLACEHOLDER.matcher(template);
        int copied = 0;
        while (placeholder.find()) {
            List<String> texts = positions.size() == values.length ? List.of() : texts(values[positions.size()]);
            if (texts.size() != 1) {
                throw new IllegalArgumentException("There is " + (texts.isEmpty() ? "no value" : "more than one value")
                        + " for " + placeholder.group() + " in " + withoutSecrets(template));
            }
            url.append(template, copied, placeholder.start());
            String value = escape(texts.get(0));
            given.add(new Value(texts.get(0), SecretNames.isSecret(placeholder.group())));
            boolean endsHost =
                    placeholder.end() == template.length() || "/?#".indexOf(template.charAt(placeholder.end())) >= 0;
            if (endsHost && !value.isEmpty() && OPEN_HOST.matcher(url).matches()) {
                throw new IllegalArgumentException(placeholder.group() + " would change the host of "
                        + withoutSecrets(template) + ". Put a / before it");
            }
            positions.add(url.length());
            url.append(value);
            copied = placeholder.end();
        }
        if (positions.size() < values.length) {
            throw new IllegalArgumentException(withoutSecrets(template) + " has " + positions.size()
                    + " placeholders, but got " + values.length + " values");
        }
        String result = url.append(template, copied, template.length()).toString();
        positions.forEach(position -> requireOrdinarySegment(template, result, position));
        // Before a colon, a value would pass for the scheme.
        boolean looksAbsolute = COLON_FIRST.matcher(result).lookingAt()
                && !ABSOLUTE.matcher(template).lookingAt();
        return new Expanded(looksAbsolute ? "./" + result : result, given);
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
            throw new IllegalArgumentException("\"" + segment + "\" cannot be a path value in "
                    + withoutSecrets(template) + ": it would change the route");
        }
    }

    static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    public static List<String> texts(@Nullable Object value) {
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
        return value == null ? List.of() : List.of(whole(Times.text(value)));
    }

    /** UTF-8 would put a question mark in the place of half a character. */
    public static String whole(String text) {
        if (text.codePoints().anyMatch(point -> point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
            throw new IllegalArgumentException(
                    "A text holds half a character, as one does that was cut inside an emoji");
        }
        return text;
    }

    /** Leaves out the query and any password. */
    public static String withoutSecrets(String url) {
        return Text.cut(url.replaceFirst("[?#].*", "").replaceFirst("//[^/]*@", "//"), 200);
    }
}
