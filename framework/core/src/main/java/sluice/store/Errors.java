package sluice.store;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Words a store's failures, and hands them to its error handler. Store's thread only. */
final class Errors {
    private final Loop loop;
    private final Consumer<? super Throwable> handler;

    @Nullable
    Action lastAction;

    Errors(Loop loop, Consumer<? super Throwable> handler) {
        this.loop = loop;
        this.handler = handler;
    }

    void threw(String what, Throwable failure) {
        String after = lastAction == null ? "" : " after '" + lastAction.actionType() + "'";
        report(new StoreException(what + " threw" + after, failure));
    }

    void endlessChain(int length) {
        String last = lastAction == null ? "" : ", last with '" + lastAction.actionType() + "'";
        report(new StoreException("Listeners or effects answered each other " + length + " times in a row" + last
                + ". The loop was stopped."));
    }

    /** The handler runs like a listener, so that it may dispatch or open a dialog. */
    void report(Throwable error) {
        loop.announce(() -> {
            try {
                handler.accept(error);
            } catch (Throwable second) {
                if (second != error) {
                    second.addSuppressed(error);
                }
                uncaught(second);
            }
        });
    }

    static void uncaught(Throwable error) {
        Thread current = Thread.currentThread();
        current.getUncaughtExceptionHandler().uncaughtException(current, error);
    }

    static IllegalStateException impure(Object work) {
        String what = work instanceof Action action ? "dispatch '" + action.actionType() + "'" : "use the store";
        return new IllegalStateException("A reducer or selector may not " + what + ". Use an Effect.");
    }
}
