package sluice.persist;

import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import sluice.async.None;
import sluice.form.internal.SavedDrafts.InTable;
import sluice.form.internal.SavedDrafts.Saved;
import sluice.records.internal.model.Model;

/** How the key of a draft is stored. */
interface DraftKeys {
    Object read(int format, Document draft, Optional<Object> record);

    void write(int format, Saved draft, JsonObject target);

    /** For a form that has been registered with the class of its keys. */
    record OfClass<K>(Class<K> type, SavedEdits edits) implements DraftKeys {
        @Override
        public Object read(int format, Document draft, Optional<Object> record) {
            return edits.formats.read(format, draft.field("key").toString(), TypeToken.get(type));
        }

        @Override
        public void write(int format, Saved draft, JsonObject target) {
            target.add("key", edits.tree(format, type.cast(draft.key()), TypeToken.get(type)));
        }
    }

    /** A table does not know its forms, so a key says what it is, unless it is that of the draft's record. */
    record OfTable<V>(Model<?, V> model, SavedEdits edits) implements DraftKeys {
        private static final List<Class<?>> TYPES =
                List.of(None.class, Long.class, Integer.class, String.class, UUID.class, LocalDate.class);

        @Override
        public Object read(int format, Document draft, Optional<Object> record) {
            return new InTable(
                    draft.field("form").getAsString(),
                    draft.optional("keyType")
                            .map(name -> typeThat(type -> type.getSimpleName().equals(name), name))
                            .map(type -> new OfClass<>(type, edits).read(format, draft, record))
                            .orElseGet(() -> model.keyOf(model.type.cast(record.orElseThrow()))));
        }

        @Override
        public void write(int format, Saved draft, JsonObject target) {
            InTable key = (InTable) draft.key();
            target.addProperty("form", key.form());
            if (draft.record()
                    .map(row -> model.keyOrNull(model.type.cast(row)))
                    .filter(key.key()::equals)
                    .isEmpty()) {
                writeKey(
                        format,
                        key.key(),
                        typeThat(
                                type -> type.isInstance(key.key()),
                                key.key().getClass().getName()),
                        target);
            }
        }

        private <K> void writeKey(int format, Object key, Class<K> type, JsonObject target) {
            target.addProperty("keyType", type.getSimpleName());
            target.add("key", edits.tree(format, type.cast(key), TypeToken.get(type)));
        }

        private Class<?> typeThat(Predicate<Class<?>> fits, String name) {
            return TYPES.stream()
                    .filter(fits)
                    .findFirst()
                    .orElseThrow(
                            () -> new IllegalArgumentException("A draft of '" + model.name + "' has a key of the class "
                                    + name + ". Use a Long, Integer, String, UUID or LocalDate."));
        }
    }
}
