package sluice.records.internal.sync;

import java.util.Map;
import sluice.form.FieldErrors;

/** A refusal of an edit as a whole, in words for the user. */
public final class Objection extends IllegalArgumentException implements FieldErrors {
    private static final long serialVersionUID = 1;
    private final String text;

    /** @param text for the user, or its key */
    public Objection(String text) {
        super(text);
        this.text = text;
    }

    @Override
    public Map<String, String> fieldErrors() {
        return Map.of("", text);
    }
}
