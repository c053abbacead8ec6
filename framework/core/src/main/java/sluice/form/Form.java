package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Session;
import sluice.async.Worker;
import sluice.async.internal.outbox.WriteQueue;
import sluice.async.internal.run.Definition;
import sluice.form.internal.FormTable;
import sluice.form.internal.Message;
import sluice.form.internal.SavedDrafts;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Checks;
import sluice.store.internal.Settings;

/**
 * The editing of a kind of record: its fields, their checks, and where it is submitted to. It is an immutable
 * definition, usable on any thread and with any number of stores, and need not be added to one. Each setting returns a
 * new form, so use the finished constant everywhere. Functions given here run on the store's thread, and must be quick
 * and pure. {@code Records.form} declares one on a table.
 *
 * <p>Each key has a draft of its own, which holds only what the user has changed. It lasts until it is submitted or
 * discarded, or until a Reset or a sign-out. If a {@link Session} ends for a reason, it waits for its user's return.
 *
 * @param <K> the key
 * @param <R> the record
 */
public final class Form<K, R> extends SavedDrafts.Owner {
    /** The action that a form is submitted to. */
    record Submit<R, A>(AsyncAction<A, ?> action, Selector.Function3<R, R, Draft<R>, A> argument) {}

    static final class Declared<K, R> extends Settings<Declared<K, R>> {
        final String name;
        final Function<K, Selector<FormTable.Row>> source;
        final boolean isNew;
        FieldGroup<R> group;

        @Nullable
        Submit<R, ?> action;

        @Nullable
        FormTable table;

        @Nullable
        TableForms siblings;

        Function<Throwable, Map<String, String>> errors = Refusals::declared;
        boolean blocksOnConflict;

        Declared(String name, Function<K, Selector<FormTable.Row>> source, boolean isNew, FieldGroup<R> group) {
            Checks.that(!name.isBlank(), "A form needs a name");
            this.name = name;
            this.source = source;
            this.isNew = isNew;
            this.group = group;
        }
    }

    final Function<K, Selector<FormTable.Row>> source;
    final boolean isNew;
    final FieldGroup<R> group;
    final Spec spec;
    final @Nullable Submit<R, ?> action;
    final @Nullable FormTable table;
    final Function<Throwable, Map<String, String>> errors;
    final boolean blocksOnConflict;
    final boolean hasSecret;
    final boolean hasSlowChecks;

    /** Whether another blank could have other keys. */
    final boolean keepsItsBlank;

    final Drafts drafts;
    final AsyncAction<Question, Optional<Message>> slowCheck;
    private final Declared<K, R> declared;
    private final Selector<List<K>> unfinished;
    private final Service<Editor<K, R>> editor;

    Form(Declared<K, R> declared) {
        this.declared = declared;
        source = declared.source;
        isNew = declared.isNew;
        group = declared.group;
        spec = Spec.of(group);
        action = declared.action;
        table = declared.table;
        errors = declared.errors;
        blocksOnConflict = declared.blocksOnConflict;
        hasSecret = spec.has(part -> part.isSecret);
        hasSlowChecks = spec.has(part -> !part.slowChecks.isEmpty()
                || (part.group != null && part.group.rules.stream().anyMatch(rule -> rule.isRightSlowly() != null)));
        keepsItsBlank = table != null || spec.has(part -> part.row != null);
        drafts = declared.siblings != null ? declared.siblings.drafts : new Drafts(declared.name, this);
        slowCheck = SlowChecks.action(table == null ? declared.name : table.name() + "/" + declared.name, hasSecret);
        unfinished = new Unfinished<>(this).keys;
        editor = Service.of("form " + declared.name, store -> new Editor<>(this, store));
        announce();
    }

    /** Has its table take this for the form of its name. */
    void announce() {
        if (declared.siblings != null) {
            declared.siblings.note(declared.name, isNew, spec);
        }
    }

    /**
     * Declares a form for records that exist. Its name must be unique among the forms of a store.
     *
     * @param source selects the record of a key, such as {@code ISSUES::byKey} or a query's {@code data}
     * @param build makes the record to submit, from the one as it is now and a draft that has passed all checks
     */
    public static <K, R> Form<K, R> of(
            String name,
            Function<K, Selector<Optional<R>>> source,
            List<? extends Field<R, ?>> fields,
            BiFunction<R, Draft<R>, R> build) {
        requireNonNull(source, "source");
        return new Form<>(new Declared<>(
                name,
                (K key) -> requireNonNull(source.apply(key), "The source of a form gave no selector")
                        .map(FormTable.Row::of),
                false,
                new FieldGroup<>(fields, build)));
    }

    /**
     * Declares a form for a new record, which starts from {@code blank}, and again after each submit. Its key is NONE.
     */
    public static <R> Form<None, R> ofNew(
            String name, R blank, List<? extends Field<R, ?>> fields, BiFunction<R, Draft<R>, R> build) {
        requireNonNull(blank, "blank");
        return ofNewFor(name, (None none) -> blank, fields, build);
    }

    /** Like {@link #ofNew}, with a draft for each key, such as a new comment for each issue. */
    public static <K, R> Form<K, R> ofNewFor(
            String name, Function<K, R> blank, List<? extends Field<R, ?>> fields, BiFunction<R, Draft<R>, R> build) {
        requireNonNull(blank, "blank");
        return new Form<>(new Declared<>(
                name,
                (K key) -> Selector.constant(FormTable.Row.of(Optional.of(blank.apply(key)))),
                true,
                new FieldGroup<>(fields, build)));
    }

