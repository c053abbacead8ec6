package sluice.demo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import javafx.application.Application;
import javafx.application.Platform;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;
import sluice.persist.PersistenceException;

/** Builds the store, shows its window, and closes the store at the end. JavaFX calls these methods. */
public final class TodoApp extends Application {
    private @Nullable Wiring wiring;

    /** For JavaFX. */
    public TodoApp() {}

    @Override
    public void init() {
        try {
            wiring = Wiring.open(Options.parse(getParameters().getRaw()));
        } catch (IOException | PersistenceException cannot) {
            System.err.println(cannot.getMessage());
            System.exit(1);
        }
    }

    @Override
    public void start(Stage stage) {
        requireNonNull(wiring).show(stage);
        stage.setOnHidden(hidden -> Platform.exit());
    }

    @Override
    public void stop() {
        requireNonNull(wiring).close();
    }
}
