package sluice.demo;

import java.util.List;
import javafx.application.Application;

/** The command line. */
public final class Main {
    private Main() {}

    /** Opens the application, or says plainly why it cannot. */
    public static void main(String[] arguments) {
        try {
            if (Options.parse(List.of(arguments)).help()) {
                System.out.print(Options.USAGE);
                return;
            }
        } catch (IllegalArgumentException wrong) {
            System.err.println(wrong.getMessage() + " Try --help.");
            System.exit(2);
        }
        try {
            Application.launch(TodoApp.class, arguments);
        } catch (UnsupportedOperationException noDisplay) {
            System.err.println("Cannot open a window: " + noDisplay.getMessage());
            System.exit(1);
        }
    }
}
