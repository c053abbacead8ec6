package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import sluice.async.Outbox;
import sluice.async.RunEvent;
import sluice.async.internal.ids.Versioning;
import sluice.async.internal.outbox.Durable;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Failures;
import sluice.async.internal.run.Overlap;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.async.internal.run.Runner;
import sluice.collection.Entities;
import sluice.form.internal.Submission.Stage;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/** Takes the submits of one form in one store through their slow checks and their runs. Store's thread only. */
final class Submits<K, R> {
    private static final System.Logger LOG = System.getLogger("sluice.form");

    /** A submit under way. */
    private final class Attempt {
        final Sheet<K, R> sheet;
        final List<Reply<Boolean>> replies = new ArrayList<>();

        /** Those who submitted again, with more changes. */
        final List<Reply<Boolean>> next = new ArrayList<>();

        final boolean wasShown;
        int unanswered;
        boolean sent;

        @Nullable
        Object argument;

        long runId;

        Attempt(Sheet<K, R> sheet) {
            this.sheet = sheet;
            this.wasShown = editor.isShown(sheet.key);
        }

        boolean isOver() {
            return !all.contains(this);
        }

        /** False once its draft has ended with the session, although its run goes on. */
        boolean hasDraft() {
            return attempts.get(sheet.key) == this;
        }
    }

    private final Form<K, R> form;
    private final Store store;
    private final SlowChecks<K, R> slowChecks;
    private final Editor<K, R> editor;
    private final Outcomes<K, R> outcomes;
    private final Map<K, Attempt> attempts = new LinkedHashMap<>();
    private final Set<Attempt> all = new LinkedHashSet<>();

    Submits(Form<K, R> form, Store store, SlowChecks<K, R> slowChecks, Editor<K, R> editor) {
        this.form = form;
        this.store = store;
        this.slowChecks = slowChecks;
        this.editor = editor;
        this.outcomes = new Outcomes<>(form, store, editor);
        Lifecycle.of(store).join(Lifecycle.Phase.CLEAR, attempts::clear, Lifecycle.Change.SIGN_OUT);
        Form.Target<R, ?> target = form.target();
        if (target != null) {
            Runner.of(store).attach(target.action(), this::partOf);
        }
    }

    /** A part hears an event before any view does, and even if middleware stops it. */
    private <A extends @Nullable Object, T extends @Nullable Object> RunPart<A, T> partOf(Run<A, T> run) {
        return new RunPart<>() {
            @Override
            public void happened(RunEvent<A, T> event) {
                hear(event, Durable.writeIdOf(run));
            }
        };
    }

    void submit(Sheet<K, R> sheet, Reply<Boolean> reply) {
        Attempt running = attempts.get(sheet.key);
        if (running != null) {
            boolean hasMore = !form.isNew
                    && form.fields.stream()
                            .anyMatch(field -> store.get(sheet.of(field).state).isChanged());
            (hasMore ? running.next : running.replies).add(reply);
            return;
        }
        if (form.drafts.entry(store, sheet.key).spent) {
            reply.succeed(true);
            return;
        }
        boolean isRight = store.get(sheet.isLoaded)
                && form.fields.stream()
                        .allMatch(field -> store.get(sheet.problem(field)).isEmpty());
        if (!isRight || Lifecycle.of(store).isChanging()) {
            form.drafts.change(store, sheet.key, entry -> entry.with(it -> it.tried = true));
            reply.succeed(false);
            return;
        }
        Map<Field<R, ?>, Object> unchecked = new LinkedHashMap<>();
        form.fields.forEach(field -> store.get(sheet.unchecked(field)).ifPresent(value -> unchecked.put(field, value)));
        Attempt attempt = new Attempt(sheet);
        attempt.replies.add(reply);
        attempt.unanswered = unchecked.size();
        attempts.put(sheet.key, attempt);
        all.add(attempt);
        outcomes.begun(sheet);
        unchecked.forEach((field, value) -> slowChecks.ask(sheet, field, value, answer -> answered(attempt, answer)));
        if (unchecked.isEmpty()) {
            send(attempt, requireNonNull(form.target()));
        }
    }

    private void answered(Attempt attempt, Entry.@Nullable Answer answer) {
        if (attempt.isOver()) {
            return;
        }
        if (answer == null || answer.problem().isPresent()) {
            fail(attempt, null);
        } else if (--attempt.unanswered == 0) {
            send(attempt, requireNonNull(form.target()));
        }
    }

    private <A> void send(Attempt attempt, Form.Target<R, A> target) {
        attempt.sent = true;
        Reply<?> run;
        try {
            R record = store.get(attempt.sheet.record).orElseThrow();
            Draft<R> draft = outcomes.submitted(attempt.sheet);
            A argument = target.argument()
                    .apply(record, requireNonNull(form.build.apply(record, draft), "The form has built null"), draft);
            attempt.argument = argument;
            run = store.run(target.action().with(argument));
        } catch (RuntimeException failure) {
            fail(attempt, failure);
            return;
        }
        // The events tell the rest, unless the action has started no run for this.
        run.whenComplete((result, failure) -> store.execute(() -> {
            if (attempt.isOver() || attempt.runId != 0) {
                return;
            }
            if (Definition.of(target.action()).overlap == Overlap.IGNORE
                    && !(failure instanceof CancellationException)) {
                send(attempt, target); // That was the outcome of another record.
            } else {
                fail(attempt, failure != null ? failure : new CancellationException());
            }
        }));
    }

