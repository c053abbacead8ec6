package sluice.form;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.Worker;
import sluice.form.internal.Message;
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
public final class Field<R, V extends @Nullable Object> {
    private record Check<T>(T test, Message message) {}

    final Function<? super R, ? extends @Nullable V> read;
    private final String name;

    // Set only on a fresh copy, before it is returned.
    boolean isSecret;
    boolean isOptional;
    boolean isInOptional;
    Duration pause = Duration.ofMillis(300);
    private List<Check<Predicate<? super V>>> checks = List.of();
    private List<Check<Worker<? super V, Boolean>>> slowChecks = List.of();

    private Field(String name, Function<? super R, ? extends @Nullable V> read) {
        this.name = Checks.named(name);
        this.read = requireNonNull(read, "read");
    }

    /**
     * Declares a field. An empty one, whose value is null, is wrong unless it is {@link #optional}.
     *
     * @param name the name of the record's component, by which the server's errors and saved drafts find it
     */
    public static <R, V extends @Nullable Object> Field<R, V> of(String name, Function<R, V> read) {
        return new Field<>(name, read);
    }

    /** Declares an {@link #optional} field that the record holds in an {@code Optional}; see {@link Draft#optional}. */
    public static <R, V> Field<R, V> ofOptional(String name, Function<R, Optional<V>> read) {
        requireNonNull(read, "read");
        return new Field<R, V>(name, record -> read.apply(record).orElse(null))
                .optional()
                .with(it -> it.isInOptional = true);
    }

    /** Lets the field be empty. Its value is then null, and is not checked. */
    public Field<R, V> optional() {
        return with(it -> it.isOptional = true);
    }

    /**
     * Keeps the value out of saved drafts, logs and dev tools, along with the argument of the action that it is
     * submitted to. It is forgotten when the form is no longer shown.
     */
    public Field<R, V> secret() {
        return with(it -> it.isSecret = true);
    }

    /** Adds a check, which never sees null. The first that fails gives the message. */
    public Field<R, V> check(Predicate<? super V> isRight, String message) {
        return with(it -> it.checks = plus(checks, requireNonNull(isRight, "isRight"), message));
    }

    /**
     * Adds a check that runs in the background, 300 ms after the last edit, on a new value that has passed the others.
     * If it throws, the value counts as right, and the server has the last word.
     */
    public Field<R, V> checkSlowly(Worker<? super V, Boolean> isRight, String message) {
        return with(it -> it.slowChecks = plus(slowChecks, requireNonNull(isRight, "isRight"), message));
    }

    /** Sets how long after the last edit the slow checks begin. A submit does not wait for that. */
    public Field<R, V> debounce(Duration time) {
        Checks.notNegative(time, "The time");
        return with(it -> it.pause = time);
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }

    @SuppressWarnings("unchecked") // It is this field's own value.
    Optional<Message> problemOf(@Nullable Object value) {
        if (value == null) {
            return isOptional ? Optional.empty() : Optional.of(Message.of(Language.REQUIRED));
        }
        return checks.stream()
                .filter(check -> !check.test.test((V) value))
                .map(Check::message)
                .findFirst();
    }

    boolean hasSlowChecks() {
        return !slowChecks.isEmpty();
    }

    @SuppressWarnings("unchecked") // It is this field's own value.
    Optional<Message> slowProblemOf(Object value, AsyncContext context) throws Exception {
        for (Check<Worker<? super V, Boolean>> check : slowChecks) {
            if (!check.test.run((V) value, context)) {
                return Optional.of(check.message);
            }
        }
        return Optional.empty();
    }

    private static <T> List<Check<T>> plus(List<Check<T>> list, T test, String message) {
        return Settings.plus(list, new Check<>(test, Language.given(message)));
    }

    private Field<R, V> with(Consumer<Field<R, V>> change) {
        Field<R, V> copy = new Field<>(name, read);
        copy.isSecret = isSecret;
        copy.isOptional = isOptional;
        copy.isInOptional = isInOptional;
        copy.pause = pause;
        copy.checks = checks;
        copy.slowChecks = slowChecks;
        change.accept(copy);
        return copy;
    }
}
