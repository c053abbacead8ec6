package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.ids.Versioning;
import sluice.async.internal.run.Failures;
import sluice.async.internal.session.Ownership;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.FormTable;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.values.Same;

/** Takes the submits of one form in one store through their checks to their target. Store's thread only. */
final class Submits<K, R> {
    private static final System.Logger LOG = System.getLogger("sluice.form");

    /** A submit under way. */
    final class Attempt {
        final Sheet<K, R> sheet;
        private final List<Reply<Boolean>> replies = new ArrayList<>();

        /** Those who submitted again, with more changes. */
        private final List<Reply<Boolean>> next = new ArrayList<>();

        /** The conflicts that the user has seen, and overrules. */
        private final Set<String> conflicts;

        private final Ownership.Stamp owner = store.get(Ownership.STAMP);
        private final boolean wasShown;
        private ByPath<Question.Answer> answers;

        /**
         * What has been asked over one state of the record is not asked again, even if its values do not equal
         * themselves.
         */
        private final Set<String> answered = new HashSet<>();

        private FormTable.@Nullable Row askedAbout;
        private final ByPath<Edit> changes;
        private boolean sent;
        private boolean isOver;

        private Attempt(Sheet<K, R> sheet, Snapshot draft) {
            this.sheet = sheet;
            this.conflicts = conflictsIn(draft);
            this.wasShown = editor.isShown(sheet.key);
            this.answers = draft.entry.answers;
            this.changes = Outcomes.changesIn(draft);
        }

        boolean isOver() {
            return isOver;
        }

        /** False once its draft has ended with the session, although its run goes on. */
        boolean hasDraft() {
            return attempts.get(sheet.key) == this;
        }

        /** @param failure null where a check has failed or was given up */
        void fail(@Nullable Throwable failure) {
            Map<String, String> errors = failure == null ? Map.of() : errorsOf(failure);
            if (failure != null
                    && !(failure instanceof CancellationException)
                    && (errors.isEmpty() || !editor.isShown(sheet.key))) {
                LOG.log(System.Logger.Level.WARNING, "The form '" + editor.form + "' could not be submitted", failure);
            }
            end(false, () -> editor.outcomes.refused(sheet, "", failure, errors));
        }

        void end(boolean succeeded, Runnable outcome) {
            boolean hasDraft = hasDraft();
            isOver = true;
            if (hasDraft) {
                attempts.remove(sheet.key);
                outcome.run();
                editor.settle(sheet);
            } else if (succeeded) {
                owner.owner().ifPresent(user -> editor.form.drafts.parking.forget(store, user, sheet.slot, changes));
            }
            replies.forEach(reply -> reply.succeed(succeeded));
            for (Reply<Boolean> reply : next) {
                if (succeeded && hasDraft) {
                    Lifecycle.of(store)
                            .whenSettled(() -> Editing.of(store, sheet).submit(reply));
                } else {
                    reply.succeed(false);
                }
            }
            if (hasDraft && wasShown) {
                editor.tidy(sheet);
            }
        }
    }

    private final Editor<K, R> editor;
    private final Store store;
    private final Map<K, Attempt> attempts = new LinkedHashMap<>();

    Submits(Editor<K, R> editor) {
        this.editor = editor;
        this.store = editor.store;
        Lifecycle.of(store).join(Lifecycle.Phase.CLEAR, attempts::clear, Lifecycle.Change.SIGN_OUT);
    }

    private static Set<String> conflictsIn(Snapshot draft) {
        return draft.conflicts().stream().map(place -> place.node().path).collect(Collectors.toSet());
    }

    void submit(Sheet<K, R> sheet, Snapshot draft, Reply<Boolean> reply) {
        Attempt running = attempts.get(sheet.key);
        if (running != null) {
            boolean hasMore = !editor.form.isNew && !Outcomes.changesIn(draft).isEmpty();
            (hasMore ? running.next : running.replies).add(reply);
        } else if (draft.entry.spent) {
            reply.succeed(true);
        } else if (!draft.isValid() || draft.isBlocked() || Lifecycle.of(store).isChanging()) {
            editor.change(sheet, entry -> entry.with(it -> it.tried = true));
            reply.succeed(false);
        } else {
            Attempt attempt = new Attempt(sheet, draft);
            attempt.replies.add(reply);
            attempts.put(sheet.key, attempt);
            editor.outcomes.begun(sheet, draft);
            proceed(attempt);
        }
    }

    /** The record may change while a slow check runs, so all is checked again after each. */
    private void proceed(Attempt attempt) {
        Snapshot draft = submitted(attempt);
        if (draft == null
                || !draft.isValid()
                || draft.isBlocked()
                || !attempt.conflicts.containsAll(conflictsIn(draft))) {
            attempt.fail(null);
            return;
        }
        if (!Same.as(draft.row, attempt.askedAbout)) {
            attempt.askedAbout = draft.row;
            attempt.answered.clear();
        }
        List<Question> open = draft.questions(draft.root).stream()
                .filter(one -> attempt.answered.add(one.id))
                .toList();
        if (open.isEmpty()) {
            attempt.sent = true;
            try {
                editor.target.send(attempt, draft);
            } catch (RuntimeException failure) {
                attempt.fail(failure);
            }
            return;
        }
        editor.slowChecks.ask(attempt.sheet, open, answers -> {
            if (!attempt.isOver
                    && answers.filter(all ->
                                    all.values().allMatch(one -> one.problem().isEmpty()))
                            .isPresent()) {
                attempt.answers = attempt.answers.putAll(answers.get());
                proceed(attempt);
            } else if (!attempt.isOver) {
                attempt.fail(null);
            }
        });
    }

    /** Returns null if it was typed while nobody was signed in, and someone is now. */
    private @Nullable Snapshot submitted(Attempt attempt) {
        Snapshot now = store.get(attempt.sheet.snapshot);
        return now.stored
                .sending()
                .filter(sent -> !attempt.owner.isSignedOut() || attempt.owner.equals(store.get(Ownership.STAMP)))
                .map(sent -> now.with(now.stored.asOf(sent).with(it -> it.answers = attempt.answers)))
                .orElse(null);
    }

    /** Sends an attempt again that has started no run. */
    void repeat(Attempt attempt) {
        attempt.sent = false;
        proceed(attempt);
    }

    Map<String, String> errorsOf(Throwable failure) {
        try {
            Map<String, String> errors = requireNonNull(editor.form.errors.apply(failure), "readErrorsWith gave null");
            Form.Submit<R, ?> submit = editor.form.action;
            boolean isOutdated = submit != null
                    && Failures.of(store).hintOf(failure).isConflict()
                    && Versioning.isConditional(submit.action());
            return isOutdated && errors.keySet().stream().allMatch(String::isEmpty)
                    ? Map.of("", Language.CHANGED)
                    : errors;
        } catch (RuntimeException mistake) {
            store.report(mistake);
            return Map.of();
        }
    }

    void abandonChecking() {
        List.copyOf(attempts.keySet()).forEach(this::abandonChecking);
    }

    void abandonChecking(K key) {
        Attempt attempt = attempts.get(key);
        if (attempt != null && !attempt.sent) {
            attempt.fail(null);
        }
    }
}
