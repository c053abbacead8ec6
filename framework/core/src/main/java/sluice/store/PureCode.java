package sluice.store;

/** Marks a thread that is computing a selector outside the store's own loop, so that a dispatch can be refused. */
final class PureCode {
    private static final ThreadLocal<PureCode> CURRENT = ThreadLocal.withInitial(PureCode::new);
    private int depth;

    static PureCode enter() {
        PureCode current = CURRENT.get();
        current.depth++;
        return current;
    }

    void exit() {
        depth--;
    }

    static boolean isRunning() {
        return CURRENT.get().depth > 0;
    }
}
