package sluice.fx;

import javafx.application.Platform;
import sluice.store.Store;
import sluice.store.StoreThread;

/** Builds stores whose thread is the FX thread. */
public final class FxStore {
    private static final StoreThread FX_THREAD = new StoreThread() {
        @Override
        public boolean isCurrent() {
            return Platform.isFxApplicationThread();
        }

        @Override
        public void post(Runnable task) {
            try {
                Platform.runLater(task);
            } catch (IllegalStateException notStarted) {
                throw new IllegalStateException(
                        "JavaFX has not started. Build an FxStore in Application.init or start, or use Store.builder().",
                        notStarted);
            }
        }
    };

    private FxStore() {}

    /**
     * Returns a builder of such a store. Build it on any thread once JavaFX has started, as in {@code Application.init}
     * or {@code start}, and close it in {@code stop}.
     */
    public static Store.Builder builder() {
        return Store.builder().thread(FX_THREAD).add(FocusWatcher::install);
    }
}
