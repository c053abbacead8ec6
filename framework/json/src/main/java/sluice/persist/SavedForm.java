package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.form.Form;
import sluice.form.internal.SavedDrafts;
import sluice.form.internal.SavedDrafts.Saved;
import sluice.form.internal.Submission;
import sluice.store.Effect;
import sluice.store.Setup;
import sluice.store.Store;

/** The drafts of one form. Each is an entry, whose rows are its submissions, of which a long outage makes many. */
@SuppressWarnings("unchecked") // An entry's head is a draft of this form.
final class SavedForm<K, R> extends SavedPart<Entities<K, Saved<K, R>>> {
    static final String SUBMISSIONS = "submissions";

    private static final Entities<String, Submission> NO_SUBMISSIONS = Entities.keyedBy(Submission::writeId);

    private final SavedDrafts<K, R> drafts;
    private final TypeToken<K> key;
    private final TypeToken<R> record;
    private final SavedEdits edits;
    private final Formats formats;
    private final Codec submissions;

    SavedForm(Form<K, R> form, Class<K> key, Class<R> record, Versions versions, SavedEdits edits) {
        super(PartNames.of(PartNames.DRAFTS, form.name()), versions);
        this.drafts = SavedDrafts.of(form);
        this.key = TypeToken.get(key);
        this.record = TypeToken.get(record);
        this.edits = edits;
        this.formats = edits.formats();
        this.submissions = Codec.ofRows(formats, NO_SUBMISSIONS, this::submission, this::json);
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
        return entry(new Saved<>(
                formats.read(format, draft.field("key").toString(), key),
                Optional.ofNullable(draft.fields().get("record"))
                        .map(json -> formats.read(format, json.toString(), record)),
                edits.edits(format, draft),
                List.of(),
                SavedEdits.messages(draft),
                draft.optional("reason")));
    }

    @Override
    String writeHead(int format, Entry entry) {
        Saved<K, R> draft = (Saved<K, R>) entry.head();
        JsonObject json = new JsonObject();
        json.add("key", edits.tree(format, draft.key(), key));
        draft.record().ifPresent(last -> json.add("record", edits.tree(format, last, record)));
        edits.addTo(json, format, draft.edits(), draft.messages());
        draft.reason().ifPresent(reason -> json.addProperty("reason", reason));
        return json.toString();
    }

    private Submission submission(int format, Document one) {
        return new Submission(
                Submission.Stage.valueOf(one.field("stage").getAsString()),
                one.field("write").getAsString(),
                edits.edits(format, one),
                SavedEdits.messages(one));
    }

    private JsonObject json(int format, Submission one) {
        JsonObject json = new JsonObject();
        json.addProperty("stage", one.stage().name());
        json.addProperty("write", one.writeId());
        edits.addTo(json, format, one.edits(), one.messages());
        return json;
    }

    private Entry entry(Saved<K, R> draft) {
        return new Entry(draft.key(), draft.with(List.of()), NO_SUBMISSIONS.putAll(draft.submissions()));
    }

    @Override
    void place(Setup setup, List<Entry> found) {
        drafts.restore(
                setup,
                found.stream()
                        .map(entry -> ((Saved<K, R>) entry.head())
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
    Entities<K, Saved<K, R>> capture(Store store) {
        return store.get(drafts.all());
    }

    @Override
    boolean isInitial(Entities<K, Saved<K, R>> all) {
        return all.isEmpty();
    }

    @Override
    void compare(@Nullable Entities<K, Saved<K, R>> before, Entities<K, Saved<K, R>> after, Entries target) {
        SavedPart.compare(before != null ? before : Entities.keyedBy(Saved::key), after, target, this::entry);
    }
}
