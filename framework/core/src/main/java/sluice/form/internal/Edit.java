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
        SPELLING,
        /**
         * Whether a row is there. An added one has no base, and a removed one no value. With both, it keeps a row whose
         * cells are edited, in case someone deletes it.
         */
        ROW,
        /** The texts of a list's keys, in their order. */
        ORDER
    }

    public static Edit of(Kind kind, @Nullable Object value, @Nullable Object base) {
        return new Edit(value, base, kind, null, null, false);
    }

    /** Returns whether it is worth keeping when no view shows it. */
    public boolean lasts() {
        return !secret && kind != Kind.SPELLING;
    }

    /** Returns this as a change from another value. */
    public Edit over(@Nullable Object newBase) {
        return new Edit(
                value, newBase, kind == Kind.ROW || kind == Kind.ORDER ? kind : Kind.CHANGE, text, problem, secret);
    }

    /** Returns what is left of this once its value is beneath it. */
    public @Nullable Edit asSpelling() {
        return text == null || problem != null ? null : new Edit(value, value, Kind.SPELLING, text, null, secret);
    }

    @Override
    public String toString() {
        return secret ? "***" : text != null ? text : String.valueOf(value);
    }
}
