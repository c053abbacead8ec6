package sluice.tracker;

import javafx.application.Application;

/** On the class path, JavaFX cannot be started from a class that extends Application. */
public final class Main {
    private Main() {}

    /** Takes the folder for the database and the windows' files. */
    public static void main(String[] arguments) {
        if (arguments.length != 1) {
            System.err.println("Give the folder for the tracker's data.");
            System.exit(2);
        }
        try {
            Application.launch(TrackerApp.class, arguments);
        } catch (RuntimeException failure) { // The server's threads would keep the process alive.
            System.getLogger("sluice.tracker").log(System.Logger.Level.ERROR, "The tracker could not start", failure);
            System.exit(1);
        }
    }
}
