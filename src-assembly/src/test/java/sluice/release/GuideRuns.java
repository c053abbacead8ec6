package sluice.release;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.application.Application;
import javafx.scene.Node;
import javafx.scene.control.Labeled;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.junit.jupiter.api.Test;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;

/**
 * What a reader does with each application of the guides. It runs in their project's folder; see {@link GuidesTest}.
 */
public final class GuideRuns {
    private static final long PATIENCE = Long.getLong("patience", 60);

    private final FxRobot robot = new FxRobot();
    private final int port;
    private Process server;
    private Application application;

    private GuideRuns(int port) {
        this.port = port;
    }

    public static void main(String[] arguments) {
        int status = 1;
        try {
            FxToolkit.registerPrimaryStage();
            GuideRuns.class.getDeclaredMethod(arguments[0]).invoke(new GuideRuns(Integer.parseInt(arguments[1])));
            status = 0;
        } catch (Exception failure) {
            System.getLogger("guides").log(System.Logger.Level.ERROR, "The run failed", failure);
        } finally {
            ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
            System.exit(status);
        }
    }

    void readme() throws Exception {
        open("counter.Counter");
        click("Clicked 0 times");
        see("Clicked 1 times");

        open("Synced");
        robot.clickOn(".text-field").write("milk\n", 2);
        see("milk");
        serve();
        untilServerHas("milk");
    }

    void notes() throws Exception {
        open("notes.NotesApp");
        enter("Write a note and press Enter", "milk\nbread\n");
        enter("Search", "mi");
        see("1 shown");

        open("notes.NotesApp");
        see("2 shown");
    }

    void guests() throws Exception {
        serve();
        open("guests.GuestsApp");
        see("No entries yet");
        robot.clickOn(".text-field").write("Hello", 2);
        click("Post");
        see("Posted as number 1");
        see("Hello");

        server.destroyForcibly().waitFor();
        robot.clickOn(".text-field").write("Again", 2);
        click("Post");
        see("Not posted");
        assertThat(robot.lookup(".text-field").queryTextInputControl().getText())
                .isEqualTo("Again");
    }

    void tasks() throws Exception {
        serve();
        open("tasks.TasksApp");
        enter("New task", "milk\n");
        untilServerHas("milk");
        see("0 waiting");

        server.destroyForcibly().waitFor();
        click("milk");
        enter("New task", "bread\n");
        see("2 waiting");
        open("tasks.TasksApp");
        see("bread");

        Files.writeString(Path.of("db.json"), "{\"tasks\": []}");
        serve();
        untilServerHas("bread");
        see("milk: someone else was first");
        click("Keep mine");
        untilServerHas("\"done\": true");
    }

    void orders() throws Exception {
        serve();
        open("orders.OrdersApp");
        click("New order");
        enter("Customer", "Ann");
        click("Save");
        see("Lines: Add a line");

        open("orders.OrdersApp");
        click("New order");
        click("Start typing");
        robot.write("Tea", 20)
                .type(KeyCode.TAB)
                .write("3", 20)
                .type(KeyCode.TAB)
                .write("2.50", 20);
        see("Total: 7.50");
        click("Save");
        untilServerHas("Tea");
        click("Ann");
        see("Total: 7.50");
    }

    void signIn() throws Exception {
        // There is no keyring here, which is reported. The sign-in then goes on in memory.
        WaitForAsyncUtils.autoCheckException = false;
        serve("--middlewares", "auth.js");
        open("tasks.SignedInApp");
        enter("Name", "ann");
        enter("Password", "secre\n");
        see("Wrong name or password");
        enter("Password", "t\n");
        enter("New task", "milk\n");
        untilServerHas("milk");

        click("Sign out");
        see("Sign in");
    }

    void tests() throws Exception {
        for (String name : List.of("notes.NotesTest", "guests.GuestsTest", "tasks.TasksTest", "orders.OrdersTest")) {
            Class<?> type = Class.forName(name);
            List<Method> tests = Stream.of(type.getDeclaredMethods())
                    .filter(one -> one.isAnnotationPresent(Test.class))
                    .toList();
            assertThat(tests).isNotEmpty();
            for (Method test : tests) {
                test.setAccessible(true);
                test.invoke(type.getConstructor().newInstance());
            }
        }
    }

    private void serve(String... options) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                "node",
                System.getProperty("json.server"),
                "db.json",
                "--host",
                "127.0.0.1",
                "--port",
                String.valueOf(port)));
        command.addAll(List.of(options));
        server = new ProcessBuilder(command).inheritIO().start();
        WaitForAsyncUtils.waitFor(PATIENCE, SECONDS, () -> {
            try (Socket socket = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port)) {
                return socket.isConnected();
            } catch (IOException notYet) {
                return false;
            }
        });
    }

    private static void untilServerHas(String text) throws TimeoutException {
        WaitForAsyncUtils.waitFor(
                PATIENCE, SECONDS, () -> Files.readString(Path.of("db.json")).contains(text));
    }

    /** Ends the application that runs, and starts one. */
    private void open(String name) throws Exception {
        Application last = application;
        application = Class.forName(name)
                .asSubclass(Application.class)
                .getConstructor()
                .newInstance();
        FxToolkit.setupFixture(() -> {
            List.copyOf(Window.getWindows()).forEach(Window::hide);
            if (last != null) {
                last.stop();
            }
            application.start(new Stage());
            return null;
        });
    }

    private Node find(Predicate<Node> wanted) throws TimeoutException {
        Node[] found = new Node[1];
        WaitForAsyncUtils.waitFor(
                PATIENCE,
                SECONDS,
                () -> WaitForAsyncUtils.asyncFx(() -> {
                            found[0] = robot.lookup(wanted).tryQuery().orElse(null);
                            return found[0] != null;
                        })
                        .get());
        WaitForAsyncUtils.waitForFxEvents();
        return found[0];
    }

    private Node see(String start) throws TimeoutException {
        return find(node ->
                node instanceof Labeled label && String.valueOf(label.getText()).startsWith(start));
    }

    private void click(String start) throws TimeoutException {
        robot.clickOn(see(start));
    }

    private void enter(String prompt, String text) throws TimeoutException {
        robot.clickOn(find(node -> node instanceof TextField field && prompt.equals(field.getPromptText())))
                .type(KeyCode.END)
                .write(text, 2);
    }
}
