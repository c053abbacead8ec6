package sluice.persist;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.json.JsonException;
import sluice.records.internal.model.FieldTypes;

/** A form's edits and messages as JSON. A field's value is stored by the type of the record's component at its path. */
final class SavedEdits {
    private static final TypeToken<List<String>> KEYS = new TypeToken<>() {};
    private static final Pattern ROW = Pattern.compile("\\[[^]]*]");

    final Formats formats;
    private final Class<?> record;
    private final Function<String, @Nullable Boolean> isInOptional;
    private final Map<String, Optional<Type>> types = new ConcurrentHashMap<>();

    /** @param isInOptional by a path without keys; null for a field that the form does not have */
    SavedEdits(Class<?> record, Function<String, @Nullable Boolean> isInOptional, Formats formats) {
        this.record = record;
        this.isInOptional = isInOptional;
        this.formats = formats;
    }

    /** @param isOptional whether the value is an Optional itself */
    @SuppressWarnings("unchecked") // Each value is checked against its type when it is written.
    private Optional<TypeToken<Object>> typeOf(String path, Edit.Kind kind, boolean isOptional) {
        String field = ROW.matcher(path).replaceAll("[]");
        return Optional.ofNullable(isInOptional.apply(field))
                .flatMap(unwraps -> types.computeIfAbsent(field, unused -> FieldTypes.of(record, field))
                        .map(type -> kind == Edit.Kind.ORDER
                                ? KEYS.getType()
                                : unwraps && !isOptional ? FieldTypes.unwrapped(type) : type))
                .map(type -> (TypeToken<Object>) TypeToken.get(type));
    }

    /** Those of fields that the form no longer has are left out. */
    ByPath<Edit> edits(int format, JsonElement byPath) {
        List<Map.Entry<String, Edit>> edits = new ArrayList<>();
        byPath.getAsJsonObject().asMap().forEach((path, json) -> {
            Document edit = new Document(json.getAsJsonObject());
            Edit.Kind kind = Edit.Kind.valueOf(edit.field("kind").getAsString());
            typeOf(path, kind, edit.fields().has("optional")).ifPresent(type -> {
                Function<String, @Nullable Object> value = part -> edit.fields().has(part)
                        ? formats.read(format, edit.field(part).toString(), type)
                        : null;
                edits.add(Map.entry(
                        path,
                        new Edit(
                                value.apply("value"),
                                value.apply("base"),
                                kind,
                                edit.optional("text").orElse(null),
                                edit.fields().has("problem") ? message(edit.field("problem")) : null,
                                false)));
            });
        });
        return ByPath.of(edits);
    }

    static Map<String, Message> messages(Document owner) {
        Map<String, Message> messages = new LinkedHashMap<>();
        owner.field("messages").getAsJsonObject().asMap().forEach((name, json) -> messages.put(name, message(json)));
        return Collections.unmodifiableMap(messages);
    }

    private static Message message(JsonElement json) {
        List<String> parts = json.getAsJsonArray().asList().stream()
                .map(JsonElement::getAsString)
                .toList();
        return new Message(parts.get(0), parts.subList(1, parts.size()));
    }

    void addTo(JsonObject owner, int format, ByPath<Edit> edits, Map<String, Message> messages) {
        owner.add("edits", json(format, edits));
        JsonObject texts = new JsonObject();
        messages.forEach((name, message) -> texts.add(name, json(message)));
        owner.add("messages", texts);
    }

    JsonObject json(int format, ByPath<Edit> edits) {
        JsonObject byPath = new JsonObject();
        edits.entries().forEach(one -> byPath.add(one.getKey(), json(format, one.getKey(), one.getValue())));
        return byPath;
    }

    private JsonObject json(int format, String name, Edit edit) {
        boolean isOptional = edit.value() instanceof Optional || edit.base() instanceof Optional;
        TypeToken<Object> type = typeOf(name, edit.kind(), isOptional).orElseThrow();
        JsonObject json = new JsonObject();
        json.addProperty("kind", edit.kind().name());
        if (isOptional) {
            json.addProperty("optional", true);
        }
        try {
            Optional.ofNullable(edit.value()).ifPresent(value -> json.add("value", tree(format, value, type)));
            Optional.ofNullable(edit.base()).ifPresent(value -> json.add("base", tree(format, value, type)));
        } catch (ClassCastException | JsonException other) {
            throw new IllegalArgumentException(
                    "The field '" + name + "' does not hold a " + type + ", as the component of that name does", other);
        }
        Optional.ofNullable(edit.text()).ifPresent(text -> json.addProperty("text", text));
        Optional.ofNullable(edit.problem()).ifPresent(problem -> json.add("problem", json(problem)));
        return json;
    }

    private static JsonArray json(Message message) {
        JsonArray parts = new JsonArray();
        parts.add(message.key());
        message.details().forEach(parts::add);
        return parts;
    }

    <T> JsonElement tree(int format, T value, TypeToken<T> type) {
        return formats.stored.parse(formats.write(format, value, type));
    }
}
