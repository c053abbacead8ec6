package sluice.records;

import java.util.List;
import java.util.Optional;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.RetryHint;

/**
 * One table on a server, as {@link Records} calls it. {@code Rest} of sluice-okhttp is the stock one; implement this
 * for JDBC or another client. Its methods block, on background threads, and get the server's own ids.
 *
 * <p>What they throw is judged as for a {@linkplain AsyncAction#durable durable} action: an I/O error makes a write
 * wait, and most else refuses it. A write may come twice, with the same {@link AsyncContext#idempotencyKey}.
 *
 * @param <K> the key of a row
 * @param <V> a row
 */
public interface Backend<K, V> {
    /** Someone else has changed the row. A back end throws it, and so does a write's handle. Usable on any thread. */
    class ConflictException extends IllegalStateException implements RetryHint {
        private static final long serialVersionUID = 1;

        /** Makes one. */
        public ConflictException(String message) {
            super(message);
        }

        @Override
        public boolean isRetryable() {
            return false;
        }

        @Override
        public boolean isRefusal() {
            return true;
        }

        @Override
        public boolean isConflict() {
            return true;
        }
    }

    /** Returns every row. Only a table that is loaded whole, and has no {@link Records#changesSince}, asks for that. */
    List<V> list(AsyncContext context) throws Exception;

    /** Returns one row as it is now, or nothing if there is none. */
    Optional<V> read(K key, AsyncContext context) throws Exception;

    /**
     * Adds a row, and returns it as it is stored, or nothing to have it read. If the server assigns ids, leave out the
     * row's temporary one, and always return the row.
     */
    Optional<V> insert(V row, AsyncContext context) throws Exception;

    /**
     * Changes a row, and returns it as it is stored, or nothing to have it read.
     *
     * @param before the row as the server is believed to have it
     * @param after that with the user's edit, and the same version
     * @throws ConflictException if the table has versions and the row's is not that of {@code before}, or the row has
     *     gone. Any failure that {@link RetryHint#isConflict is a conflict} will do.
     */
    Optional<V> update(K key, V before, V after, AsyncContext context) throws Exception;

    /**
     * Deletes a row.
     *
     * @throws ConflictException as {@link #update} does
     */
    void delete(K key, V before, AsyncContext context) throws Exception;
}
