package sluice.form.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import sluice.collection.Entities;
import sluice.form.Field;
import sluice.store.Selector;
import sluice.store.Setup;

/** What outlasts a restart of the drafts of a form, or of all forms on a table. Any thread. */
public abstract class SavedDrafts {
    /**
     * One draft. Immutable.
     *
     * @param key for a table, an {@link InTable}
     * @param user whose it is, while their sign-in is expired
     * @param record the record as it was last seen
     * @param isIdle whether the edits change nothing, as those of fields that do not apply
     * @param submissions those that wait
     * @param messages why it was refused: by path, and under "" for the whole
     * @param reason the message of the failure behind them
     */
    public record Saved(
            Object key,
            Optional<String> user,
            Optional<Object> record,
            ByPath<Edit> edits,
            boolean isIdle,
            List<Submission> submissions,
            Map<String, Message> messages,
            Optional<String> reason) {
        public Saved with(List<Submission> others) {
            return new Saved(key, user, record, edits, isIdle, others, messages, reason);
        }

        /** Returns this with nothing secret, which takes time and so is left until it is stored. */
        public Saved lasting(Optional<String> owner) {
            return with(owner, edits.only((path, edit) -> edit.lasts()));
        }

        public Saved with(Optional<String> owner, ByPath<Edit> others) {
            return new Saved(key, owner, record, others, isIdle, submissions, messages, reason);
        }
    }

    /** The key of a draft among those of all forms on a table. */
    public record InTable(String form, Object key) {
        @Override
        public String toString() {
            return form + " " + key;
        }
    }

    /** The owner's drafts, and those of users whose sign-in has expired. */
    public record All(Entities<Object, Saved> own, List<Saved> parked) {}

    /** The superclass of a form, which gives Sluice's modules its drafts and shows users nothing. */
    public abstract static class Owner {
        protected abstract SavedDrafts savedDrafts();

        /**
         * Returns the paths of the fields that are saved, with [] for a row, and whether each is held in an Optional.
         */
        protected abstract Map<String, Boolean> savedFields();

        protected abstract void requireOwn(Field<?, ?> field);
    }

    /** Throws unless a field is one of a form's, or a part of one. */
    public static void requireOwn(Owner form, Field<?, ?> field) {
        form.requireOwn(field);
    }

    public static SavedDrafts of(Owner form) {
        return form.savedDrafts();
    }

    public static Map<String, Boolean> fieldsOf(Owner form) {
        return form.savedFields();
    }

    /** Returns whether they are a table's, which saves them with its rows. */
    public abstract boolean areOfATable();

    /** Returns a selector of what there is to save. */
    public abstract Selector<All> all();

    /** Puts saved drafts into a store, in place of any others. Call it as the store restores its state. */
    public abstract void restore(Setup setup, List<Saved> found);
}
