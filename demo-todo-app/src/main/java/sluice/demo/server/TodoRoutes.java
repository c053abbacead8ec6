package sluice.demo.server;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import okhttp3.HttpUrl;
import sluice.json.Json;
import sluice.json.JsonException;

/**
 * The routes below /todos, as json-server has them.
 *
 * @param tell is given the name and the JSON of an event for each change
 */
record TodoRoutes(TodoTable table, BiConsumer<String, String> tell) {
    private static final Answer NOT_FOUND = Answer.json(404, "{}");

    Answer answer(String method, HttpUrl url, List<String> path, String body) throws SQLException {
        if (path.isEmpty() || path.size() > 2 || !path.get(0).equals("todos")) {
            return NOT_FOUND;
        }
        synchronized (table) {
            try {
                JsonObject fields =
                        body.isBlank() ? new JsonObject() : Json.standard().read(body, JsonObject.class);
                if (path.size() == 2) {
                    return one(method, path.get(1), fields);
                }
                return method.equals("GET") ? list(url) : method.equals("POST") ? create(fields) : NOT_FOUND;
            } catch (JsonException | NumberFormatException malformed) {
                return Answer.page(400, String.valueOf(malformed.getMessage()));
            }
        }
    }

    private Answer list(HttpUrl url) throws SQLException {
        String id = url.queryParameter("id");
        List<String> todos = id == null ? table.all() : table.find(id).stream().toList();
        String pageNumber = url.queryParameter("_page");
        if (pageNumber == null && url.queryParameter("_limit") == null) {
            return Answer.json(200, "[" + String.join(",", todos) + "]");
        }
        long page = Math.max(1, Integer.parseInt(requireNonNullElse(pageNumber, "1")));
        long limit = Math.max(1, Integer.parseInt(requireNonNullElse(url.queryParameter("_limit"), "10")));
        long last = (todos.size() + limit - 1) / limit;
        Map<String, Long> pages = new TreeMap<>(Map.of("first", 1L, "prev", page - 1, "next", page + 1, "last", last));
        pages.values().removeIf(number -> number < 1 || number > last || page > last || last == 1);
        String links = pages.entrySet().stream()
                .map(link -> "<"
                        + url.newBuilder()
                                .setQueryParameter("_page", link.getValue().toString()) + ">; rel=\"" + link.getKey()
                        + "\"")
                .collect(Collectors.joining(", "));
        return new Answer(
                200,
                todos.stream().skip((page - 1) * limit).limit(limit).collect(Collectors.joining(",", "[", "]")),
                Map.of("X-Total-Count", String.valueOf(todos.size()), "Link", links));
    }

    private Answer create(JsonObject todo) throws SQLException {
        if (!(todo.get("id") instanceof JsonPrimitive)) {
            todo.addProperty("id", table.highestNumericId() + 1);
        }
        String id = todo.get("id").getAsString();
        if (table.find(id).isPresent()) {
            return Answer.page(500, "Insert failed, duplicate id");
        }
        table.put(id, todo.toString());
        tell.accept("saved", todo.toString());
        return Answer.json(201, todo.toString());
    }

    private Answer one(String method, String id, JsonObject fields) throws SQLException {
        Optional<String> stored = table.find(id);
        if (stored.isEmpty()) {
            return NOT_FOUND;
        }
        return switch (method) {
            case "GET" -> Answer.json(200, stored.get());
            case "PUT", "PATCH" -> {
                JsonObject old = Json.standard().read(stored.get(), JsonObject.class);
                JsonObject todo = method.equals("PUT") ? new JsonObject() : old.deepCopy();
                fields.asMap().forEach(todo::add);
                todo.add("id", old.get("id"));
                table.put(id, todo.toString());
                tell.accept("saved", todo.toString());
                yield Answer.json(200, todo.toString());
            }
            case "DELETE" -> {
                table.delete(id);
                tell.accept("deleted", stored.get());
                yield Answer.json(200, "{}");
            }
            default -> NOT_FOUND;
        };
    }
}
