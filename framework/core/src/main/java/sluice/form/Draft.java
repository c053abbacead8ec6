package sluice.form;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The values of a form's fields: what the user has entered, and for the rest what the record holds. Immutable, and
 * usable on any thread.
 *
 * @param <R> the record
 */
public final class Draft<R> {
    private final GroupNode group;

    /** The fields that a check has named, or null for all. */
    private final @Nullable List<? extends Field<?, ?>> named;

    Draft(GroupNode group, @Nullable List<? extends Field<?, ?>> named) {
        this.group = group;
        this.named = named;
    }

    /**
     * Returns a field's value, which is null only if the field is {@link Field#optional}, or does not apply and the
     * record has none.
     *
     * @throws IllegalArgumentException if it is not one of the form's fields, or of those that a check has named
     */
    @SuppressWarnings({"unchecked", "NullAway"}) // It is this field's own value.
    public <V extends @Nullable Object> V get(Field<R, V> field) {
        Place place = placeOf(field);
        return (V)
                (!place.applies()
                        ? place.node().beneath
                        : place.isMuted() ? null : place.node().toBuildWith());
    }

    /** Like {@link #get}, for a record that holds an {@code Optional}. It is empty too if the field does not apply. */
    public <V> Optional<V> optional(Field<R, V> field) {
        return placeOf(field).applies() ? Optional.ofNullable(get(field)) : Optional.empty();
    }

    /** Returns whether the user has changed a field, as a PATCH needs to know. */
    public boolean isChanged(Field<R, ?> field) {
        return placeOf(field).isDirty();
    }

    private Place placeOf(Field<R, ?> field) {
        group.fields.requireOwn(field);
        if (named != null && named.stream().noneMatch(one -> Paths.isWithin(field.path, one.path))) {
            throw new IllegalArgumentException(
                    "The field '" + field + "' is not among " + named + ". List it, as the finished constant.");
        }
        Place place = Place.in(group, Paths.joined(group.path, field.path));
        if (place == null) {
            throw new IllegalArgumentException("There is no row with '" + field + "'");
        }
        return place;
    }
}
