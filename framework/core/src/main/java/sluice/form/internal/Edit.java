package sluice.form.internal;

import org.jspecify.annotations.Nullable;

/**
 * What the user has made of one field. Immutable.
 *
 * @param value the value, or null if the field is empty or its text is none
 * @param base what the field held before
 * @param kind how it stands to that
 * @param text the text as it was typed, where the value would be printed otherwise
 * @param problem why the text is no value
 * @param secret whether it must not be shown or saved
 */
public record Edit(
        @Nullable Object value,
        @Nullable Object base,
        Kind kind,
        @Nullable String text,
        @Nullable Message problem,
        boolean secret) {
    /** How an edit stands to the record. */
    public enum Kind {
        /** The user has changed it. */
        CHANGE,
        /** The user has changed it before the record was there. */
        BLIND,
        /** Only its spelling differs, so it goes on following the record. */
        SPELLING
    }

    /** Returns this as a change from another value. */
    public Edit over(@Nullable Object newBase) {
        return new Edit(value, newBase, Kind.CHANGE, text, problem, secret);
    }

    @Override
    public String toString() {
        return secret ? "***" : text != null ? text : String.valueOf(value);
    }
}
