package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.Outbox;
import sluice.async.RunEvent;
import sluice.async.internal.ids.Creating;
import sluice.async.internal.outbox.Durable;
import sluice.async.internal.outbox.WriteQueue;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Overlap;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.async.internal.run.Runner;
import sluice.async.internal.status.Audience;
import sluice.async.internal.status.Unseen;
import sluice.collection.Entities;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/** Submits to an action, and follows its runs: those of durable writes across restarts too. Store's thread only. */
final class ActionTarget<K, R> implements Target<K, R> {
    /** An attempt whose action has been started. */
    private final class Sent {
        final Submits<K, R>.Attempt attempt;
        final @Nullable Object argument;
        long runId;

        Sent(Submits<K, R>.Attempt attempt, @Nullable Object argument) {
            this.attempt = attempt;
            this.argument = argument;
        }
    }

    private final Editor<K, R> editor;
    private final Form<K, R> form;
    private final Store store;
    private final Outcomes<K, R> outcomes;
    private final List<Sent> underWay = new ArrayList<>();
    private boolean watchesStuckWrites;

    ActionTarget(Editor<K, R> editor) {
        this.editor = editor;
        this.form = editor.form;
        this.store = editor.store;
        this.outcomes = editor.outcomes;
        if (form.action != null) {
            Runner.of(store).attach(form.action.action(), this::partOf);
        }
    }

    /** A part hears an event before any view does, and even if middleware stops it. */
    private <A extends @Nullable Object, T extends @Nullable Object> RunPart<A, T> partOf(Run<A, T> run) {
        return new RunPart<>() {
            @Override
            public void happened(RunEvent<A, T> event) {
                String writeId = Durable.writeIdOf(run);
                if (event instanceof RunEvent.Rejected
                        && writeId != null
                        && !sheetsOf(writeId).isEmpty()) {
                    Unseen.of(store).withdraw(Audience.topicOf(run)); // Its draft takes it over.
                }
                hear(event, writeId, Creating.hasArrived(run));
            }
        };
    }

    @Override
    public void send(Submits<K, R>.Attempt attempt, Snapshot submitted) {
        send(attempt, submitted, requireNonNull(form.action));
    }

    private <A> void send(Submits<K, R>.Attempt attempt, Snapshot submitted, Form.Submit<R, A> submit) {
        A argument = argumentOf(attempt.sheet, "", submitted, submit);
        Sent sent = new Sent(attempt, argument);
        underWay.removeIf(other -> other.attempt.isOver());
        underWay.add(sent);
        // The events tell the rest, unless the action has started no run for this.
        store.run(submit.action().with(argument))
                .whenComplete((result, failure) -> store.execute(() -> {
                    if (attempt.isOver() || sent.runId != 0) {
                        return;
                    }
                    underWay.remove(sent);
                    if (Definition.of(submit.action()).overlap == Overlap.IGNORE
                            && !(failure instanceof CancellationException)) {
                        editor.submits.repeat(attempt); // That was the outcome of another record.
                    } else {
                        attempt.fail(failure != null ? failure : new CancellationException());
                    }
                }));
    }

    @SuppressWarnings("unchecked") // They are this form's records.
    private <A> A argumentOf(Sheet<K, R> sheet, String writeId, Snapshot submitted, Form.Submit<R, A> submit) {
        R before = (R) submitted.record.orElseThrow();
        R after = (R) submitted.root.buildOver(before);
        outcomes.built(sheet, writeId, submitted, after);
        return submit.argument().apply(before, after, new Draft<>(submitted.root, null));
    }

    private void hear(RunEvent<?, ?> event, @Nullable String writeId, boolean hasArrived) {
        Sent sent = underWay.stream()
                .filter(one -> !one.attempt.isOver())
                .filter(one -> one.runId == event.runId()
                        || (one.runId == 0 && event instanceof RunEvent.Pending && one.argument == event.argument()))
                .findFirst()
                .orElse(null);
        boolean parked = event instanceof RunEvent.Cancelled<?, ?> cancelled && cancelled.parked();
        Throwable failure = event instanceof RunEvent.Rejected<?, ?> rejected
                ? rejected.error()
                : event instanceof RunEvent.Cancelled && !parked ? new CancellationException() : null;
        boolean succeeded = event instanceof RunEvent.Fulfilled || (failure != null && hasArrived);
        if (sent == null) {
            if (writeId != null && (succeeded || failure != null)) {
                writeEnded(writeId, succeeded ? null : failure);
            }
            return;
        }
        Submits<K, R>.Attempt attempt = sent.attempt;
        if (event instanceof RunEvent.Pending) {
            sent.runId = event.runId();
            if (writeId != null && attempt.hasDraft()) {
                outcomes.dispatched(attempt.sheet, writeId);
            }
        } else if (succeeded) {
            attempt.end(true, () -> outcomes.succeeded(attempt.sheet, ""));
        } else if (failure != null) {
            attempt.fail(failure);
        } else if (event instanceof RunEvent.Queued || parked) {
            attempt.end(true, () -> outcomes.queued(attempt.sheet, requireNonNull(writeId)));
        }
        underWay.removeIf(one -> one.attempt.isOver());
    }

