package sluice.persist;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Supplier;
import sluice.async.internal.Ownership.Stamp;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.Store;

/** A part of the state with a file of its own, in one store. */
interface SavedPart<T> {
    /** What was read from a file, ready to go into the store. */
    interface Found {
        /** If it is {@code foreign}, another user's, only that goes in which a sign-out would have left. */
        void place(Setup setup, boolean foreign);
    }

    String fileName();

    Selector<T> selector();

    /** Returns whether a value needs no file. */
    boolean isInitial(T value);

    /** Returns whether a later release may start from another value, which a needless file would hide. */
    default boolean hasDefault() {
        return false;
    }

    /** Reads a document, or throws before anything has changed. */
    Found read(Document document);

    /**
     * On the store's thread, takes what the file will hold. The supplier makes and checks the text in the background.
     */
    Supplier<String> capture(Store store, T value, Stamp stamp);

    /** Returns whether the file would differ now from when it was saved with this same value. */
    default boolean changesWithTime(Store store, T value) {
        return false;
    }

    /** Has {@code task} run, on the store's thread, when the file no longer holds although the value is the same. */
    default void whenOutdated(Store store, Runnable task) {}

    /** Escapes capitals too, since some file systems ignore case. */
    static String escaped(String name) {
        StringBuilder escaped = new StringBuilder();
        for (byte unit : name.getBytes(UTF_8)) {
            boolean plain = (unit >= 'a' && unit <= 'z') || (unit >= '0' && unit <= '9') || unit == '-' || unit == '_';
            escaped.append(plain ? String.valueOf((char) unit) : String.format("%%%02X", unit));
        }
        return escaped.toString();
    }
}
