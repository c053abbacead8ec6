package sluice.form;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.FormTable;
import sluice.form.internal.Message;
import sluice.form.internal.SavedDrafts;
import sluice.form.internal.Submission;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.internal.Checks;

/** Declares the forms on one table. Any thread. */
final class TableForms implements FormTable.Forms {
    private final FormTable table;
    final Drafts drafts;

    /** The newest of each name, which is the finished one. An edit may go out after a restart, with no form open. */
    private final Map<String, Spec> declared = new ConcurrentHashMap<>();

    TableForms(FormTable table) {
        this.table = table;
        this.drafts = new Drafts(table.name() + "/forms", null);
    }

    @Override
    public SavedDrafts drafts() {
        return drafts;
    }

    @Override
    public <K, R> Form<K, R> editing(
            String name, List<? extends Field<R, ?>> fields, BiFunction<R, Draft<R>, R> build) {
        return declared(name, false, table::row, fields, build);
    }

    @Override
    public <K, R> Form<K, R> adding(
            String name, Function<K, R> blank, List<? extends Field<R, ?>> fields, BiFunction<R, Draft<R>, R> build) {
        return declared(
                name,
                true,
                (K key) -> {
                    Optional<Object> record = Optional.of(blank.apply(key));
                    return table.held().map(held -> new FormTable.Row(record, held, false));
                },
                fields,
                build);
    }

    void note(String name, boolean isNew, Spec form) {
        if (!isNew) {
            declared.put(name, form);
        }
    }

    @Override
    public boolean haveEdited(Store store, Object key) {
        return !declared.isEmpty()
                && declared.keySet().stream()
                        .anyMatch(name -> !drafts.entry(store, new SavedDrafts.InTable(name, key))
                                .edits
                                .isEmpty());
    }

    @Override
    public void stored(Store store, Object key, Object sent, Object stored) {
        declared.forEach((name, form) -> {
            Object slot = new SavedDrafts.InTable(name, key);
            Entry entry = drafts.entry(store, slot);
            if (!entry.edits.isEmpty() && !form.areAlike(sent, stored)) {
                Submission own = new Submission(
                        Submission.Stage.QUEUED,
                        "",
                        Entering.between(form, stored, sent).only((path, edit) -> edit.kind() != Edit.Kind.ORDER),
                        Map.of(),
                        ByPath.empty(),
                        GroupNode.of(form, sent).keysOfLists());
                Entry next = OwnWrite.followed(entry, own, GroupNode.of(form, stored));
                drafts.change(store, slot, unused -> next);
            }
        });
    }

    @Override
    public Optional<String> objectionTo(Store store, Object merged, String form, Object mine, Object theirs) {
        Spec spec = declared.get(form);
        try {
            if (spec != null && Recheck.passes(spec, mine, theirs, merged)) {
                return Optional.empty();
            }
        } catch (RuntimeException mistake) {
            store.report(mistake);
        }
        return Optional.of(store.get(Language.CURRENT).text(Message.of(Language.OUTDATED)));
    }

    private <K, R> Form<K, R> declared(
            String name,
            boolean isNew,
            Function<K, Selector<FormTable.Row>> source,
            List<? extends Field<R, ?>> fields,
            BiFunction<R, Draft<R>, R> build) {
        Checks.that(
                fields.stream().noneMatch(field -> field.spec.isSecret),
                "The form '" + name + "' has a secret field, which its table would save");
        return new Form<>(new Form.Declared<>(name, source, isNew, new FieldGroup<>(fields, build)).with(it -> {
            it.table = table;
            it.siblings = this;
            it.blocksOnConflict = true;
        }));
    }
}
