package sluice.form.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import sluice.collection.Entities;
import sluice.store.Selector;
import sluice.store.Setup;

/** What of a form's drafts outlasts a restart. Any thread. */
public abstract class SavedDrafts<K, R> {
    /**
     * One draft, with nothing secret. Immutable.
     *
     * @param record the record as it was last seen
     * @param submissions those that wait
     * @param messages why it was refused: by field, and under "" for the whole
     * @param reason the message of the failure behind them
     */
    public record Saved<K, R>(
            K key,
            Optional<R> record,
            Map<String, Edit> edits,
            List<Submission> submissions,
            Map<String, Message> messages,
            Optional<String> reason) {
        /** Returns this with other submissions. */
        public Saved<K, R> with(List<Submission> others) {
            return new Saved<>(key, record, edits, others, messages, reason);
        }
    }

    /** The superclass of a form, which gives Sluice's modules its drafts and shows users nothing. */
    public abstract static class Owner<K, R> {
        protected abstract SavedDrafts<K, R> savedDrafts();
    }

    public static <K, R> SavedDrafts<K, R> of(Owner<K, R> form) {
        return form.savedDrafts();
    }

    /** Returns a selector of what there is to save. */
    public abstract Selector<Entities<K, Saved<K, R>>> all();

    /** Puts saved drafts into a store, in place of any others. Call it as the store restores its state. */
    public abstract void restore(Setup setup, List<Saved<K, R>> found);

    /** Returns the names of the fields that are saved, each with whether the record holds it in an Optional. */
    public abstract Map<String, Boolean> fields();
}
