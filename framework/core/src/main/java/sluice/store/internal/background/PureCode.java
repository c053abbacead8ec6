package sluice.store.internal.background;

/** Marks a thread that is computing a selector outside the store's own loop, so that a dispatch can be refused. */
public final class PureCode {
    private static final ThreadLocal<PureCode> CURRENT = ThreadLocal.withInitial(PureCode::new);
    private int depth;

    public static PureCode enter() {
        PureCode current = CURRENT.get();
        current.depth++;
        return current;
    }

    public void exit() {
        depth--;
    }

    public static boolean isRunning() {
        return CURRENT.get().depth > 0;
    }
}
