package sluice.http.internal.reply;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.json.internal.Text;

/** Reads which fields a server has found wrong, in the shapes of the common frameworks. */
public final class ServerErrors {
    private static final int LONGEST = 10_000;
    private static final int DEEPEST = 32;

    /** The members in which an envelope has its errors. */
    private static final List<String> LISTS = List.of(
            "errors",
            "invalid-params",
            "invalid_params",
            "violations",
            "parameterViolations",
            "fieldErrors",
            "globalErrors");

    private static final List<String> NAMES =
            List.of("field", "pointer", "property", "propertyPath", "propertyName", "attr", "name", "path");
    private static final List<String> TEXTS =
            List.of("defaultMessage", "detail", "reason", "message", "msg", "errorMessage", "description");
    private static final List<String> SUMMARIES =
            List.of("detail", "message", "description", "title", "error_description", "error");

    /** What an envelope or an error says of itself. A text under another name is about a field. */
    private static final Pattern ABOUT_ITSELF = Pattern.compile(
            "(?i).*(code|id|url|uri|type|status|time|timestamp|message|details?|description)|title|reason|msg|error.*|instance|path|method|exception|trace|stack.*|severity|objectName|entity|pointer|source");

    private static final Pattern SAYS_NOTHING = Pattern.compile(
            "(?is)(invalid request( content| parameters)?|(request )?validation (failed|failure|errors?)( for .*)?|(please )?(see|refer to) .*|one or more .*)\\.?");

    private final Map<String, Set<String>> found = new LinkedHashMap<>();

    private ServerErrors() {}

    public static Map<String, String> in(String body) {
        ServerErrors errors = new ServerErrors();
        try {
            JsonElement whole = Json.standard().read(body, JsonElement.class);
            if (whole instanceof JsonObject members) {
                errors.readWhole(members, 0);
            } else {
                errors.read("", whole, 0);
            }
        } catch (JsonException other) {
            return body.matches("[^<{\\[\\n]{1,500}\\s*") && !body.isBlank() ? Map.of("", body.strip()) : Map.of();
        }
        Map<String, String> texts = new LinkedHashMap<>();
        errors.found.forEach((path, lines) -> texts.put(path, String.join("\n", lines)));
        return Collections.unmodifiableMap(texts);
    }

    private void readWhole(JsonObject whole, int depth) {
        LISTS.forEach(list -> read("", member(whole, list), depth));
        if (member(whole, "ModelState") instanceof JsonObject byParameter) {
            byParameter.asMap().forEach((name, texts) -> read(name.replaceFirst("^[^.]*\\.", ""), texts, depth));
        }
        if (!found.isEmpty()) {
            first(whole, List.of("detail")).filter(this::isNews).ifPresent(text -> add("", text));
        }
        boolean isEnvelope = !found.isEmpty() || isEnvelope(whole);
        for (String wrapper : List.of("properties", "detail", "error", "message", "data")) {
            JsonElement inner = found.isEmpty() && (isEnvelope || whole.size() == 1) ? member(whole, wrapper) : null;
            if (inner instanceof JsonArray several
                    && (wrapper.equals("error") || several.asList().stream().anyMatch(ServerErrors::isError))) {
                read("", several, depth);
            } else if (inner instanceof JsonObject members
                    && depth == 0
                    && (!wrapper.equals("data")
                            || members.asMap().values().stream().allMatch(JsonElement::isJsonArray))) {
                readInner(members);
            }
        }
        if (found.isEmpty() && !isEnvelope) {
            whole.asMap().forEach((name, value) -> read(path(name), value, depth));
        }
        if (found.isEmpty()) {
            // These two alone may be about fields of their names, so neither is left out.
            first(whole, List.of("title"))
                    .filter(unused -> whole.keySet().equals(Set.of("title", "message")))
                    .ifPresent(text -> add("", text));
            first(whole, SUMMARIES).ifPresent(text -> add("", text));
        }
    }

    /** Most servers say beside their errors only that there are some, or repeat them. */
    private boolean isNews(String detail) {
        return !SAYS_NOTHING.matcher(detail).matches()
                && found.values().stream().flatMap(Set::stream).noneMatch(detail::contains);
    }

    private void readInner(JsonObject inner) {
        if (isError(inner) && !nameIn(inner).isEmpty()) {
            add(nameIn(inner), messageOf(inner).orElseThrow());
        } else {
            readWhole(inner, 1);
        }
    }

