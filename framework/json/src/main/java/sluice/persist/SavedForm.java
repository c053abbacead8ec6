package sluice.persist;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Ownership.Stamp;
import sluice.form.Form;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.form.internal.SavedDrafts;
import sluice.form.internal.SavedDrafts.Saved;
import sluice.form.internal.Submission;
import sluice.json.JsonException;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/** The drafts of one form. A field's value is stored by the type of the record's component of that name. */
final class SavedForm<K, R> implements SavedPart<List<Saved<K, R>>> {
    /** The file, its list, a draft, its submissions, one of them, its edits, and one edit. */
    private static final int DEPTH = 7;

    private final Form<K, R> form;
    private final SavedDrafts<K, R> drafts;
    private final TypeToken<K> key;
    private final Versioned<R> record;
    private final Map<String, TypeToken<Object>> types;
    private final Formats formats;

    SavedForm(
            Form<K, R> form, Class<K> key, Versioned<R> record, Map<String, TypeToken<Object>> types, Formats formats) {
        this.form = form;
        this.drafts = SavedDrafts.of(form);
        this.key = TypeToken.get(key);
        this.record = record;
        this.types = types;
        this.formats = formats;
    }

    static String fileName(Form<?, ?> form) {
        return "drafts." + SavedPart.escaped(form.name());
    }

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

    @Override
    public String fileName() {
        return fileName(form);
    }

    @Override
    public Selector<List<Saved<K, R>>> selector() {
        return drafts.all();
    }

    @Override
    public boolean isInitial(List<Saved<K, R>> all) {
        return all.isEmpty();
    }

    @Override
    public Found read(Document document) {
        int format = document.format();
        record.versionOf(document);
        List<Saved<K, R>> all = new ArrayList<>();
        for (JsonElement element : document.field("data").getAsJsonArray()) {
            Document draft = new Document(record.upgraded(document, element).getAsJsonObject());
            List<Submission> submissions = new ArrayList<>();
            for (JsonElement waiting : draft.field("submissions").getAsJsonArray()) {
                Document one = new Document(waiting.getAsJsonObject());
                submissions.add(new Submission(
                        Submission.Stage.valueOf(one.field("stage").getAsString()),
                        one.field("write").getAsString(),
                        edits(format, one),
                        messages(one)));
            }
            all.add(new Saved<>(
                    formats.read(format, draft.field("key"), key),
                    Optional.ofNullable(draft.fields().get("record"))
                            .map(json -> formats.read(format, json, record.token())),
                    edits(format, draft),
                    List.copyOf(submissions),
                    messages(draft)));
        }
        return (setup, foreign) -> {
            if (!foreign || Lifecycle.of(setup.store()).isBuilding()) {
                drafts.restore(setup, foreign ? List.of() : all);
            }
        };
    }

    private Map<String, Edit> edits(int format, Document owner) {
        Map<String, Edit> edits = new LinkedHashMap<>();
        owner.field("edits").getAsJsonObject().asMap().forEach((name, json) -> {
            TypeToken<Object> type = types.get(name);
            if (type != null) { // Or the form no longer has that field.
                Document edit = new Document(json.getAsJsonObject());
                Function<String, @Nullable Object> value =
                        part -> edit.fields().has(part) ? formats.read(format, edit.field(part), type) : null;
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

    private static Map<String, Message> messages(Document owner) {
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

    @Override
    public Supplier<String> capture(Store store, List<Saved<K, R>> all, Stamp stamp) {
        return () -> Formats.inBestFormat(format -> {
            JsonArray data = new JsonArray();
            all.forEach(draft -> data.add(json(format, draft)));
            return Document.text(format, record.current(), Document.header(stamp), data.toString());
        });
    }

    private JsonObject json(int format, Saved<K, R> draft) {
        JsonObject json = new JsonObject();
        json.add("key", tree(format, draft.key(), key));
        draft.record().ifPresent(last -> json.add("record", tree(format, last, record.token())));
        addTo(json, format, draft.edits(), draft.messages());
        JsonArray submissions = new JsonArray();
        for (Submission one : draft.submissions()) {
            JsonObject waiting = new JsonObject();
            waiting.addProperty("stage", one.stage().name());
            waiting.addProperty("write", one.writeId());
            addTo(waiting, format, one.edits(), one.messages());
            submissions.add(waiting);
        }
        json.add("submissions", submissions);
        return json;
    }

    private void addTo(JsonObject owner, int format, Map<String, Edit> edits, Map<String, Message> messages) {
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
            throw new UnfitValueException(new IllegalArgumentException(
                    "The field '" + name + "' does not hold a " + type + ", as the component of that name does",
                    other));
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

    private <T> JsonElement tree(int format, T value, TypeToken<T> type) {
        return JsonParser.parseString(formats.write(format, value, type, DEPTH));
    }
}
