package sluice.form;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The values of a form's fields: what the user has entered, and for the rest what the record holds. Immutable, and
 * usable on any thread.
 *
 * @param <R> the record
 */
public final class Draft<R> {
    private final Map<Field<R, ?>, FieldState> fields;

    Draft(Map<Field<R, ?>, FieldState> fields) {
        this.fields = fields;
    }

    /**
     * Returns a field's value, which is null only if the field is {@link Field#optional}.
     *
     * @throws IllegalArgumentException if it is not one of the form's fields, or of those that a check has named
     */
    @SuppressWarnings({"unchecked", "NullAway"}) // It is this field's own value.
    public <V extends @Nullable Object> V get(Field<R, V> field) {
        return (V) stateOf(field).value();
    }

    /** Like {@link #get}, for a record that holds an {@code Optional}. */
    public <V> Optional<V> optional(Field<R, V> field) {
        return Optional.ofNullable(get(field));
    }

    /** Returns whether the user has changed a field, as a PATCH needs to know. */
    public boolean isChanged(Field<R, ?> field) {
        return stateOf(field).dirty();
    }

    private FieldState stateOf(Field<R, ?> field) {
        FieldState state = fields.get(field);
        if (state == null) {
            throw new IllegalArgumentException("The field '" + field + "' is not among " + fields.keySet()
                    + ". List it, as the finished constant.");
        }
        return state;
    }
}
