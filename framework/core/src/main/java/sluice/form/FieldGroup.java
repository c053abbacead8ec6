package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.Worker;
import sluice.form.internal.Message;
import sluice.store.internal.Checks;
import sluice.store.internal.Settings;

/**
 * The fields of a nested record or of a row, with their constructor and the checks across them. Any number of forms can
 * use it, through {@link Field#madeOf} or {@link FieldRows#of}. Immutable, and usable on any thread; each setting
 * returns a new one. Functions given here must be quick and pure, but for {@link #checkSlowly}.
 *
 * @param <R> the record
 */
public final class FieldGroup<R> {
    /** A check across fields, whose message the last one shows. It is either quick or slow. */
    record Rule(
            List<? extends Field<?, ?>> reads,
            @Nullable Predicate<Draft<?>> isRight,
            @Nullable Worker<Draft<?>, Boolean> isRightSlowly,
            Message message) {}

    final List<Field<R, ?>> fields;
    final List<Spec> specs;
    final List<Rule> rules;
    final List<Function<? super R, Map<String, String>>> recordChecks;
    final @Nullable R blank;
    private final BiFunction<R, Draft<R>, R> build;

    FieldGroup(List<? extends Field<R, ?>> fields, BiFunction<R, Draft<R>, R> build) {
        this(fields, build, List.of(), List.of(), null);
        Checks.that(
                fields.stream().map(Field::name).distinct().count() == fields.size(),
                "Each field needs a name of its own: " + fields);
        for (Field<R, ?> field : fields) {
            Checks.that(field.first == field.spec, "'" + field + "' is a part of another field. List that one.");
            Spec.Condition condition = field.spec.condition;
            Checks.that(
                    condition == null
                            || specs.subList(0, specs.indexOf(field.spec)).contains(condition.field().first),
                    "The field that '" + field + "' depends on must be listed before it, as the finished constant");
        }
    }

    private FieldGroup(
            List<? extends Field<R, ?>> fields,
            BiFunction<R, Draft<R>, R> build,
            List<Rule> rules,
            List<Function<? super R, Map<String, String>>> recordChecks,
            @Nullable R blank) {
        this.blank = blank;
        this.fields = List.copyOf(fields);
        this.specs = fields.stream().map(field -> field.spec).toList();
        this.build = requireNonNull(build, "build");
        this.rules = rules;
        this.recordChecks = recordChecks;
    }

    /**
     * Declares a group.
     *
     * @param build makes the record, with each edit, from the one as it is and a draft that has passed the group's
     *     checks. The former is null for a nested record that is not there yet, unless there is one to
     *     {@linkplain #startingFrom start from}. What it throws is shown as the record's message.
     * @throws IllegalArgumentException if two fields have one name, or one is secret
     */
    public static <R> FieldGroup<R> of(List<? extends Field<R, ?>> fields, BiFunction<R, Draft<R>, R> build) {
        Checks.that(
                fields.stream().noneMatch(field -> field.spec.isSecret),
                "A group cannot have a secret field, since its record would hold the value: " + fields);
        return new FieldGroup<>(fields, build);
    }

    /**
     * Gives the values of a nested record that is not there yet, such as false for a check box. Without this, its
     * fields are empty. An optional record is absent while each field is empty or as in this one.
     */
    public FieldGroup<R> startingFrom(R blank) {
        return new FieldGroup<>(fields, build, rules, recordChecks, requireNonNull(blank, "blank"));
    }

    /** Adds a check of two fields, once each has a value that is right by itself. The second shows the message. */
    public <A, B> FieldGroup<R> check(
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
     * Adds a check of any fields, once each applies and is right by itself, which an empty optional one is. The last
     * shows the message.
     */
    @SuppressWarnings("unchecked") // It is given this group's draft.
    public FieldGroup<R> check(List<? extends Field<R, ?>> reads, Predicate<Draft<R>> isRight, String message) {
        requireNonNull(isRight, "isRight");
        return with(reads, draft -> isRight.test((Draft<R>) draft), null, message);
    }

    /** Like {@link #check(List, Predicate, String)}, but in the background, as {@link Field#checkSlowly} describes. */
    @SuppressWarnings("unchecked") // It is given this group's draft.
    public FieldGroup<R> checkSlowly(
            List<? extends Field<R, ?>> reads, Worker<Draft<R>, Boolean> isRight, String message) {
        requireNonNull(isRight, "isRight");
        return with(reads, null, (draft, context) -> isRight.run((Draft<R>) draft, context), message);
    }

    /**
     * Adds a check of the record as it would be built, with each edit. Fields that are wrong by themselves have their
     * old values in it.
     *
     * @param problems gives messages by path, as {@link FieldErrors} has them, such as {@code lines[2].quantity}
     */
    public FieldGroup<R> checkRecord(Function<? super R, Map<String, String>> problems) {
        return new FieldGroup<>(
                fields, build, rules, Settings.plus(recordChecks, requireNonNull(problems, "problems")), blank);
    }

    private FieldGroup<R> with(
            List<? extends Field<R, ?>> reads,
            @Nullable Predicate<Draft<?>> isRight,
            @Nullable Worker<Draft<?>, Boolean> isRightSlowly,
            String message) {
        Checks.that(!reads.isEmpty(), "A check needs a field");
        reads.forEach(this::requireOwn);
        Rule rule = new Rule(List.copyOf(reads), isRight, isRightSlowly, Language.given(message));
        return new FieldGroup<>(fields, build, Settings.plus(rules, rule), recordChecks, blank);
    }

    void requireOwn(Field<?, ?> field) {
        if (!specs.contains(field.first)) {
            throw new IllegalArgumentException(
                    "The field '" + field + "' is not among " + fields + ". List it, as the finished constant.");
        }
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // They are this group's, and the contract tells of null.
    R build(@Nullable Object old, Draft<?> draft) {
        return requireNonNull(build.apply((R) old, (Draft<R>) draft), "The form has built null");
    }

    @SuppressWarnings("unchecked") // This group has built it.
    Map<String, String> problemsOf(Object record) {
        Map<String, String> all = new LinkedHashMap<>();
        recordChecks.forEach(check -> check.apply((R) record).forEach(all::putIfAbsent));
        return all;
    }
}
