package sluice.bench;

import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.TimeUnit;
import javafx.application.Platform;

/** Makes JMH measure on the FX thread. An iteration keeps that thread busy, so no layout falls into it. */
public final class FxExecutor extends AbstractExecutorService {
    private volatile boolean shutDown;

    /** Starts JavaFX. JMH asks for this signature. */
    public FxExecutor(int threads, String prefix) {
        Platform.setImplicitExit(false);
        Platform.startup(() -> {});
    }

    @Override
    public void execute(Runnable task) {
        Platform.runLater(task);
    }

    @Override
    public void shutdown() {
        shutDown = true;
        Platform.exit();
    }

    @Override
    public List<Runnable> shutdownNow() {
        shutdown();
        return List.of();
    }

    @Override
    public boolean isShutdown() {
        return shutDown;
    }

    @Override
    public boolean isTerminated() {
        return shutDown;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
        return shutDown;
    }
}
