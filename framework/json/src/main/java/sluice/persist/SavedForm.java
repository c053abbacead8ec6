package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.form.Form;
import sluice.form.internal.ByPath;
import sluice.form.internal.SavedDrafts;
import sluice.form.internal.SavedDrafts.All;
import sluice.form.internal.SavedDrafts.Saved;
import sluice.form.internal.Submission;
import sluice.records.Records;
import sluice.records.internal.sync.Wiring;
import sluice.store.Effect;
import sluice.store.Setup;
import sluice.store.Store;

/**
 * The drafts of one form, or of all on a table. Each is an entry, whose rows are its submissions, of which a long
 * outage makes many.
 */
final class SavedForm<R> extends SavedPart<All> {
    static final String SUBMISSIONS = "submissions";

    private static final Entities<String, Submission> NO_SUBMISSIONS = Entities.keyedBy(Submission::writeId);
    private static final TypeToken<Map<String, List<String>>> ROWS = new TypeToken<>() {};

    /** The key of the entry of a user whose sign-in has expired. */
    private record Parked(String user, Object key) {}

    private final SavedDrafts drafts;
    private final DraftKeys keys;
    private final Class<R> record;
    private final SavedEdits edits;
    private final Formats formats;
    private final Codec submissions;

    private SavedForm(
            String name, SavedDrafts drafts, DraftKeys keys, Class<R> record, Versions versions, SavedEdits edits) {
        super(name, versions);
        this.drafts = drafts;
        this.keys = keys;
        this.record = record;
        this.edits = edits;
        this.formats = edits.formats;
        this.submissions = Codec.ofRows(formats, NO_SUBMISSIONS, this::submission, this::json);
    }

    static <K, R> SavedForm<R> of(
            String name, Form<K, R> form, Class<K> key, Class<R> record, Versions versions, Formats formats) {
        SavedEdits edits = new SavedEdits(record, SavedDrafts.fieldsOf(form)::get, formats);
        return new SavedForm<>(
                name, SavedDrafts.of(form), new DraftKeys.OfClass<>(key, edits), record, versions, edits);
    }

    /** A table's migrations get the record that a draft remembers. */
    static <V> SavedForm<V> of(String name, Records<?, V> table, List<Migration> migrations, Formats formats) {
        Wiring<?, V> wiring = Wiring.of(table);
        SavedEdits edits = new SavedEdits(table.type(), path -> true, formats);
        Versions versions = new Versions(migrations.stream()
                .map(ofRow -> EditArguments.ofEachRow(ofRow, List.of("record")))
                .toList());
        return new SavedForm<>(
                name,
                wiring.forms.drafts(),
                new DraftKeys.OfTable<>(wiring.model, edits),
                table.type(),
                versions,
                edits);
    }

    @Override
    Codec codecOf(Object key) {
        return submissions;
    }

    @Override
    Raw migrated(Raw old, UnaryOperator<JsonElement> migrations) {
        JsonObject whole = old.head().fields().deepCopy();
        whole.add(SUBMISSIONS, old.data());
        Document draft = formats.document(migrations.apply(whole).toString());
        return new Raw(draft, draft.field(SUBMISSIONS));
    }

    @Override
    Entry readHead(int format, Document draft) {
        Optional<Object> last = Optional.ofNullable(draft.fields().get("record"))
                .map(json -> formats.read(format, json.toString(), TypeToken.get(record)));
        return entry(new Saved(
                keys.read(format, draft, last),
                draft.optional("user"),
                last,
                edits.edits(format, draft.field("edits")),
                draft.fields().has("idle"),
                List.of(),
                SavedEdits.messages(draft),
                draft.optional("reason")));
    }

    @Override
    String writeHead(int format, Entry entry) {
        Saved draft = (Saved) entry.head();
        JsonObject json = new JsonObject();
        keys.write(format, draft, json);
        draft.user().ifPresent(user -> json.addProperty("user", user));
        draft.record()
                .ifPresent(last -> json.add("record", edits.tree(format, record.cast(last), TypeToken.get(record))));
        edits.addTo(json, format, draft.edits(), draft.messages());
        if (draft.isIdle()) {
            json.addProperty("idle", true);
        }
        draft.reason().ifPresent(reason -> json.addProperty("reason", reason));
        return json.toString();
    }

    private Submission submission(int format, Document one) {
        return new Submission(
                Submission.Stage.valueOf(one.field("stage").getAsString()),
                one.field("write").getAsString(),
                edits.edits(format, one.field("edits")),
                SavedEdits.messages(one),
                one.fields().has("built") ? edits.edits(format, one.field("built")) : ByPath.empty(),
                one.fields().has("rows")
                        ? formats.read(format, one.field("rows").toString(), ROWS)
                        : Map.of());
    }

    private JsonObject json(int format, Submission one) {
        JsonObject json = new JsonObject();
        json.addProperty("stage", one.stage().name());
        json.addProperty("write", one.writeId());
        edits.addTo(json, format, one.edits(), one.messages());
        if (!one.built().isEmpty()) {
            json.add("built", edits.json(format, one.built()));
        }
        if (!one.rows().isEmpty()) {
            json.add("rows", edits.tree(format, one.rows(), ROWS));
        }
        return json;
    }

    private Entry entry(Saved draft) {
        return new Entry(
                keyOf(draft), draft.lasting(draft.user()).with(List.of()), NO_SUBMISSIONS.putAll(draft.submissions()));
    }

    private static Object keyOf(Saved draft) {
        return draft.user().<Object>map(user -> new Parked(user, draft.key())).orElse(draft.key());
    }

    @Override
    Optional<Entry> afterSignOut(Store store, Entry entry) {
        return Optional.of(entry).filter(one -> one.key() instanceof Parked);
    }

    @Override
    void place(Setup setup, List<Entry> found) {
        drafts.restore(
                setup,
                found.stream()
                        .map(entry -> ((Saved) entry.head())
                                .with(entry.rows().stream()
                                        .map(Submission.class::cast)
                                        .toList()))
                        .toList());
    }

    @Override
    void watch(Setup setup, Runnable changed) {
        setup.add(Effect.onChange(drafts.all(), (all, store) -> changed.run()));
    }

    @Override
    All capture(Store store) {
        return store.get(drafts.all());
    }

    @Override
    boolean isInitial(All all) {
        return all.own().isEmpty() && all.parked().isEmpty();
    }

    @Override
    void compare(@Nullable All before, All after, Entries target) {
        Entities<Object, Saved> none = Entities.keyedBy(SavedForm::keyOf);
        SavedPart.compare(before != null ? before.own() : none, after.own(), target, this::entry);
        SavedPart.compare(
                before != null ? none.putAll(before.parked()) : none, none.putAll(after.parked()), target, this::entry);
    }
}
