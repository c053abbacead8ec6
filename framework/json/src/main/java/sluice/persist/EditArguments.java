package sluice.persist;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableMap;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.records.Records;
import sluice.records.Unsaved;
import sluice.records.internal.model.Edit;
import sluice.records.internal.sync.Wiring;
import sluice.store.internal.Checks;

/** The edits of a table as JSON. Their rows stand as saved rows do, and get the same defaults and migrations. */
record EditArguments<V>(TypeToken<V> type) implements SavedWrites.Arguments<Edit<V>> {
    private static final List<String> ROWS = List.of("before", "after", "theirs", "twin");
    private static final String CHECKED = "checked:";

    static <V> SavedWrites.Kind<Edit<V>> kindOf(Records<?, V> records, List<Migration> ofRows) {
        return new SavedWrites.Kind<>(
                Wiring.of(records).write,
                new EditArguments<>(TypeToken.get(records.type())),
                new Versions(
                        ofRows.stream().map(ofRow -> ofEachRow(ofRow, ROWS)).toList()));
    }

    static Migration ofEachRow(Migration migration, List<String> members) {
        return old -> {
            JsonObject edit = old.getAsJsonObject();
            List.copyOf(edit.keySet()).stream()
                    .filter(name -> members.contains(name) || name.startsWith(CHECKED))
                    .forEach(name ->
                            edit.add(name, requireNonNull(migration.migrate(edit.get(name)), "it returned null")));
            return edit;
        };
    }

    @Override
    public String write(Formats formats, int format, Edit<V> edit) {
        JsonObject json = new JsonObject();
        BiConsumer<String, @Nullable V> add = (name, row) -> {
            if (row != null) {
                json.add(name, formats.stored.parse(formats.write(format, row, type)));
            }
        };
        add.accept("before", edit.before());
        add.accept("after", edit.after());
        add.accept("twin", edit.twin());
        edit.checked().forEach((form, row) -> add.accept(CHECKED + form, row));
        Edit.Hold<V> hold = edit.hold();
        if (hold != null) {
            JsonObject messages = new JsonObject();
            hold.messages().forEach(messages::addProperty);
            json.addProperty("status", hold.status().name());
            json.add("messages", messages);
            add.accept("theirs", hold.theirs());
            if (hold.isTechnical()) {
                json.addProperty("technical", true);
            }
        }
        if (edit.yields()) {
            json.addProperty("undo", true);
        }
        return json.toString();
    }

    @Override
    public Edit<V> read(Formats formats, int format, JsonElement data) {
        Document json = new Document(data.getAsJsonObject());
        Function<String, @Nullable V> row = name ->
                json.fields().has(name) ? formats.read(format, json.field(name).toString(), type) : null;
        Checks.that(json.fields().has("before") || json.fields().has("after"), "it has no row");
        Edit.Hold<V> hold = json.optional("status")
                .map(status -> new Edit.Hold<>(
                        Unsaved.Status.valueOf(status),
                        messagesIn(json),
                        row.apply("theirs"),
                        json.fields().has("technical")))
                .orElse(null);
        Map<String, V> checked = json.fields().keySet().stream()
                .filter(name -> name.startsWith(CHECKED))
                .collect(toUnmodifiableMap(
                        name -> name.substring(CHECKED.length()), name -> requireNonNull(row.apply(name))));
        return new Edit<>(
                row.apply("before"),
                row.apply("after"),
                hold,
                row.apply("twin"),
                checked,
                json.fields().has("undo"));
    }

    private static Map<String, String> messagesIn(Document json) {
        Map<String, String> messages = new LinkedHashMap<>();
        json.field("messages")
                .getAsJsonObject()
                .asMap()
                .forEach((name, text) -> messages.put(name, text.getAsString()));
        return messages;
    }
}
