package sluice.form;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import sluice.form.internal.FormTable;
import sluice.form.internal.SavedDrafts;
import sluice.store.Selector;
import sluice.store.internal.Checks;

/** Declares the forms on one table. Any thread. */
final class TableForms implements FormTable.Forms {
    private final FormTable table;
    private final Drafts drafts;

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
            it.tablesDrafts = drafts;
            it.blocksOnConflict = true;
        }));
    }
}
