package sluice.store;

/** Something that goes on until it is closed. */
@FunctionalInterface
public interface Subscription extends AutoCloseable {
    /** Ends it. Those that a store returns may be closed on any thread, and more than once. */
    @Override
    void close();
}
