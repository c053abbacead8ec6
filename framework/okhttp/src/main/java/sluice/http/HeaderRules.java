package sluice.http;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import okhttp3.Headers;
import okhttp3.Request;

/** Which headers are harmless, and how to check the others without showing them. */
final class HeaderRules {
    static final String IDEMPOTENCY_KEY = "Idempotency-Key";

    private static final Set<String> HARMLESS = Set.of(
            "accept", "accept-encoding", "accept-language", "content-type", "content-length", "range", "user-agent");

    private HeaderRules() {}

    static boolean isHarmless(String name) {
        return HARMLESS.contains(name.toLowerCase(Locale.ROOT));
    }

    static Headers set(Headers headers, String name, String value) {
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) != '\t' && (value.charAt(i) < ' ' || value.charAt(i) > '~')) {
                throw new IllegalArgumentException("Header " + name + " can hold printable ASCII only, which character "
                        + i + " of its value is not. Encode the value, or send it in the body.");
            }
        }
        return headers.newBuilder().set(name, value).build();
    }

    /** Returns the start of a body on one line, without any credential of the request that the server has echoed. */
    static String excerpt(String body, Request request) {
        String text = body.substring(0, Math.min(body.length(), 16_384));
        List<String> sent = new ArrayList<>();
        for (String name : request.headers().names()) {
            if (!isHarmless(name)) {
                request.headers(name).forEach(value -> sent.add(value.substring(value.lastIndexOf(' ') + 1)));
            }
        }
        for (int i = 0; i < request.url().querySize(); i++) {
            sent.add(requireNonNullElse(request.url().queryParameterValue(i), ""));
        }
        for (String secret : sent) {
            text = secret.length() < 6 ? text : text.replace(secret, "***");
        }
        text = text.replaceAll("\\s+", " ").strip();
        return text.length() > 200 ? text.substring(0, 200) + "..." : text;
    }
}
