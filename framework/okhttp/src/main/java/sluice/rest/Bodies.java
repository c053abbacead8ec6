package sluice.rest;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.reflect.TypeToken;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;

/** The JSON that writes a row. */
record Bodies<V>(Json json, Json whole, TypeToken<V> type) {
    private static final Pattern VERSION_NAME =
            Pattern.compile("(?i)_*(lock|row|last)?_?(version|rev|revision|etag|updated|modified)_?(at|on)?");

    private JsonObject treeOf(V row) {
        return json.read(json.write(row, type), JsonObject.class);
    }

    boolean areAlike(V one, V other) {
        return differing(treeOf(one), treeOf(other)).isEmpty();
    }

    /** A temporary id is random, so the member that holds it is the id. */
    JsonObject forInsert(V row, @Nullable Object temporaryId) {
        JsonObject body = treeOf(row);
        if (temporaryId != null) {
            holding(temporaryId.toString(), body).forEach(body::remove);
        }
        return body;
    }

    JsonObject forUpdate(V before, V after, boolean replaces, Optional<String> version) {
        JsonObject old = treeOf(before);
        JsonObject body = treeOf(after);
        Set<String> sent = differing(old, body);
        addCleared(old, body, whole == json ? body : whole.read(whole.write(after, type), JsonObject.class), !replaces);
        if (!replaces) {
            version.ifPresent(text -> sent.addAll(versionIn(body, text)));
            body.keySet().retainAll(sent);
        }
        return body;
    }

    /** By their texts, since Gson takes two numbers for equal that give the same double. */
    private static Set<String> differing(JsonObject one, JsonObject other) {
        return Stream.concat(one.keySet().stream(), other.keySet().stream())
                .filter(name -> !String.valueOf(one.get(name)).equals(String.valueOf(other.get(name))))
                .collect(Collectors.toCollection(HashSet::new));
    }

    /**
     * A mapping leaves a null or empty field out, and a server would then leave it alone. A patch may be merged at any
     * depth.
     */
    private static void addCleared(JsonObject before, JsonObject after, JsonObject all, boolean deeply) {
        before.asMap().forEach((name, old) -> {
            if (!after.has(name)) {
                after.add(name, all.has(name) ? all.get(name) : JsonNull.INSTANCE);
            } else if (deeply && old instanceof JsonObject inner && after.get(name) instanceof JsonObject now) {
                addCleared(inner, now, all.get(name) instanceof JsonObject whole ? whole : now, true);
            }
        });
    }

    /** Another member that happens to have that value does no harm, since the write is on condition of the version. */
    private static List<String> versionIn(JsonObject row, String version) {
        List<String> same = holding(version, row);
        List<String> named = (same.isEmpty() ? row.keySet() : same)
                .stream().filter(VERSION_NAME.asMatchPredicate()).toList();
        return named.isEmpty() ? same : named;
    }

    private static List<String> holding(String text, JsonObject row) {
        return row.keySet().stream()
                .filter(name -> row.get(name) instanceof JsonPrimitive value
                        && value.getAsString().equals(text))
                .toList();
    }
}
