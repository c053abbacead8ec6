package sluice.failure;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.internal.status.Unseen;
import sluice.async.internal.status.Unseen.Notice;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.form.Language;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.internal.Instruction;

/**
 * Something that has failed, and that no form or view has shown. It is listed until it is retried, dismissed, shown or
 * made good, or until a Reset or sign-out. Immutable, and usable on any thread.
 */
public final class Failure {
    private static final Entities<Long, Failure> NONE = Entities.keyedBy(Failure::id);
    private static final EntitySelector<Long, Failure> UNSEEN =
            EntitySelector.of(Selector.combine(Unseen.ALL, Language.current(), Failure::allOf));

    private final List<Notice> notices;
    private final String text;

    private Failure(List<Notice> notices, String text) {
        this.notices = List.copyOf(notices);
        this.text = text;
    }

    /**
     * Returns a selector of the newest 100, oldest first. Loads that have failed for one reason count as one. A write
     * that only waits for the network has not failed.
     *
     * <p>A failure has been shown if an open form has it, or the application has asked for it: by a handler or reducer
     * of that action's {@code rejected()}, by the result of {@code store.run}, or by observing the {@code state},
     * {@code error} or {@code status} that carries it. Observing only data does not count, and nor do a query's
     * {@code observe}, a table's {@code unsaved()}, which may only be counted, and a handler of {@code anyRejected()}.
     */
    public static EntitySelector<Long, Failure> unseen() {
        return UNSEEN;
    }

    private static Entities<Long, Failure> allOf(List<Notice> notices, Language language) {
        Map<Object, List<Notice>> alike = new LinkedHashMap<>();
        for (Notice notice : notices) {
            alike.computeIfAbsent(notice.isLoad() ? textOf(notice, language) : notice.id(), unused -> new ArrayList<>())
                    .add(notice);
        }
        return NONE.putAll(alike.values().stream()
                .map(some -> new Failure(some, textOf(some.get(0), language)))
                .toList());
    }

    private static String textOf(Notice notice, Language language) {
        return Wording.of(notice.error(), notice.hint(), language);
    }

    /** Returns its key. */
    public Long id() {
        return notices.get(0).id();
    }

    /**
     * Returns what to tell the user: what the server has said of a refused entry, or else a sentence in the store's
     * {@link Language}.
     */
    public String text() {
        return text;
    }

    /** Returns the name of the action, query, form or table that has failed. */
    public String source() {
        return requireNonNullElse(
                notices.get(0).query(), notices.get(0).topic().source().toString());
    }

    /** Returns the argument, or the key of the row or draft, unless there is none or it is secret. */
    public Optional<Object> subject() {
        return Optional.ofNullable(notices.get(0).topic().subject()).filter(subject -> subject != None.NONE);
    }

    /** Returns the error, whose message is for developers. */
    public Throwable error() {
        return notices.get(0).error();
    }

    /** Returns false for a conflict, which the user has to settle; for a secret; and for a draft with newer typing. */
    public boolean canRetry() {
        return notices.get(0).retry().isPresent();
    }

    /** Returns the action that takes it off the list and tries again. It does nothing unless that can be done. */
    public Action retry() {
        return Instruction.of(
                "failure/retry",
                source(),
                store -> notices.forEach(notice -> notice.retry()
                        .filter(again -> Unseen.of(store).dismiss(notice, false))
                        .ifPresent(store::dispatch)));
    }

    /**
     * Returns the action that takes it off the list. A refused edit or draft stays where it is. A load that goes on
     * failing, as a poll does, is not listed again before it has succeeded or is asked for.
     */
    public Action dismiss() {
        return Instruction.of(
                "failure/dismiss",
                source(),
                store -> notices.forEach(notice -> Unseen.of(store).dismiss(notice, true)));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Failure that && notices.equals(that.notices) && text.equals(that.text);
    }

    @Override
    public int hashCode() {
        return id().hashCode();
    }

    @Override
    public String toString() {
        return source() + ": " + text;
    }
}
