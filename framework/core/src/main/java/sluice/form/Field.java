package sluice.form;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.Worker;
import sluice.store.internal.Checks;
import sluice.store.internal.Settings;

/**
 * One value of a record that a {@link Form} edits, with its checks. It is an immutable definition, usable on any thread
 * and in any number of forms. Each setting returns a new field, so use the finished constant everywhere.
 *
 * <p>A message is shown as it is, unless the {@link Language} has a text under that key. Functions given here must be
 * quick and pure, but for {@link #checkSlowly}.
 *
 * @param <R> the record
 * @param <V> the value
 */
public sealed class Field<R, V extends @Nullable Object> permits FieldRows {
    /** The declared field at which its path begins. */
    final Spec first;

    final Spec spec;
    final String path;

    Field(Spec first, Spec spec, String path) {
        this.first = first;
        this.spec = spec;
        this.path = path;
    }

    /**
     * Declares a field. An empty one, whose value is null, is wrong unless it is {@link #optional}. A text without
     * letters passes unless it is {@link #required}.
     *
     * @param name the name of the record's component, by which the server's errors and saved drafts find it
     */
    public static <R, V extends @Nullable Object> Field<R, V> of(String name, Function<R, V> read) {
        Spec spec = new Spec(Checks.named(name), read);
        return new Field<>(spec, spec, name);
    }

    /** Declares an {@link #optional} field that the record holds in an {@code Optional}; see {@link Draft#optional}. */
    public static <R, V> Field<R, V> ofOptional(String name, Function<R, Optional<V>> read) {
        requireNonNull(read, "read");
        Function<R, @Nullable V> unwrapped = record -> read.apply(record).orElse(null);
        Spec spec = new Spec(Checks.named(name), unwrapped).with(it -> {
            it.isOptional = true;
            it.isInOptional = true;
        });
        return new Field<>(spec, spec, name);
    }

    /**
     * Lets the field be empty. Its value is then null, and is not checked. So it is for a text that the user has
     * deleted, and for a nested record whose fields are all empty.
     */
    public Field<R, V> optional() {
        return with(it -> it.isOptional = true);
    }

    /** Makes a blank text as wrong as no value. It undoes {@link #optional}. */
    public Field<R, V> required() {
        return with(it -> {
            it.isOptional = false;
            it.needsText = true;
        });
    }

    /**
     * Keeps the value out of saved drafts, logs and dev tools, along with the argument of the action that it is
     * submitted to. It is forgotten when the form is no longer shown. It cannot be in a {@link FieldGroup}, or have
     * parts.
     */
    public Field<R, V> secret() {
        return with(it -> it.isSecret = true);
    }

    /**
     * Makes this a nested record, whose fields {@link #at} gives. Its value is what the group builds of them, and is
     * null while one of them is wrong.
     */
    public Field<R, V> madeOf(FieldGroup<V> group) {
        return with(it -> it.group = requireNonNull(group, "The group is null. Is it declared further down?"));
    }

    /**
     * Lets the field apply only while another has a right value that matches. Otherwise it is neither checked nor
     * dirty, {@link Draft#get} gives what the record has, and {@link Draft#optional} nothing.
     *
     * @param other one that is listed before this one, or a part of such
     */
    @SuppressWarnings("unchecked") // It is given the other's value.
    public <C> Field<R, V> onlyIf(Field<R, C> other, Predicate<? super C> applies) {
        return with(it -> it.condition = new Spec.Condition(
                requireNonNull(other, "other"), (Predicate<Object>) requireNonNull(applies, "applies")));
    }

    /** Adds a check, which never sees null. The first that fails gives the message. */
    public Field<R, V> check(Predicate<? super V> isRight, String message) {
        requireNonNull(isRight, "isRight");
        Optional<String> problem = Optional.of(Language.given(message).key());
        return check(value -> isRight.test(value) ? Optional.empty() : problem);
    }

    /** Adds a check that makes its message of the value, and gives nothing if that is right. */
    @SuppressWarnings("unchecked") // It is given this field's value.
    public Field<R, V> check(Function<? super V, Optional<String>> problem) {
        requireNonNull(problem, "problem");
        return with(it -> it.checks =
                Settings.plus(it.checks, value -> problem.apply((V) value).map(Language::given)));
    }

    /**
     * Adds a check that runs in the background, 300 ms after the last edit, on a new value that has passed the others.
     * If it throws, the value counts as right, and the server has the last word.
     */
    @SuppressWarnings("unchecked") // It is given this field's value.
    public Field<R, V> checkSlowly(Worker<? super V, Boolean> isRight, String message) {
        Spec.SlowCheck check = new Spec.SlowCheck(
                (Worker<Object, Boolean>) requireNonNull(isRight, "isRight"), Language.given(message));
        return with(it -> it.slowChecks = Settings.plus(it.slowChecks, check));
    }

    /** Sets how long after the last edit the slow checks begin. A submit does not wait for that. */
    public Field<R, V> debounce(Duration time) {
        Checks.notNegative(time, "The time");
        return with(it -> it.pause = time);
    }

    /**
     * Returns a field of this nested record or row as a field of the whole, for every binding, selector and check.
     *
     * @throws IllegalArgumentException if this is not {@link #madeOf} a group with that field
     */
    public <W extends @Nullable Object> Field<R, W> at(Field<V, W> part) {
        return new Field<>(first, part.spec, pathOf(part));
    }

    /** Like {@link #at(Field)}, for a list. */
    public <K, L> FieldRows<R, K, L> at(FieldRows<V, K, L> part) {
        return new FieldRows<>(first, part.spec, pathOf(part));
    }

    private String pathOf(Field<?, ?> part) {
        Checks.that(
                spec.parts().contains(part.first),
                "The field '" + path + "' is not made of a group with this '" + part
                        + "'. List it, as the finished constant.");
        return Paths.joined(path, part.path);
    }

    /** Returns the name, or for a part its path, such as {@code address.city} or {@code lines[KEY].quantity}. */
    public String name() {
        return path;
    }

    /** Returns whether the other is this field, or the same part of it. */
    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Field<?, ?> that && first == that.first && path.equals(that.path);
    }

    @Override
    public final int hashCode() {
        return path.hashCode();
    }

    @Override
    public String toString() {
        return path;
    }

    private Field<R, V> with(Consumer<Spec> change) {
        Checks.that(
                first == spec, "'" + path + "' is a part of another field. Give it its settings where it is declared.");
        Spec changed = spec.with(change);
        Checks.that(
                changed.row == null || changed.group == null, "The rows of '" + path + "' have their group already");
        Checks.that(
                !changed.isSecret || (changed.group == null && changed.row == null),
                "'" + path + "' has parts, and cannot be secret");
        return new Field<>(changed, changed, path);
    }
}