    private void hear(RunEvent<?, ?> event, @Nullable String writeId) {
        Attempt attempt = all.stream()
                .filter(one -> one.runId == event.runId()
                        || (one.sent
                                && one.runId == 0
                                && event instanceof RunEvent.Pending
                                && one.argument == event.argument()))
                .findFirst()
                .orElse(null);
        boolean parked = event instanceof RunEvent.Cancelled<?, ?> cancelled && cancelled.parked();
        Throwable failure = event instanceof RunEvent.Rejected<?, ?> rejected
                ? rejected.error()
                : event instanceof RunEvent.Cancelled && !parked ? new CancellationException() : null;
        if (attempt == null) {
            if (writeId != null && (failure != null || event instanceof RunEvent.Fulfilled)) {
                writeEnded(writeId, failure);
            }
        } else if (event instanceof RunEvent.Pending) {
            attempt.runId = event.runId();
            if (writeId != null && attempt.hasDraft()) {
                outcomes.dispatched(attempt.sheet.key, writeId);
            }
        } else if (failure != null) {
            fail(attempt, failure);
        } else if (event instanceof RunEvent.Fulfilled) {
            end(attempt, true, () -> outcomes.succeeded(attempt.sheet, ""));
        } else if (event instanceof RunEvent.Queued || parked) {
            end(attempt, true, () -> outcomes.queued(attempt.sheet, requireNonNull(writeId)));
        }
    }

    private void writeEnded(String writeId, @Nullable Throwable failure) {
        for (Entry<K, R> entry : form.drafts.all(store)) {
            if (entry.submissions.stream()
                    .anyMatch(
                            one -> one.stage() == Stage.QUEUED && one.writeId().equals(writeId))) {
                if (failure == null) {
                    outcomes.succeeded(new Sheet<>(form, entry.key), writeId);
                } else {
                    outcomes.refused(entry.key, writeId, failure, errorsOf(failure));
                }
                editor.tidy(entry.key);
            }
        }
    }

    /** A launch that did not restore the drafts may have sent their writes. */
    void forgetVanishedWrites() {
        Entities<String, Outbox.Unsent> unsent = store.get(Outbox.unsent());
        // An unreadable write goes by another id.
        if (unsent.stream().allMatch(write -> write.argument().isPresent())) {
            form.drafts.all(store).stream()
                    .flatMap(entry -> entry.submissions.stream())
                    .filter(one -> one.stage() == Stage.QUEUED
                            && unsent.get(one.writeId()).isEmpty())
                    .toList()
                    .forEach(one -> writeEnded(one.writeId(), null));
        }
    }

    /** @param failure null where a check has failed or was given up */
    private void fail(Attempt attempt, @Nullable Throwable failure) {
        Map<String, String> errors = failure == null ? Map.of() : errorsOf(failure);
        if (failure != null
                && !(failure instanceof CancellationException)
                && (errors.isEmpty() || !editor.isShown(attempt.sheet.key))) {
            LOG.log(System.Logger.Level.WARNING, "The form '" + form + "' could not be submitted", failure);
        }
        end(attempt, false, () -> outcomes.refused(attempt.sheet.key, "", failure, errors));
        form.fields.forEach(field -> slowChecks.edited(attempt.sheet, field));
    }

    private Map<String, String> errorsOf(Throwable failure) {
        try {
            Map<String, String> errors = requireNonNull(form.errorsOf(failure), "readErrorsWith gave null");
            boolean isOutdated = Failures.of(store).hintOf(failure).isConflict()
                    && Versioning.isConditional(requireNonNull(form.target()).action());
            return isOutdated && errors.keySet().stream().allMatch(String::isEmpty)
                    ? Map.of("", Language.CHANGED)
                    : errors;
        } catch (RuntimeException mistake) {
            store.report(mistake);
            return Map.of();
        }
    }

    private void end(Attempt attempt, boolean succeeded, Runnable outcome) {
        boolean hasDraft = attempt.hasDraft();
        all.remove(attempt);
        if (hasDraft) {
            attempts.remove(attempt.sheet.key);
            outcome.run();
        }
        attempt.replies.forEach(reply -> reply.succeed(succeeded));
        for (Reply<Boolean> reply : attempt.next) {
            if (succeeded && hasDraft) {
                Lifecycle.of(store)
                        .whenSettled(() -> Editor.at(store, attempt.sheet).submit(reply));
            } else {
                reply.succeed(false);
            }
        }
        if (hasDraft && attempt.wasShown) {
            editor.tidy(attempt.sheet.key);
        }
    }

    void abandonChecking() {
        List.copyOf(attempts.keySet()).forEach(this::abandonChecking);
    }

    void abandonChecking(K key) {
        Attempt attempt = attempts.get(key);
        if (attempt != null && !attempt.sent) {
            fail(attempt, null);
        }
    }
}
