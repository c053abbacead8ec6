package sluice.demo;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.demo.todos.Todos.TODOS;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Labeled;
import javafx.scene.input.KeyCode;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;
import sluice.demo.server.TodoServer;
import sluice.demo.status.Backend;
import sluice.demo.todos.Todo;
import sluice.demo.window.Settings;
import sluice.store.Action;
import sluice.store.Store;

/** Clicks and types through the real views, against the built-in server. */
class TodoAppTest {
    final FxRobot robot = new FxRobot();

    @TempDir
    Path data;

    Wiring app;
    Stage stage;

    private void launch(String... more) throws Exception {
        FxToolkit.registerPrimaryStage();
        app = Wiring.open(Options.parse(Stream.concat(Stream.of("--data", data.toString()), Stream.of(more))
                .toList()));
        robot.interact(() -> {
            stage = new Stage();
            app.show(stage);
        });
        until(stage::isFocused);
    }

    @AfterEach
    void quit() {
        robot.interact(() -> {
            List.copyOf(Window.getWindows()).forEach(Window::hide);
            app.close();
        });
    }

    private void until(Callable<Boolean> condition) throws TimeoutException {
        WaitForAsyncUtils.waitFor(
                60, SECONDS, () -> WaitForAsyncUtils.asyncFx(condition).get());
        WaitForAsyncUtils.waitForFxEvents();
    }

    private void untilText(String start) throws TimeoutException {
        until(() -> robot.lookup((Node node) -> node instanceof Labeled label
                        && isShowing(label)
                        && label.getText() != null
                        && label.getText().startsWith(start))
                .tryQuery()
                .isPresent());
    }

    private static boolean isShowing(Node node) {
        return node == null || (node.isVisible() && isShowing(node.getParent()));
    }

    private void untilRows(String... expected) throws TimeoutException {
        until(() -> robot.from(stage.getScene().getRoot()).lookup("#list").<Todo>queryListView().getItems().stream()
                .map(todo -> (todo.done() ? "x " : "") + todo.title())
                .toList()
                .equals(List.of(expected)));
    }

    private void add(String title) {
        robot.clickOn("#title")
                .interact(() -> robot.lookup("#title").queryTextInputControl().setText(title))
                .type(KeyCode.ENTER);
    }

    private void click(String accessibleText) {
        robot.clickOn(robot.lookup((Node node) -> accessibleText.equals(node.getAccessibleText()) && isShowing(node))
                .queryAs(Node.class));
    }

    @Test
    void todosAreAddedTickedRenamedAndDeletedAndOutliveARestart() throws Exception {
        String odd = "\"猫\" 'O'; DROP TABLE todos; 😀 مرحبا \\ <b>";
        launch();
        untilText("Nothing to do yet");
        robot.clickOn("#title").write("Milk").clickOn("#add");
        add(odd);
        add("Bread");
        untilRows("Milk", odd, "Bread");
        click("Done: Milk");
        untilRows("x Milk", odd, "Bread");
        robot.clickOn("Bread").type(KeyCode.F2).write("Rye").type(KeyCode.ENTER);
        untilRows("x Milk", odd, "Rye");
        click("Delete " + odd);
        untilRows("x Milk", "Rye");
        robot.clickOn("Undo");
        untilRows("x Milk", odd, "Rye");
        robot.clickOn("#open").push(KeyCode.SHORTCUT, KeyCode.D);
        untilText("All changes saved");
        robot.interact(() -> stage.setWidth(700));
        quit();

        Files.delete(data.resolve("cache/sluice.db")); // So that the rows must come from the server.
        launch();
        untilRows(odd, "Rye");
        untilText("Done  1");
        assertThat(app.store.get(Settings.DARK)).isTrue();
        assertThat(stage.getWidth()).isEqualTo(700);
    }

    @Test
    void aDamagedWriteHoldsUpTheOthersUntilTheUserDiscardsIt() throws Exception {
        Files.writeString(
                Files.createDirectories(data.resolve("cache/outbox")).resolve("000000000001.json"), "{\"form");
        launch();
        untilText("A change could not be sent");
        add("Milk");
        untilText("2 changes waiting");
        robot.clickOn("Undo mine");
        untilText("All changes saved");
        untilRows("Milk");
    }

    @Test
    void theKeyboardAloneIsEnough() throws Exception {
        launch();
        untilText("Nothing to do yet");
        robot.targetWindow(stage)
                .write("One")
                .type(KeyCode.ENTER)
                .write("Two")
                .type(KeyCode.ENTER)
                .write("Three")
                .type(KeyCode.ENTER);
        robot.push(KeyCode.SHORTCUT, KeyCode.L).type(KeyCode.SPACE, KeyCode.DOWN, KeyCode.DELETE);
        untilRows("x One", "Three");
        robot.type(KeyCode.ENTER).write("Lost").type(KeyCode.ESCAPE).push(KeyCode.SHORTCUT, KeyCode.Z);
        untilRows("x One", "Two", "Three");
        robot.push(KeyCode.SHORTCUT, KeyCode.K)
                .push(KeyCode.SHORTCUT, KeyCode.F)
                .write("TH");
        untilRows("Three");
        robot.write("x");
        untilText("No match");
        robot.type(KeyCode.ESCAPE).push(KeyCode.SHORTCUT, KeyCode.DIGIT3);
        untilText("Nothing ticked yet");
    }

