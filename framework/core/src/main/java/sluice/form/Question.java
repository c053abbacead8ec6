package sluice.form;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.Worker;
import sluice.form.internal.Message;

/** What a slow check has yet to be asked. Not a record, since the value may be secret. Immutable. */
final class Question {
    /** The outcome, which counts only for that value. */
    record Answer(Object value, Optional<Message> problem) {}

    /** The path under which its answer is kept. */
    final String id;

    final String shownAt;
    final Object value;

    /** Whether it is asked as the user types, and not only for a submit. */
    final boolean isEager;

    final Duration pause;
    final Worker<None, Optional<Message>> check;

    Question(
            String id,
            String shownAt,
            Object value,
            boolean isEager,
            Duration pause,
            Worker<None, Optional<Message>> check) {
        this.id = id;
        this.shownAt = shownAt;
        this.value = value;
        this.isEager = isEager;
        this.pause = pause;
        this.check = check;
    }

    boolean isSameAs(@Nullable Question other) {
        return other != null && id.equals(other.id) && Spec.same(value, other.value);
    }

    @Override
    public String toString() {
        return shownAt;
    }
}
