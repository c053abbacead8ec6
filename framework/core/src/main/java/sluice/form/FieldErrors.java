package sluice.form;

import java.util.Map;

/**
 * Implemented by exceptions that say which fields were wrong, as the HTTP adapter's does. A form shows the messages.
 * Called on the store's thread.
 */
public interface FieldErrors {
    /**
     * Returns a message for each wrong field, by its name or a path such as {@code address.city}; under "" for the
     * whole.
     */
    Map<String, String> fieldErrors();
}