    private static boolean isEnvelope(JsonObject whole) {
        return whole.asMap().values().stream()
                        .anyMatch(value -> value instanceof JsonPrimitive plain && !plain.isString())
                || first(whole, List.of("timestamp", "instance")).isPresent()
                || (first(whole, SUMMARIES).isPresent() && !namesAField(whole) && !hasOnlyUsualFields(whole));
    }

    /** Many records have a title and a description, and an envelope has more than those to show for itself. */
    private static boolean hasOnlyUsualFields(JsonObject whole) {
        return first(whole, List.of("detail", "message", "error", "code", "errorCode", "type", "status"))
                .isEmpty();
    }

    private static boolean namesAField(JsonObject members) {
        return members.asMap().entrySet().stream()
                .anyMatch(member -> text(member.getValue()).isPresent()
                        && !ABOUT_ITSELF.matcher(member.getKey()).matches());
    }

    /** Otherwise it may be the messages of a row, by field. */
    private static boolean isError(JsonElement one) {
        return one instanceof JsonObject members
                && messageOf(members).isPresent()
                && (!nameIn(members).isEmpty() || !namesAField(members));
    }

    /** Without a text, JSON:API has a title, Rails' details have a word, and any may have a code. */
    private static Optional<String> messageOf(JsonObject error) {
        return first(error, TEXTS).or(() -> first(error, List.of("title", "error", "code")));
    }

    private void read(String path, @Nullable JsonElement value, int depth) {
        if (depth > DEEPEST) {
            return;
        }
        if (value instanceof JsonArray several) {
            for (int at = 0; at < several.size(); at++) {
                JsonElement one = several.get(at);
                if (isError(one)) {
                    JsonObject error = one.getAsJsonObject();
                    add(joined(path, nameIn(error)), messageOf(error).orElseThrow());
                } else {
                    // Django has an element for each row, which is empty where that is right.
                    read(one.isJsonPrimitive() || path.isEmpty() ? path : path + "[" + at + "]", one, depth + 1);
                }
            }
        } else if (value instanceof JsonObject members) {
            Optional<String> own = first(members, TEXTS).filter(unused -> !path.isEmpty() && members.has("code"));
            own.ifPresentOrElse(
                    text -> add(path, text),
                    () -> members.asMap().forEach((name, inner) -> read(joined(path, path(name)), inner, depth + 1)));
        } else {
            text(value).ifPresent(text -> add(path, text));
        }
    }

    /** Some write their members with capitals. */
    private static @Nullable JsonElement member(JsonObject members, String name) {
        return members.has(name)
                ? members.get(name)
                : members.get(Character.toUpperCase(name.charAt(0)) + name.substring(1));
    }

    private static String nameIn(JsonObject error) {
        for (String steps : List.of("loc", "path")) {
            if (error.get(steps) instanceof JsonArray all) {
                return all.asList().stream()
                        .filter(JsonElement::isJsonPrimitive)
                        .map(JsonElement::getAsString)
                        .collect(Collectors.joining("."))
                        .replaceFirst(steps.equals("loc") ? "^body(\\.|$)" : "^", "");
            }
        }
        return error.get("source") instanceof JsonObject source
                ? path(first(source, List.of("pointer", "parameter")).orElse(""))
                        .replaceFirst("^data(\\.(attributes|relationships))?(\\.|$)", "")
                : path(first(error, NAMES).orElse(""));
    }

    private void add(String path, String text) {
        found.computeIfAbsent(Text.cut(path, LONGEST), unused -> new LinkedHashSet<>())
                .add(Text.cut(text, LONGEST));
    }

    private static String joined(String path, String rest) {
        return path.isEmpty() || rest.isEmpty() ? path + rest : path + "." + rest;
    }

    /** A JSON pointer, such as {@code #/address/city}, becomes {@code address.city}. */
    private static String path(String name) {
        return name.startsWith("#") || name.startsWith("/")
                ? (name.startsWith("#") ? decoded(name) : name)
                        .replaceFirst("^#?/?", "")
                        .replace('/', '.')
                        .replace("~1", "/")
                        .replace("~0", "~")
                : name.replaceFirst("^\\$\\.?", "");
    }

    private static String decoded(String fragment) {
        try {
            return URLDecoder.decode(fragment.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return fragment;
        }
    }

    private static Optional<String> first(JsonObject fields, List<String> names) {
        return names.stream()
                .flatMap(name -> text(member(fields, name)).stream())
                .findFirst();
    }

    private static Optional<String> text(@Nullable JsonElement value) {
        return value instanceof JsonPrimitive text && text.isString()
                ? Optional.of(text.getAsString()).filter(it -> !it.isBlank())
                : Optional.empty();
    }
}