    /**
     * For Sluice's own modules.
     *
     * @hidden
     */
    @SuppressWarnings({"InvalidBlockTag", "exports"})
    public static FormTable.Forms onTable(FormTable table) {
        return new TableForms(table);
    }

    /** Adds a check of two fields, once each has a value that is right by itself. The second shows the message. */
    public <A, B> Form<K, R> check(
            Field<R, A> first, Field<R, B> second, BiPredicate<? super A, ? super B> isRight, String message) {
        return with(it -> it.group = group.check(first, second, isRight, message));
    }

    /**
     * Adds a check of any fields, once each applies and is right by itself, which an empty optional one is. The last
     * shows the message.
     */
    public Form<K, R> check(List<? extends Field<R, ?>> reads, Predicate<Draft<R>> isRight, String message) {
        return with(it -> it.group = group.check(reads, isRight, message));
    }

    /** Like {@link #check(List, Predicate, String)}, but in the background, as {@link Field#checkSlowly} describes. */
    public Form<K, R> checkSlowly(
            List<? extends Field<R, ?>> reads, Worker<Draft<R>, Boolean> isRight, String message) {
        return with(it -> it.group = group.checkSlowly(reads, isRight, message));
    }

    /**
     * Adds a check of the whole record, as {@link FieldGroup#checkRecord} describes. That is then built with each edit.
     */
    public Form<K, R> checkRecord(Function<? super R, Map<String, String>> problems) {
        return with(it -> it.group = group.checkRecord(problems));
    }

    /**
     * Blocks a submit until the user has settled each conflict, and the deletion of the record, with {@code keepMine}
     * or {@code takeTheirs}. A form on a table always does.
     */
    public Form<K, R> blockOnConflict() {
        return with(it -> it.blocksOnConflict = true);
    }

    /**
     * Sets the action that gets the record.
     *
     * @throws IllegalArgumentException if it is durable and a field is secret, since the outbox would save that; or if
     *     the form is on a table
     */
    public Form<K, R> submitsTo(AsyncAction<R, ?> action) {
        return submitsTo(action, (before, after, draft) -> after);
    }

    /**
     * Like {@link #submitsTo(AsyncAction)}, with an argument made from the record before and after the edits, and the
     * draft: for a PATCH or a merge. That of a waiting write is made again if one before it is refused or discarded.
     */
    public <A> Form<K, R> submitsTo(AsyncAction<A, ?> action, Selector.Function3<R, R, Draft<R>, A> argument) {
        requireNonNull(action, "The action is null. Is it declared further down?");
        Checks.that(table == null, "The form '" + this + "' submits to its table");
        if (hasSecret) {
            if (Definition.of(action).starter() == WriteQueue.STARTER) {
                throw new IllegalArgumentException(
                        "The form '" + this + "' has a secret field, which the durable '" + action + "' would save");
            }
            Definition.of(action).isSecret = true;
        }
        return with(it -> it.action = new Submit<>(action, requireNonNull(argument, "argument")));
    }

    /**
     * Sets how a failure is read, as {@link FieldErrors} describes. By default it is asked itself, and then its causes.
     *
     * @throws IllegalArgumentException if the form is on a table, whose back end has to throw {@link FieldErrors}
     */
    public Form<K, R> readErrorsWith(Function<Throwable, Map<String, String>> reader) {
        Checks.that(
                table == null, "The table of '" + this + "' reads its errors. Have its back end throw FieldErrors.");
        return with(it -> it.errors = requireNonNull(reader, "reader"));
    }

    /** Returns the selectors and actions of one key's draft. */
    public OpenForm<R> at(K key) {
        return new OpenForm<>(new Sheet<>(this, requireNonNull(key, "key")));
    }

    /**
     * Returns a selector of the keys whose drafts hold something that the user has entered and not yet got rid of,
     * refused writes too. It loads no query.
     */
    public Selector<List<K>> unfinished() {
        return unfinished;
    }

    /** Returns the fields, in their order. */
    public List<Field<R, ?>> fields() {
        return group.fields;
    }

    /** Returns the name. */
    public String name() {
        return declared.name;
    }

    @Override
    public String toString() {
        return declared.name;
    }

    /** For Sluice's own modules, on any thread. */
    @Override
    protected SavedDrafts savedDrafts() {
        return drafts;
    }

    /** For Sluice's own modules, on any thread. */
    @Override
    protected Map<String, Boolean> savedFields() {
        Map<String, Boolean> paths = new LinkedHashMap<>();
        spec.forEachSaved("", (path, field) -> paths.put(path, field.isInOptional));
        return paths;
    }

    /** For Sluice's own modules, on any thread. */
    @Override
    protected void requireOwn(Field<?, ?> field) {
        group.requireOwn(field);
    }

    private Form<K, R> with(Consumer<Declared<K, R>> change) {
        return new Form<>(declared.with(change));
    }

    Object slotOf(Object key) {
        return table == null ? key : new SavedDrafts.InTable(name(), key);
    }

    /** Returns nothing for the entry of another form on its table. */
    @SuppressWarnings("unchecked") // It is one of this form's keys.
    Optional<K> keyOf(Entry entry) {
        return entry.key instanceof SavedDrafts.InTable shared
                ? Optional.of((K) shared.key()).filter(key -> shared.form().equals(name()))
                : Optional.of((K) entry.key);
    }

    Editor<K, R> in(Store store) {
        return store.service(editor);
    }
}
