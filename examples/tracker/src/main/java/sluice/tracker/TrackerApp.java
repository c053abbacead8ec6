package sluice.tracker;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import javafx.application.Application;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;

/** Starts the back end, and opens the first window. JavaFX calls these methods. */
public final class TrackerApp extends Application {
    private @Nullable Windows windows;

    @Override
    public void init() throws IOException {
        windows = new Windows(Path.of(getParameters().getRaw().get(0)));
    }

    @Override
    public void start(Stage unused) {
        requireNonNull(windows).show("First window");
    }

    @Override
    public void stop() {
        requireNonNull(windows).close();
    }
}