    @Test
    void anEditMadeOfflineShowsAsUnsavedAndIsSentAfterARestart() throws Exception {
        launch();
        untilText("Nothing to do yet");
        robot.clickOn("_Developer").clickOn("Server is unreachable");
        untilText("Offline");
        add("Later");
        untilText("Not saved yet");
        untilText("1 change waiting");
        quit();

        launch();
        untilText("All changes saved");
        robot.clickOn("_Developer").clickOn("Expire the token");
        untilText("Access token 2");
        until(() -> !app.store.get(TODOS.state()).isPending());
        untilRows("Later");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1.0", "0.2.0"})
    void theDataOfAReleaseMovesIntoSqliteAndItsWritesGoOut(String version) throws Exception {
        Path sample = Path.of("src/test/resources/samples/version-" + version);
        try (Stream<Path> all = Files.walk(sample)) {
            for (Path file : all.skip(1).toList()) {
                Files.copy(file, data.resolve(sample.relativize(file)));
            }
        }

        launch();

        untilText("All changes saved");
        untilRows("x Milk", "Bread", "Eggs");
        assertThat(app.store.get(Settings.DARK)).isTrue();
        assertThat(data.resolve("cache"))
                .isDirectoryContaining("glob:**/sluice.db")
                .isDirectoryNotContaining("glob:**.json");
    }

    @Test
    void aChangeThatClashesWithAnotherUsersWaitsForADecision() throws Exception {
        launch();
        for (String title : List.of("Milk", "Bread")) {
            app.store
                    .run(TODOS.insert(new Todo(title, title, false, title.length())))
                    .get();
        }
        app.server.orElseThrow().setMood(TodoServer.Mood.UNREACHABLE);
        app.store.dispatch(
                Action.batch(TODOS.update("Milk", todo -> todo.withTitle("Oat milk")), TODOS.delete("Bread")));
        untilText("2 changes waiting");
        quit();
        try (TodoServer server = TodoServer.start(data.resolve("todos.db"));
                Store other = Store.builder()
                        .add(Backend.signedIn(server.url(), server.secret()))
                        .build()) {
            other.run(TODOS.refetch()).get();
            other.run(TODOS.update("Milk", todo -> todo.withTitle("Soy milk"))).get();
            other.run(TODOS.update("Bread", todo -> todo.withDone(true))).get();
        }

        launch();
        untilText("You wrote “Oat milk”, and someone else “Soy milk”");
        untilText("Not all saved");
        robot.clickOn("Keep mine");
        untilText("You deleted “Bread”");
        robot.clickOn("Undo mine");
        untilText("All changes saved");
        untilRows("Oat milk", "x Bread");
    }

    @Test
    void aRenameGoesOnWhileRowsArriveAboveIt() throws Exception {
        launch();
        untilText("Nothing to do yet");
        add("Old");
        untilText("All changes saved");
        robot.push(KeyCode.SHORTCUT, KeyCode.L).type(KeyCode.F2).write("Ne");
        app.store.run(TODOS.insert(new Todo("first", "Above", false, 0))).get();
        untilRows("Above", "Old");
        robot.write("w").type(KeyCode.ENTER);
        untilRows("Above", "New");
    }

    @Test
    void anUnreachableServerAndASecondInstanceGetPlainMessages() throws Exception {
        int closedPort;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            closedPort = free.getLocalPort();
        }
        launch("--server=http://127.0.0.1:" + closedPort);
        untilText("Offline: cannot reach http://127.0.0.1:" + closedPort);
        untilText("Could not load your todos");
        assertThatThrownBy(() -> Wiring.open(Options.parse(List.of("--data", data.toString()))))
                .hasMessageContaining("in use by another running instance");
    }

    @Test
    void aSecondWindowWithAStoreOfItsOwnFollowsTheFirst() throws Exception {
        launch();
        robot.clickOn("_Developer").clickOn("Open a second window");
        stage = (Stage) robot.window("Second window");
        until(() -> robot.from(stage.getScene().getRoot())
                .lookup("#live")
                .queryLabeled()
                .getText()
                .equals("Live"));
        for (String title : List.of("Milk", "Bread")) {
            app.store.dispatch(TODOS.insert(new Todo(title, title, false, title.length())));
        }
        untilRows("Milk", "Bread");
        app.store.dispatch(TODOS.update("Bread", todo -> todo.withTitle("Rye").withDone(true)));
        app.store.run(TODOS.delete("Milk")).get();
        untilRows("x Rye");
        app.server.orElseThrow().setMood(TodoServer.Mood.UNREACHABLE);
        untilText("Not live");
        app.server.orElseThrow().setMood(TodoServer.Mood.NORMAL);
        app.store.dispatch(TODOS.delete("Bread"));
        untilRows();
    }

    @Test
    void theScratchListHasAHundredThousandTodosOfItsOwn() throws Exception {
        launch();
        robot.clickOn("_Developer").clickOn("Open a scratch list of 100,000");
        untilText(String.format("All  %,d", 100_000));
        untilRows();
    }
}
