package sluice.http.internal.reply;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.json.internal.Text;

/** Reads which fields a server has found wrong, in the shapes of the common frameworks. */
public final class ServerErrors {
    private static final int MOST = 100;
    private static final int LONGEST = 500;
    private static final List<String> LISTS =
            List.of("errors", "invalid-params", "invalid_params", "violations", "fieldErrors");
    private static final List<String> NAMES = List.of("field", "pointer", "name", "propertyPath");
    private static final List<String> TEXTS = List.of("defaultMessage", "detail", "reason", "message");

    private ServerErrors() {}

    public static Map<String, String> in(String body) {
        JsonObject whole;
        try {
            whole = Json.standard().read(body, JsonObject.class);
        } catch (JsonException other) {
            return Map.of();
        }
        Map<String, String> found = new LinkedHashMap<>();
        for (String list : LISTS) {
            if (whole.get(list) instanceof JsonObject byName) {
                byName.asMap().forEach((name, texts) -> add(found, name, texts));
            } else if (whole.get(list) instanceof JsonArray errors) {
                errors.forEach(error -> add(
                        found,
                        error instanceof JsonObject fields
                                ? first(fields, NAMES).orElse("")
                                : "",
                        error));
            }
        }
        if (found.isEmpty()) {
            first(whole, List.of("detail", "message", "title"))
                    .ifPresent(text -> add(found, "", new JsonPrimitive(text)));
        }
        return Collections.unmodifiableMap(found);
    }

    private static void add(Map<String, String> found, String name, JsonElement error) {
        if (error instanceof JsonArray several) {
            several.forEach(one -> add(found, name, one));
        } else if (found.size() < MOST) {
            (error instanceof JsonObject fields ? first(fields, TEXTS) : text(error))
                    .ifPresent(text -> found.merge(
                            Text.cut(path(name), LONGEST),
                            Text.cut(text, LONGEST),
                            (one, other) -> Text.cut(one + "\n" + other, LONGEST)));
        }
    }

    /** A JSON pointer, such as {@code #/address/city}, becomes {@code address.city}. */
    private static String path(String name) {
        return name.startsWith("#") || name.startsWith("/")
                ? name.replaceFirst("^#?/?", "")
                        .replace('/', '.')
                        .replace("~1", "/")
                        .replace("~0", "~")
                : name.replaceFirst("^\\$\\.?", "");
    }

    private static Optional<String> first(JsonObject fields, List<String> names) {
        return names.stream().flatMap(name -> text(fields.get(name)).stream()).findFirst();
    }

    private static Optional<String> text(@Nullable JsonElement value) {
        return value instanceof JsonPrimitive text && text.isString()
                ? Optional.of(text.getAsString()).filter(it -> !it.isBlank())
                : Optional.empty();
    }
}
