package sluice.persist;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.form.Form;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.form.internal.SavedDrafts;
import sluice.json.JsonException;

/**
 * A form's edits and messages as JSON. A field's value is stored by the type of the record's component of that name.
 */
record SavedEdits(Map<String, TypeToken<Object>> types, Formats formats) {
    @SuppressWarnings("unchecked") // Each value is checked against its type when it is written.
    static Map<String, TypeToken<Object>> typesOf(Form<?, ?> form, Class<?> record) {
        Map<String, TypeToken<Object>> types = new HashMap<>();
        SavedDrafts.of(form).fields().forEach((name, inOptional) -> {
            Type type = record;
            for (String step : name.split("\\.", -1)) {
                type = componentType(TypeToken.get(type).getRawType(), step)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "The field '" + name + "' of the form '" + form + "' cannot be saved, since "
                                        + record.getSimpleName() + " has no component of that name"));
            }
            types.put(name, (TypeToken<Object>) TypeToken.get(
                    inOptional && type instanceof ParameterizedType optional
                            ? optional.getActualTypeArguments()[0]
                            : type));
        });
        return types;
    }

    private static Optional<Type> componentType(Class<?> owner, String name) {
        return Stream.<Class<?>>iterate(owner, Objects::nonNull, Class::getSuperclass)
                .flatMap(level -> Stream.of(level.getDeclaredFields()))
                .filter(field -> field.getName().equals(name))
                .map(java.lang.reflect.Field::getGenericType)
                .findFirst();
    }

    Map<String, Edit> edits(int format, Document owner) {
        Map<String, Edit> edits = new LinkedHashMap<>();
        owner.field("edits").getAsJsonObject().asMap().forEach((name, json) -> {
            TypeToken<Object> type = types.get(name);
            if (type != null) { // Or the form no longer has that field.
                Document edit = new Document(json.getAsJsonObject());
                Function<String, @Nullable Object> value = part -> edit.fields().has(part)
                        ? formats.read(format, edit.field(part).toString(), type)
                        : null;
                edits.put(
                        name,
                        new Edit(
                                value.apply("value"),
                                value.apply("base"),
                                Edit.Kind.valueOf(edit.field("kind").getAsString()),
                                edit.optional("text").orElse(null),
                                edit.fields().has("problem") ? message(edit.field("problem")) : null,
                                false));
            }
        });
        return Collections.unmodifiableMap(edits);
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

    void addTo(JsonObject owner, int format, Map<String, Edit> edits, Map<String, Message> messages) {
        JsonObject byField = new JsonObject();
        edits.forEach((name, edit) -> byField.add(name, json(format, name, edit)));
        owner.add("edits", byField);
        JsonObject texts = new JsonObject();
        messages.forEach((name, message) -> texts.add(name, json(message)));
        owner.add("messages", texts);
    }

    private JsonObject json(int format, String name, Edit edit) {
        TypeToken<Object> type = requireNonNull(types.get(name));
        JsonObject json = new JsonObject();
        json.addProperty("kind", edit.kind().name());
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
