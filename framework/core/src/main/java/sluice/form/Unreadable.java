package sluice.form;

import sluice.form.internal.Message;

/** A text is no value. */
final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient Message reason;

    Unreadable(String key, String... details) {
        super(key, null, false, false);
        this.reason = Message.of(key, details);
    }
}