    private static Predicate<Submission> isQueuedAs(String writeId) {
        return one -> one.stage() == Stage.QUEUED && one.writeId().equals(writeId);
    }

    private List<Sheet<K, R>> sheetsOf(String writeId) {
        return editor.sheetsWith(entry -> entry.submissions.stream().anyMatch(isQueuedAs(writeId)));
    }

    private void writeEnded(String writeId, @Nullable Throwable failure) {
        for (Sheet<K, R> sheet : sheetsOf(writeId)) {
            if (failure == null) {
                outcomes.succeeded(sheet, writeId);
            } else {
                List<Submission> fromIt = editor.entry(sheet).submissions.stream()
                        .dropWhile(isQueuedAs(writeId).negate())
                        .toList();
                outcomes.refused(sheet, writeId, failure, editor.submits.errorsOf(failure));
                if (!form.isNew) {
                    rebuild(sheet, fromIt.get(0), fromIt.subList(1, fromIt.size()));
                }
            }
            editor.settle(sheet);
            editor.tidy(sheet);
        }
    }

    /** The writes behind one that has failed were built on its values, and would take those to the server after all. */
    private void rebuild(Sheet<K, R> sheet, Submission failed, List<Submission> later) {
        List<String> ids = later.stream()
                .map(Submission::writeId)
                .filter(id -> !id.isEmpty())
                .toList();
        if (!ids.isEmpty()) {
            WriteQueue.of(store).revise(ids, write -> rebuilt(sheet, write, failed));
        }
    }

    /**
     * Returns nothing if it goes back into the draft, because it no longer passes or there is no record to build it on.
     */
    private Optional<Object> rebuilt(Sheet<K, R> sheet, Outbox.Write<?> write, Submission failed) {
        Snapshot now = store.get(sheet.snapshot);
        Submission sent = now.stored.submissions.stream()
                .filter(one -> one.writeId().equals(write.id()))
                .findFirst()
                .orElseThrow();
        if (now.row.beneath().isEmpty()
                && failed.edits().entries().stream()
                        .allMatch(one -> sent.edits().has(one.getKey()))) {
            return Optional.ofNullable(write.argument());
        }
        Snapshot submitted = now.with(now.stored.asOf(sent));
        if (now.row.beneath().isPresent()
                && submitted.isValid()
                && submitted.conflicts().isEmpty()
                && allApply(sent, submitted)) {
            try {
                return Optional.of(argumentOf(sheet, write.id(), submitted, requireNonNull(form.action)));
            } catch (RuntimeException mistake) {
                store.report(mistake);
            }
        }
        outcomes.refused(sheet, write.id(), null, Map.of());
        return Optional.empty();
    }

    private static boolean allApply(Submission sent, Snapshot draft) {
        return sent.edits().entries().stream()
                .map(one -> draft.placeOf(one.getKey()))
                .allMatch(place -> place == null || place.applies());
    }

    @Override
    public void restored() {
        endVanishedWrites(null); // A launch that did not restore the drafts may have sent them.
        Selector<Integer> stuck = Outbox.unsent().where(Outbox.Unsent::stuck).count();
        if (!watchesStuckWrites && store.get(stuck) > 0) {
            watchesStuckWrites = true;
            // One that has no run is discarded without an event.
            store.subscribe(
                    stuck, (before, now) -> store.execute(() -> endVanishedWrites(new CancellationException())));
        }
    }

    private void endVanishedWrites(@Nullable Throwable failure) {
        Entities<String, Outbox.Unsent> unsent = store.get(Outbox.unsent());
        // An unreadable write goes by another id.
        if (!Lifecycle.of(store).isChanging()
                && unsent.stream().allMatch(write -> write.argument().isPresent())) {
            form.drafts.all(store).stream()
                    .flatMap(entry -> entry.submissions.stream())
                    .filter(one -> one.stage() == Stage.QUEUED && !unsent.containsKey(one.writeId()))
                    .toList()
                    .forEach(one -> writeEnded(one.writeId(), failure));
        }
    }
}
