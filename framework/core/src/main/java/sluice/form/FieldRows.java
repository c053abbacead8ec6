package sluice.form;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.Worker;
import sluice.store.internal.Checks;

/**
 * A field that is a list of records, such as the lines of an order. Rows go by key, so messages and edits stay with
 * their row as it moves, and two people's changes to different rows merge. Its own value and checks are about the whole
 * list, which is null while a row is wrong. Immutable, and usable on any thread.
 *
 * @param <R> the record
 * @param <K> the key of a row
 * @param <L> a row
 */
public final class FieldRows<R, K, L> extends Field<R, List<L>> {
    FieldRows(Spec first, Spec spec, String path) {
        super(first, spec, path);
    }

    /**
     * Declares a list.
     *
     * @param name the name of the record's component
     * @param key never null, unique in the list, the same for the life of the row, and with a {@code toString} that
     *     tells it from others, as a UUID has
     * @param row the fields of each row
     */
    @SuppressWarnings("unchecked") // It is given this list's rows.
    public static <R, K, L> FieldRows<R, K, L> of(
            String name, Function<R, List<L>> read, Function<L, K> key, FieldGroup<L> row) {
        Spec spec = new Spec(Checks.named(name), read).with(it -> {
            it.keyOf = (Function<Object, @Nullable Object>) requireNonNull(key, "key");
            it.row = Spec.of(requireNonNull(row, "The group is null. Is it declared further down?"));
        });
        return new FieldRows<>(spec, spec, name);
    }

    /** Returns one row as a field, with the message and conflict of the row as a whole. */
    public Field<R, L> row(K key) {
        return new Field<>(first, requireNonNull(spec.row), Paths.ofRow(path, Paths.textOf(key)));
    }

    /** Returns one cell as a field. It is short for {@code row(key).at(cell)}. */
    public <V extends @Nullable Object> Field<R, V> at(K key, Field<L, V> cell) {
        return row(key).at(cell);
    }

    @Override
    public FieldRows<R, K, L> check(Predicate<? super List<L>> isRight, String message) {
        return typed(super.check(isRight, message));
    }

    @Override
    public FieldRows<R, K, L> check(Function<? super List<L>, Optional<String>> problem) {
        return typed(super.check(problem));
    }

    @Override
    public FieldRows<R, K, L> checkSlowly(Worker<? super List<L>, Boolean> isRight, String message) {
        return typed(super.checkSlowly(isRight, message));
    }

    @Override
    public FieldRows<R, K, L> debounce(Duration time) {
        return typed(super.debounce(time));
    }

    @Override
    public <C> FieldRows<R, K, L> onlyIf(Field<R, C> other, Predicate<? super C> applies) {
        return typed(super.onlyIf(other, applies));
    }

    private FieldRows<R, K, L> typed(Field<R, List<L>> changed) {
        return new FieldRows<>(changed.first, changed.spec, path);
    }
}
