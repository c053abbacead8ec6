package sluice.http.internal.secrets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes secrets out of a text, however they are escaped, and also where only a part of one is shown. */
public final class Masking {
    static final String MASK = "***";

    private static final int SHORTEST_PART = 8;
    private static final int SHORTEST_VALUE = 6;
    private static final int MOST_LAYERS = 4;
    private static final Pattern ESCAPE = Pattern.compile(
            "\\\\u(\\p{XDigit}{4})|\\\\(.)|((?:%\\p{XDigit}{2})++)|&#[xX](\\p{XDigit}{1,5});|&#(\\d{1,6});|&(amp|lt|gt|quot|apos);");
    private static final Map<String, String> ENTITIES =
            Map.of("amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'");

    /** A name and its value, in JSON, a form, a header or XML. */
    private static final Pattern NAMED = Pattern.compile(
            "(?<![\\w.-])([\\w.-]{1,64}+)(?:"
                    + "[\"']?\\s*+[:=]\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)|'([^']*+))"
                    + "|\"\\s*+:\\s*+(\\d++)|=([^\\s&,;\"'<>?]++)|>([^<]++)(?=</)|:\\s(?:Bearer\\s|Basic\\s)?([\\w.~+/=-]{16,}+))");

    private static final Pattern JWT = Pattern.compile("eyJ[\\w-]{8,}+(?:\\.[\\w-]*+){0,4}");

    private final Set<String> parts = new HashSet<>();
    private final Set<String> wholes = new HashSet<>();

    /** Adds a password or token. */
    public void credential(String value) {
        String plain = comparable(unescaped(value));
        for (int at = 0; at + SHORTEST_PART <= plain.length(); at++) {
            parts.add(plain.substring(at, at + SHORTEST_PART));
        }
        if (plain.strip().length() > 2 && plain.length() < SHORTEST_PART) {
            wholes.add(plain);
        }
    }

    /** Adds a value that may or may not be secret. */
    void doubtful(String value) {
        if (value.length() >= SHORTEST_VALUE) {
            wholes.add(comparable(unescaped(value)));
        }
    }

    /** Hands out each name in a body with its value. */
    static void forEachNamed(String body, BiConsumer<String, String> found) {
        for (Matcher named = NAMED.matcher(body); named.find(); ) {
            found.accept(named.group(1), named.group(valueGroup(named)));
        }
    }

    public String applyTo(String text) {
        String unnamed = withoutNamed(text);
        String plain = unescaped(unnamed);
        String masked = withoutKnown(JWT.matcher(withoutNamed(plain)).replaceAll(MASK));
        return masked.equals(plain) ? unnamed : masked;
    }

    private static int valueGroup(Matcher named) {
        int group = 2;
        while (named.group(group) == null) {
            group++;
        }
        return group;
    }

    private static String withoutNamed(String text) {
        BitSet secret = new BitSet();
        Matcher named = NAMED.matcher(text);
        // From the end of each name, since a value that is harmless may hold one that is not.
        for (int from = 0; named.find(from); from = named.end(1)) {
            if (SecretNames.isSecret(named.group(1))) {
                secret.set(named.start(valueGroup(named)), named.end(valueGroup(named)));
            }
        }
        return covered(text, secret);
    }

    private String withoutKnown(String text) {
        String plain = comparable(text);
        BitSet secret = new BitSet();
        for (int at = 0; at + SHORTEST_PART <= plain.length(); at++) {
            if (parts.contains(plain.substring(at, at + SHORTEST_PART))) {
                secret.set(at, at + SHORTEST_PART);
            }
        }
        for (String whole : wholes) {
            for (int at = plain.indexOf(whole); at >= 0 && at < plain.length(); at = plain.indexOf(whole, at + 1)) {
                secret.set(at, at + whole.length());
            }
        }
        return covered(text, secret);
    }

    private static String covered(String text, BitSet secret) {
        StringBuilder shown = new StringBuilder();
        int copied = 0;
        for (int at = secret.nextSetBit(0); at >= 0; at = secret.nextSetBit(copied)) {
            shown.append(text, copied, at).append(MASK);
            copied = secret.nextClearBit(at);
        }
        return shown.append(text, copied, text.length()).toString();
    }

    /** A form writes a space as a plus. */
    private static String comparable(String text) {
        return text.replace('+', ' ');
    }

    private static String unescaped(String text) {
        String plain = text;
        for (int layer = 0; layer < MOST_LAYERS; layer++) {
            plain = ESCAPE.matcher(plain).replaceAll(escape -> Matcher.quoteReplacement(meaning(escape)));
        }
        return plain;
    }

    private static String meaning(java.util.regex.MatchResult escape) {
        if (escape.group(2) != null) {
            return escape.group(2);
        }
        if (escape.group(3) != null) {
            return URLDecoder.decode(escape.group(3), UTF_8);
        }
        if (escape.group(6) != null) {
            return ENTITIES.getOrDefault(escape.group(6), "");
        }
        return Character.toString(
                escape.group(5) != null
                        ? Integer.parseInt(escape.group(5))
                        : Integer.parseInt(requireNonNullElse(escape.group(1), escape.group(4)), 16));
    }
}
