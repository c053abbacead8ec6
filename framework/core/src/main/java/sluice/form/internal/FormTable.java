package sluice.form.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.status.Unseen;
import sluice.form.Draft;
import sluice.form.Field;
import sluice.form.Form;
import sluice.store.Selector;
import sluice.store.Store;

/** What forms need of a table that keeps its rows' edits itself. Methods with a store are for its thread. */
public interface FormTable {
    /**
     * An insert or update that was refused or is in conflict.
     *
     * @param before null for an insert
     * @param messages by the server's path; none for a conflict
     */
    record Held(String write, Object key, @Nullable Object before, Object after, Map<String, String> messages) {}

    /**
     * How a row stands.
     *
     * @param beneath the row without its held edits
     * @param isDeleted whether it is known not to exist
     */
    record Row(Optional<Object> beneath, List<Held> held, boolean isDeleted) {
        public static Row of(Optional<?> record) {
            return new Row(record.map(Object.class::cast), List.of(), false);
        }
    }

    /** The forms on one table, which share the place of their drafts. */
    interface Forms {
        SavedDrafts drafts();

        boolean haveEdited(Store store, Object key);

        /** Tells what has become of the user's own write: the server's answer, or the row without it. */
        void stored(Store store, Object key, Object sent, Object stored);

        <K, R> Form<K, R> editing(String name, List<? extends Field<R, ?>> fields, BiFunction<R, Draft<R>, R> build);

        <K, R> Form<K, R> adding(
                String name,
                Function<K, R> blank,
                List<? extends Field<R, ?>> fields,
                BiFunction<R, Draft<R>, R> build);

        /**
         * Returns why a row must not be sent, for the user, if a form's checks do not hold for it.
         *
         * @param mine the row that has passed them
         */
        Optional<String> objectionTo(Store store, Object merged, String form, Object mine, Object theirs);
    }

    String name();

    /** Returns a selector that loads the row while it is observed. */
    Selector<Row> row(Object key);

    /** Returns a selector of the held edits of all rows. */
    Selector<List<Held>> held();

    /** Returns a row with the fields of held edits that do not clash. */
    Object laidOver(Object row, List<Held> held);

    /**
     * Queues an edit in the place of held ones, and returns the key of its row.
     *
     * @param before null for an insert
     * @param replaced each with the fields that the form has a part in. Other fields that clash stay held.
     * @param checkedBy the form that must be asked before the edit is sent as part of another row, if any
     */
    Object write(Store store, @Nullable Object before, Object after, List<Held> replaced, @Nullable String checkedBy);

    /** Gives up the fields that are in these, and leaves other fields of the same writes held. */
    void discard(Store store, List<Held> held);

    /** Returns the texts of the keys of the rows that the server has yet to accept. */
    Set<String> unsavedKeys(Store store);

    boolean hasComponent(String name);

    /** Returns under what the refusal of a row is listed while nothing shows it. */
    Unseen.Topic topicOf(Object key);
}
