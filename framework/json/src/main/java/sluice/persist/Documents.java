package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import sluice.json.Json;
import sluice.json.internal.Text;

/** The envelope of every file: Sluice's format, the version of the user's type, and the data. */
final class Documents {
    private static final int FORMAT = 1;

    private final Json json;

    Documents(Json json) {
        this.json = json;
    }

    static String text(Versioned<?> type, Map<String, String> fields, String data) {
        StringBuilder text = new StringBuilder("{\"format\":" + FORMAT + ",\"version\":" + type.current());
        new TreeMap<>(fields)
                .forEach((name, value) ->
                        text.append(",\"").append(name).append("\":").append(new JsonPrimitive(value)));
        return text.append(",\"data\":").append(data).append("}\n").toString();
    }

    JsonObject read(Path file) throws IOException {
        return parse(Text.decode(Files.readAllBytes(file), null));
    }

    JsonObject parse(String text) {
        JsonObject document = json.read(text, JsonObject.class);
        version(document, "format", FORMAT);
        return document;
    }

    <T> String json(T value, TypeToken<T> type) {
        return json.write(value, type);
    }

    <T> T value(JsonElement data, TypeToken<T> type) {
        return json.read(data.toString(), type);
    }

    static int version(JsonObject document, String name, int newestKnown) {
        // Some tools write every number as "1" or 1.0.
        String text = field(document, name).toString().replace("\"", "").replaceFirst("\\.0+$", "");
        if (!text.matches("[1-9]\\d{0,8}")) {
            throw new IllegalArgumentException("its \"" + name + "\" is not a whole number from 1");
        }
        int version = Integer.parseInt(text);
        if (version > newestKnown) {
            throw new IllegalArgumentException("a newer program wrote it (" + name + " " + version
                    + "; this one reads up to " + newestKnown + ")");
        }
        return version;
    }

    static JsonElement field(JsonObject object, String name) {
        JsonElement field = object.get(name);
        if (field == null) {
            throw new IllegalArgumentException("it has no \"" + name + "\"");
        }
        return field;
    }

    static Optional<String> optional(JsonObject object, String name) {
        return Optional.ofNullable(object.get(name)).map(JsonElement::getAsString);
    }

    static PersistenceException unreadable(Path file, Exception cause, String consequence) {
        String why = cause instanceof IOException ? cause.toString() : cause.getMessage();
        return new PersistenceException(
                "Cannot read " + file + ": " + why + ". The file is left as it is. " + consequence, cause);
    }
}
