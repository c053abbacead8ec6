package sluice.form;

import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.form.internal.ByPath;
import sluice.form.internal.Message;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;

/** Runs the slow checks of one form in one store. Store's thread only. */
final class SlowChecks<K, R> {
    private record Spot(Object key, String path) {}

    /** One question, from its debounce to its answer. */
    private final class Asking {
        final Sheet<K, R> sheet;
        final Question question;
        final List<Consumer<Question.@Nullable Answer>> waiting = new ArrayList<>(0);
        Subscription timer = () -> {};

        @Nullable
        Reply<Optional<Message>> run;

        boolean over;

        Asking(Sheet<K, R> sheet, Question question) {
            this.sheet = sheet;
            this.question = question;
        }

        void start() {
            timer.close();
            if (run == null && !over) {
                Reply<Optional<Message>> started = store.run(editor.form.slowCheck.with(question));
                run = started;
                started.whenDone(() -> answered(started));
            }
        }

        private void answered(Reply<Optional<Message>> done) {
            current.remove(new Spot(sheet.key, question.shownAt), this);
            Question.Answer answer = over || done.isCancelled()
                    ? null
                    : new Question.Answer(
                            question.value, done.isCompletedExceptionally() ? Optional.empty() : done.join());
            if (answer != null && question.isSameAs(store.get(sheet.snapshot).questionAt(question.shownAt))) {
                editor.change(sheet, entry -> entry.with(it -> it.answers = entry.answers.put(question.id, answer)));
            }
            waiting.forEach(one -> one.accept(answer));
            if (!over && editor.isShown(sheet.key)) {
                review(sheet, store.get(sheet.snapshot), question.shownAt); // Someone may have cancelled the run.
            }
        }

        void cancel() {
            over = true;
            timer.close();
            if (run != null) {
                run.cancel(true);
            }
        }
    }

    private final Editor<K, R> editor;
    private final Store store;
    private final Map<Spot, Asking> current = new HashMap<>();

    SlowChecks(Editor<K, R> editor) {
        this.editor = editor;
        this.store = editor.store;
    }

    static AsyncAction<Question, Optional<Message>> action(String form, boolean hasSecret) {
        AsyncAction<Question, Optional<Message>> action = AsyncAction.of(
                form + "/check", (Question question, AsyncContext context) -> question.check.run(NONE, context));
        return hasSecret ? action.secret() : action;
    }

    /** Asks, after the debounce, whatever has come up since an earlier state of a draft, for whatever reason. */
    void follow(Sheet<K, R> sheet, @Nullable Snapshot before) {
        if (editor.form.hasSlowChecks && !Lifecycle.of(store).isChanging()) {
            Snapshot now = store.get(sheet.snapshot);
            if (before == null) {
                now.root.forEachPath(path -> review(sheet, now, path));
            } else if (now.root != before.root) {
                now.root.forEachChanged(before.root, path -> review(sheet, now, path));
            }
        }
    }

    private void review(Sheet<K, R> sheet, Snapshot draft, String path) {
        Question open = draft.questionAt(path);
        Spot spot = new Spot(sheet.key, path);
        Asking older = current.get(spot);
        if (older == null || !older.question.isSameAs(open)) {
            withdraw(spot);
            if (open != null && open.isEager) {
                Asking asking = new Asking(sheet, open);
                current.put(spot, asking);
                asking.timer = store.schedule(open.pause, asking::start);
            }
        }
    }

    private void withdraw(Spot spot) {
        Asking older = current.remove(spot);
        if (older != null && older.waiting.isEmpty()) {
            older.cancel();
        }
    }

    /**
     * Asks now, and tells the answers once all are there or one is no; or nothing if one is cancelled. A later edit
     * cancels none.
     */
    void ask(Sheet<K, R> sheet, List<Question> questions, Consumer<Optional<ByPath<Question.Answer>>> then) {
        Map<String, Question.Answer> answers = new HashMap<>();
        AtomicBoolean told = new AtomicBoolean();
        for (Question question : questions) {
            Spot spot = new Spot(sheet.key, question.shownAt);
            Asking older = current.get(spot);
            if (older != null && !older.question.isSameAs(question)) {
                withdraw(spot);
            }
            Asking asking = current.computeIfAbsent(spot, unused -> new Asking(sheet, question));
            asking.waiting.add(answer -> {
                Optional.ofNullable(answer).ifPresent(given -> answers.put(question.id, given));
                boolean decides = answer == null || answer.problem().isPresent() || answers.size() == questions.size();
                if (decides && !told.getAndSet(true)) {
                    then.accept(Optional.ofNullable(answer).map(unused -> ByPath.of(List.copyOf(answers.entrySet()))));
                }
            });
            asking.start();
        }
    }

    /** Gives up the questions about a draft that nothing waits for. */
    void cancel(K key) {
        List.copyOf(current.keySet()).stream()
                .filter(spot -> spot.key.equals(key))
                .forEach(this::withdraw);
    }

    void cancelAll() {
        List<Asking> all = List.copyOf(current.values());
        current.clear();
        all.forEach(Asking::cancel);
    }
}
