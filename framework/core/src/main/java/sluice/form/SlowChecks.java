package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.form.internal.Message;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;

/** Runs the slow checks of one form in one store. Store's thread only. */
final class SlowChecks<K, R> {
    /** The argument of a run. Not a record, since the value may be secret. */
    static final class Question {
        final Field<?, ?> field;
        final Object value;

        Question(Field<?, ?> field, Object value) {
            this.field = field;
            this.value = value;
        }

        @Override
        public String toString() {
            return field.name();
        }
    }

    private record Place(Object key, Field<?, ?> field) {}

    /** One question, from its debounce to its answer. */
    private final class Asking {
        final Sheet<K, R> sheet;
        final Field<R, ?> field;
        final Object value;
        final List<Consumer<Entry.@Nullable Answer>> waiting = new ArrayList<>(0);
        Subscription timer = () -> {};

        @Nullable
        Reply<Optional<Message>> run;

        boolean over;

        Asking(Sheet<K, R> sheet, Field<R, ?> field, Object value) {
            this.sheet = sheet;
            this.field = field;
            this.value = value;
        }

        void start() {
            timer.close();
            if (run == null && !over) {
                Reply<Optional<Message>> started = store.run(form.slowCheck.with(new Question(field, value)));
                run = started;
                started.whenDone(() -> answered(started));
            }
        }

        private void answered(Reply<Optional<Message>> done) {
            current.remove(new Place(sheet.key, field), this);
            Entry.Answer answer = over || done.isCancelled()
                    ? null
                    : new Entry.Answer(value, done.isCompletedExceptionally() ? Optional.empty() : done.join());
            if (answer != null
                    && FieldState.same(value, store.get(sheet.of(field).state).value())) {
                form.drafts.change(
                        store,
                        sheet.key,
                        entry -> entry.with(it -> it.answers = Entry.put(entry.answers, field.name(), answer)));
            }
            waiting.forEach(one -> one.accept(answer));
        }

        void cancel() {
            over = true;
            timer.close();
            if (run != null) {
                run.cancel(true);
            }
        }
    }

    private final Form<K, R> form;
    private final Store store;
    private final Map<Place, Asking> current = new HashMap<>();

    SlowChecks(Form<K, R> form, Store store) {
        this.form = form;
        this.store = store;
    }

    static AsyncAction<Question, Optional<Message>> action(String form, boolean hasSecret) {
        AsyncAction<Question, Optional<Message>> action = AsyncAction.of(
                form + "/check",
                (Question question, AsyncContext context) -> question.field.slowProblemOf(question.value, context));
        return hasSecret ? action.secret() : action;
    }

    /** Asks about a field's value after the debounce, in place of any older question. */
    void edited(Sheet<K, R> sheet, Field<R, ?> field) {
        if (!field.hasSlowChecks()) {
            return;
        }
        Optional<Object> value = store.get(sheet.unchecked(field))
                .filter(unused -> store.get(sheet.of(field).state).dirty());
        Asking asking = question(sheet, field, value.orElse(null));
        if (asking != null && asking.run == null) {
            asking.timer.close();
            asking.timer = store.schedule(field.pause, asking::start);
        }
    }

    /** Asks now, and tells the answer, or null if the question was cancelled. A later edit does not cancel it. */
    void ask(Sheet<K, R> sheet, Field<R, ?> field, Object value, Consumer<Entry.@Nullable Answer> then) {
        Asking asking = requireNonNull(question(sheet, field, value));
        asking.waiting.add(then);
        asking.start();
    }

    private @Nullable Asking question(Sheet<K, R> sheet, Field<R, ?> field, @Nullable Object value) {
        Place place = new Place(sheet.key, field);
        Asking older = current.get(place);
        if (older != null && FieldState.same(older.value, value)) {
            return older;
        }
        current.remove(place);
        if (older != null && older.waiting.isEmpty()) {
            older.cancel();
        }
        return value == null ? null : current.computeIfAbsent(place, unused -> new Asking(sheet, field, value));
    }

    void cancelAll() {
        List<Asking> all = List.copyOf(current.values());
        current.clear();
        all.forEach(Asking::cancel);
    }
}
