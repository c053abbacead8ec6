package sluice.form;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import sluice.form.internal.FormTable;
import sluice.form.internal.Message;
import sluice.form.internal.SavedDrafts;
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

    void note(String name, Spec form) {
        declared.put(name, form);
    }

    @Override
    public Optional<String> objectionTo(Store store, Object merged, String form, Object mine, Object theirs) {
        Spec spec = declared.get(form);
        return spec != null && Recheck.passes(spec, mine, theirs, merged)
                ? Optional.empty()
                : Optional.of(store.get(Language.CURRENT).text(Message.of(Language.OUTDATED)));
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
