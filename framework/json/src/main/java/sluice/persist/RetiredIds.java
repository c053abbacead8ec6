package sluice.persist;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Ends temporary ids at a launch with an empty outbox, when no view and no write can notice. Their file is set aside,
 * and from then on the other files are read with the real ids, until none of them holds a temporary one. One thread at
 * a time.
 */
final class RetiredIds {
    private static final String PREFIX = SavedIds.NAME + ".retired-";

    private record Real(Object id, Path source) {}

    private final Map<String, Real> byTemporary = new HashMap<>();
    private final Set<Path> unneeded = new HashSet<>();
    private final Set<Path> read = new HashSet<>();
    private boolean allRead = true;

    /** What fails here leaves the ids as they are, which does no harm. */
    static RetiredIds open(Path folder, Formats formats, boolean mayRetire) {
        RetiredIds retired = new RetiredIds();
        Path live = folder.resolve(SavedIds.NAME + ".json");
        try {
            if (mayRetire
                    && Files.exists(live)
                    && list(folder.resolve("outbox")).stream()
                            .noneMatch(file -> file.toString().endsWith(".json"))) {
                SavedIds.valueOf(formats.open(live));
                Files.move(live, folder.resolve(PREFIX + UUID.randomUUID() + ".json"), StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException | RuntimeException unreadable) {
            // It is reported when it is opened as saved state.
        }
        try {
            for (Path file : list(folder)) {
                if (String.valueOf(file.getFileName()).startsWith(PREFIX)) {
                    SavedIds.valueOf(formats.open(file))
                            .byReal()
                            .forEach(alias -> retired.byTemporary.put(
                                    alias.temporary().toString(),
                                    new Real(alias.real().orElseThrow(), file)));
                    retired.unneeded.add(file);
                }
            }
        } catch (IOException | RuntimeException failure) {
            throw new PersistenceException("Cannot read the retired ids in " + folder + ": " + failure, failure);
        }
        return retired;
    }

    private static List<Path> list(Path folder) throws IOException {
        if (Files.notExists(folder)) {
            return List.of();
        }
        try (Stream<Path> all = Files.list(folder)) {
            return all.toList();
        }
    }

    JsonElement withRealIds(Path file, JsonElement json) {
        read.add(file);
        return withRealIds(json);
    }

    /** A temporary id is random, so whatever equals one is one. */
    private JsonElement withRealIds(JsonElement json) {
        if (byTemporary.isEmpty()) {
            return json;
        }
        if (json instanceof JsonArray array) {
            array.asList().replaceAll(this::withRealIds);
        } else if (json instanceof JsonObject object) {
            JsonObject renamed = new JsonObject();
            object.asMap()
                    .forEach((name, value) ->
                            renamed.add(String.valueOf(realOf(name).orElse(name)), withRealIds(value)));
            return renamed;
        } else if (json instanceof JsonPrimitive value) {
            return realOf(value.getAsString())
                    .map(real -> (real instanceof Number number && value.isNumber())
                            ? new JsonPrimitive(number)
                            : new JsonPrimitive(real.toString()))
                    .orElse(value);
        }
        return json;
    }

    private Optional<Object> realOf(String text) {
        Optional<Real> real = Optional.ofNullable(byTemporary.get(text));
        real.ifPresent(found -> unneeded.remove(found.source));
        return real.map(Real::id);
    }

    /** A file that cannot be read today may hold some. */
    void keepAll() {
        allRead = false;
    }

    void deleteUnneeded(Path folder, Formats reading) {
        try {
            for (Path file : unneeded.isEmpty()
                    ? List.<Path>of()
                    : list(folder)) { // Another launch may know those that this one does not.
                String name = String.valueOf(file.getFileName());
                if (name.endsWith(".json") && !name.startsWith(SavedIds.NAME + ".") && !read.contains(file)) {
                    reading.open(file);
                }
            }
            for (Path file : allRead ? unneeded : Set.<Path>of()) {
                Files.deleteIfExists(file);
            }
        } catch (IOException | RuntimeException later) {
            // The next launch tries again.
        }
    }
}
