package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Session;
import sluice.async.internal.outbox.WriteQueue;
import sluice.async.internal.run.Definition;
import sluice.form.internal.Message;
import sluice.form.internal.SavedDrafts;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Checks;

/**
 * The editing of a kind of record: its fields, their checks, and the action that saves it. It is an immutable
 * definition, usable on any thread and with any number of stores, and need not be added to one. Each setting returns a
 * new form, so use the finished constant everywhere. Functions given here run on the store's thread, and must be quick
 * and pure.
 *
 * <p>Each key has a draft of its own, which holds only what the user has changed. It lasts until it is submitted or
 * discarded, or until a Reset or the end of the {@link Session}.
 *
 * @param <K> the key
 * @param <R> the record
 */
public final class Form<K, R> extends SavedDrafts.Owner<K, R> {
    /** A check across fields. */
    record Rule<R>(
            Field<R, ?> shownAt, List<? extends Field<R, ?>> reads, Predicate<Draft<R>> isRight, Message message) {}

    /** The action that a form is submitted to. */
    record Target<R, A>(AsyncAction<A, ?> action, Selector.Function3<R, R, Draft<R>, A> argument) {}

    private record Settings<R>(
            List<Rule<R>> rules, @Nullable Target<R, ?> target, Function<Throwable, Map<String, String>> errors) {}

    final Function<? super K, ? extends Selector<Optional<R>>> source;
    final boolean isNew;
    final List<Field<R, ?>> fields;
    final BiFunction<R, Draft<R>, R> build;
    final Drafts<K, R> drafts;
    final AsyncAction<SlowChecks.Question, Optional<Message>> slowCheck;
    private final String name;
    private final Settings<R> settings;
    private final Service<Editor<K, R>> editor;

    private Form(
            String name,
            Function<? super K, ? extends Selector<Optional<R>>> source,
            boolean isNew,
            List<? extends Field<R, ?>> fields,
            BiFunction<R, Draft<R>, R> build,
            Settings<R> settings) {
        if (name.isBlank() || fields.stream().map(Field::name).distinct().count() < fields.size()) {
            throw new IllegalArgumentException(
                    "A form needs a name, and each of its fields one of its own: '" + name + "' has " + fields);
        }
        this.name = name;
        this.source = requireNonNull(source, "source");
        this.isNew = isNew;
        this.fields = List.copyOf(fields);
        this.build = requireNonNull(build, "build");
        this.settings = settings;
        this.drafts = new Drafts<>(this);
        this.slowCheck = SlowChecks.action(name, hasSecret());
        this.editor = Service.of("form " + name, store -> new Editor<>(this, store));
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
        return new Form<>(name, source, false, fields, build, new Settings<>(List.of(), null, Refusals::declared));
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
        Function<K, Selector<Optional<R>>> source = key -> {
            Optional<R> record = Optional.of(blank.apply(key));
            return Selector.constant(record);
        };
        return new Form<>(name, source, true, fields, build, new Settings<>(List.of(), null, Refusals::declared));
    }

    /** Adds a check of two fields, once each has a value that is right by itself. The second shows the message. */
    public <A, B> Form<K, R> check(
            Field<R, A> first, Field<R, B> second, BiPredicate<? super A, ? super B> isRight, String message) {
        requireNonNull(isRight, "isRight");
        return check(
                List.of(first, second),
                draft -> draft.optional(first).isEmpty()
                        || draft.optional(second).isEmpty()
                        || isRight.test(draft.get(first), draft.get(second)),
                message);
    }

    /**
     * Adds a check of any fields, once each is right by itself, which an empty optional one is. The last shows the
     * message.
     */
    public Form<K, R> check(List<? extends Field<R, ?>> reads, Predicate<Draft<R>> isRight, String message) {
        Checks.that(!reads.isEmpty(), "A check needs a field");
        reads.forEach(this::requireOwn);
        Rule<R> rule = new Rule<>(
                reads.get(reads.size() - 1),
                List.copyOf(reads),
                requireNonNull(isRight, "isRight"),
                Language.given(message));
        return with(new Settings<>(
                Stream.concat(settings.rules.stream(), Stream.of(rule)).toList(), settings.target, settings.errors));
    }

    /**
     * Sets the action that gets the record.
     *
     * @throws IllegalArgumentException if it is durable and a field is secret, since the outbox would save that
     */
    public Form<K, R> submitsTo(AsyncAction<R, ?> action) {
        return submitsTo(action, (before, after, draft) -> after);
    }

    /**
     * Like {@link #submitsTo(AsyncAction)}, with an argument made from the record before and after the edits, and the
     * draft: for a PATCH or a merge.
     */
    public <A> Form<K, R> submitsTo(AsyncAction<A, ?> action, Selector.Function3<R, R, Draft<R>, A> argument) {
        requireNonNull(action, "The action is null. Is it declared further down?");
        if (hasSecret()) {
            if (Definition.of(action).starter() == WriteQueue.STARTER) {
                throw new IllegalArgumentException(
                        "The form '" + name + "' has a secret field, which the durable '" + action + "' would save");
            }
            Definition.of(action).isSecret = true;
        }
        return with(new Settings<>(
                settings.rules, new Target<>(action, requireNonNull(argument, "argument")), settings.errors));
    }

    /**
     * Sets how a failure is read, as {@link FieldErrors} describes. By default it is asked itself, and then its causes.
     */
    public Form<K, R> readErrorsWith(Function<Throwable, Map<String, String>> reader) {
        return with(new Settings<>(settings.rules, settings.target, requireNonNull(reader, "reader")));
    }

    /** Returns the selectors and actions of one key's draft. */
    public OpenForm<R> at(K key) {
        return new OpenForm<>(new Sheet<>(this, requireNonNull(key, "key")));
    }

    /** Returns a selector of the keys whose drafts hold something that the user has entered and not yet got rid of. */
    public Selector<List<K>> unfinished() {
        return drafts.keys;
    }

    /** Returns the fields, in their order. */
    public List<Field<R, ?>> fields() {
        return fields;
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }

    /** For Sluice's own modules, on any thread. */
    @Override
    protected SavedDrafts<K, R> savedDrafts() {
        return drafts;
    }

    private Form<K, R> with(Settings<R> changed) {
        return new Form<>(name, source, isNew, fields, build, changed);
    }

    List<Rule<R>> rules() {
        return settings.rules;
    }

    @Nullable
    Target<R, ?> target() {
        return settings.target;
    }

    Map<String, String> errorsOf(Throwable failure) {
        return settings.errors.apply(failure);
    }

    boolean hasSecret() {
        return fields.stream().anyMatch(field -> field.isSecret);
    }

    Editor<K, R> in(Store store) {
        return store.service(editor);
    }

    void requireOwn(Field<R, ?> field) {
        if (!fields.contains(field)) {
            throw new IllegalArgumentException("The form '" + name + "' has the fields " + fields + ", and not this '"
                    + field + "'. List it, as the finished constant.");
        }
    }
}
