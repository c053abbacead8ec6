package sluice.http.internal.reply;

import com.google.gson.reflect.TypeToken;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import okhttp3.HttpUrl;
import sluice.http.StatusException;
import sluice.json.Json;
import sluice.json.JsonException;

/** Reads the problem details of RFC 9457. */
public final class Problems {
    private static final Set<String> STANDARD = Set.of("type", "title", "status", "detail", "instance");

    private Problems() {}

    public static Optional<StatusException.Problem> read(String body, String contentType, int status, HttpUrl url) {
        Map<String, Object> members;
        try {
            members = Json.standard().read(body, new TypeToken<Map<String, Object>>() {});
        } catch (JsonException other) {
            return Optional.empty();
        }
        Optional<String> title = text(members, "title");
        Optional<String> detail = text(members, "detail");
        if (title.isEmpty()
                && detail.isEmpty()
                && !contentType.toLowerCase(Locale.ROOT).startsWith("application/problem+json")) {
            return Optional.empty();
        }
        Map<String, Object> extensions = new LinkedHashMap<>(members);
        extensions.keySet().removeAll(STANDARD);
        extensions.values().removeIf(Objects::isNull);
        return Optional.of(new StatusException.Problem(
                text(members, "type").flatMap(type -> resolved(type, url)).orElse(URI.create("about:blank")),
                title,
                members.get("status") instanceof Long named && named >= 100 && named <= 599 ? named.intValue() : status,
                detail,
                text(members, "instance").flatMap(instance -> resolved(instance, url)),
                Collections.unmodifiableMap(extensions)));
    }

    private static Optional<String> text(Map<String, Object> members, String name) {
        return members.get(name) instanceof String text ? Optional.of(text) : Optional.empty();
    }

    private static Optional<URI> resolved(String reference, HttpUrl url) {
        try {
            return Optional.of(url.newBuilder()
                    .username("")
                    .password("")
                    .query(null)
                    .build()
                    .uri()
                    .resolve(new URI(reference)));
        } catch (URISyntaxException invalid) {
            return Optional.empty();
        }
    }
}
