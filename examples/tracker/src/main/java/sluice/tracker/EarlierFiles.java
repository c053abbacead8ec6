package sluice.tracker;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sluice.json.Json;
import sluice.json.JsonException;

/**
 * Rewrites a folder of version 0.2.0, whose tracker had queries and actions of its own, for the tables. It works on the
 * files as docs/reference/formats.md describes them, before SQLite imports those. Each step can be repeated after a
 * crash.
 */
final class EarlierFiles {
    private static final Map<String, String> TABLE_OF_ACTION =
            Map.of("create", "issues", "save", "issues", "comment", "comments");

    private final Path folder;

    private EarlierFiles(Path folder) {
        this.folder = folder;
    }

    /** Throws if a file is damaged, and leaves that as it is. */
    static void upgrade(Path folder) {
        EarlierFiles files = new EarlierFiles(folder);
        try {
            files.writes();
            files.drafts("issues", Map.of("edit", "drafts.edit.json", "new", "drafts.new.json"));
            files.drafts("comments", Map.of("newComment", "drafts.new%43omment.json"));
            files.sort();
            for (String cache : List.of("projects", "issues", "issue", "comments")) {
                Files.deleteIfExists(folder.resolve("query." + cache + ".json"));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException("Cannot upgrade " + folder, failure);
        }
    }

    /** A table's write is the row before and after, which is what a save was already. */
    private void writes() throws IOException {
        if (!Files.isDirectory(folder.resolve("outbox"))) {
            return;
        }
        try (Stream<Path> all = Files.list(folder.resolve("outbox"))) {
            for (Path file : all.filter(one -> one.toString().endsWith(".json")).toList()) {
                JsonObject write = read(file);
                String action = write.get("action").getAsString();
                if (TABLE_OF_ACTION.containsKey(action)) {
                    write.addProperty("action", TABLE_OF_ACTION.get(action) + "/write");
                    if (!action.equals("save")) {
                        JsonObject insert = new JsonObject();
                        insert.add("after", write.get("data"));
                        write.add("data", insert);
                    }
                    replace(file, write);
                }
            }
        }
    }

    private void drafts(String table, Map<String, String> fileOfForm) throws IOException {
        JsonArray drafts = new JsonArray();
        for (Map.Entry<String, String> form : fileOfForm.entrySet()) {
            for (JsonElement one : listIn(form.getValue())) {
                JsonObject draft = one.getAsJsonObject();
                draft.addProperty("form", form.getKey());
                draft.addProperty("keyType", "Long");
                // What was queued is the table's now.
                draft.getAsJsonArray("submissions")
                        .asList()
                        .removeIf(sent -> sent.getAsJsonObject()
                                .get("stage")
                                .getAsString()
                                .equals("QUEUED"));
                drafts.add(draft);
            }
        }
        if (!drafts.isEmpty()) {
            create("drafts." + table + "%2Fforms.json", drafts);
        }
        for (String file : fileOfForm.values()) {
            Files.deleteIfExists(folder.resolve(file));
        }
    }

    /** The sort was a slice, and is part of the layout now. */
    private void sort() throws IOException {
        JsonArray order = listIn("slice.sort.json");
        if (!order.isEmpty()) {
            Map<String, Integer> places = new HashMap<>();
            for (JsonElement sort : order) {
                int sign = sort.getAsJsonObject().get("descending").getAsBoolean() ? -1 : 1;
                places.put(sort.getAsJsonObject().get("by").getAsString(), sign * (places.size() + 1));
            }
            List<?> columns = Stream.of("id", "title", "status", "priority", "due")
                    .map(name ->
                            Map.of("name", name, "width", 0, "visible", true, "sort", places.getOrDefault(name, 0)))
                    .toList();
            create(
                    "slice.sluice%2Flayout.json",
                    JsonParser.parseString(Json.standard().write(Map.of("tables", Map.of("issues", columns)))));
        }
        Files.deleteIfExists(folder.resolve("slice.sort.json"));
    }

    private JsonArray listIn(String name) throws IOException {
        return Files.exists(folder.resolve(name)) ? read(folder.resolve(name)).getAsJsonArray("data") : new JsonArray();
    }

    private static JsonObject read(Path file) throws IOException {
        try {
            return Json.standard().read(Files.readString(file), JsonObject.class);
        } catch (JsonException damaged) {
            throw new IOException(file + " is damaged. Mend or remove it.", damaged);
        }
    }

    /** One that is there is from an attempt that ended before it had deleted its sources. */
    private void create(String name, JsonElement data) throws IOException {
        JsonObject document = new JsonObject();
        document.addProperty("format", 2);
        document.addProperty("version", 1);
        document.add("data", data);
        if (!Files.exists(folder.resolve(name))) {
            replace(folder.resolve(name), document);
        }
    }

    private void replace(Path file, JsonObject document) throws IOException {
        Path temporary = folder.resolve("upgrade.tmp");
        Files.deleteIfExists(temporary);
        Files.writeString(
                temporary, Json.standard().write(document), StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
        Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
