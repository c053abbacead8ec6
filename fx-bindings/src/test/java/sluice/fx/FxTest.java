package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.event.EventHandler;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.input.InputMethodEvent;
import javafx.scene.input.InputMethodHighlight;
import javafx.scene.input.InputMethodTextRun;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.StackPane;
import javafx.scene.robot.Robot;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import sluice.async.None;
import sluice.collection.Entities;
import sluice.store.ActionCreator;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.testing.VirtualClock;

/** A store on a virtual clock, a scope and a window. */
public abstract class FxTest {
    public record Row(int id, String text) {
        @Override
        public String toString() {
            return text;
        }
    }

    protected static final Slice<Integer> COUNT = Slice.of("count", 0);
    protected static final ActionCreator<Integer> ADD = COUNT.action("add", Integer::sum);
    protected static final Slice<Entities<Integer, Row>> ROWS = Slice.of("rows", Entities.keyedBy(Row::id));
    protected static final ActionCreator<UnaryOperator<Entities<Integer, Row>>> EDIT =
            ROWS.action("edit", (rows, edit) -> edit.apply(rows));

    protected final FxRobot robot = new FxRobot();
    protected final VirtualClock clock = new VirtualClock();
    protected final List<Throwable> errors = new CopyOnWriteArrayList<>();
    protected Store store;
    protected ViewScope scope;
    protected Stage stage;

    @BeforeAll
    static void startJavaFx() throws Exception {
        FxToolkit.registerPrimaryStage();
    }

    @BeforeEach
    void start() {
        store = FxStore.builder()
                .scheduler(clock)
                .add(COUNT, ROWS)
                .onError(errors::add)
                .build();
        scope = ViewScope.of(store);
        fx(() -> Thread.currentThread().setUncaughtExceptionHandler((thread, error) -> errors.add(error)));
    }

    @AfterEach
    void stop() {
        fx(() -> {
            List.copyOf(Window.getWindows()).forEach(Window::hide);
            store.close();
        });
        assertThat(errors).isEmpty();
    }

    protected static Entities<Integer, Row> rows(int count) {
        return ROWS.initial()
                .putAll(IntStream.range(0, count)
                        .mapToObj(id -> new Row(id, "row " + id))
                        .toList());
    }

    protected static <T> T call(Supplier<T> task) {
        try {
            return CompletableFuture.supplyAsync(task, Platform::runLater).get();
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) failed.getCause();
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
    }

    protected static void fx(Runnable task) {
        call(() -> {
            task.run();
            return null;
        });
    }

    /** Returns after the next frame's layout, and after what that has posted. */
    protected void frame() {
        CompletableFuture<None> laidOut = new CompletableFuture<>();
        Runnable listener = () -> laidOut.complete(NONE);
        fx(() -> {
            stage.getScene().addPostLayoutPulseListener(listener);
            Platform.requestNextPulse();
        });
        laidOut.join();
        fx(() -> stage.getScene().removePostLayoutPulseListener(listener));
    }

    protected void until(BooleanSupplier condition) {
        for (int frames = 0; !call(condition::getAsBoolean); frames++) {
            assertThat(frames).as("frames waited").isLessThan(1000);
            frame();
        }
    }

    protected void show(Supplier<? extends Node> content) {
        fx(() -> {
            stage = new Stage();
            stage.setScene(new Scene(new StackPane(content.get()), 400, 300));
            stage.setX(0);
            stage.setY(0);
            stage.show();
        });
        untilOnScreen();
        until(stage::isFocused);
        frame();
    }

    /**
     * A stage calls itself focused before the window manager has shown and placed it, and a click would miss it. It is
     * there once it feels the pointer at the place where it believes the pointer to be.
     */
    private void untilOnScreen() {
        AtomicBoolean felt = new AtomicBoolean();
        AtomicInteger moves = new AtomicInteger();
        EventHandler<MouseEvent> feel = event -> {
            Point2D believed = stage.getScene().getRoot().localToScreen(event.getSceneX(), event.getSceneY());
            felt.set(believed.distance(event.getScreenX(), event.getScreenY()) < 2);
        };
        fx(() -> stage.addEventFilter(MouseEvent.MOUSE_MOVED, feel));
        until(() -> {
            if (!felt.get()) {
                new Robot().mouseMove(390 + moves.incrementAndGet() % 2, 290);
            }
            return felt.get();
        });
        fx(() -> stage.removeEventFilter(MouseEvent.MOUSE_MOVED, feel));
    }

    protected void edit(UnaryOperator<Entities<Integer, Row>> edit) {
        fx(() -> store.dispatch(EDIT.with(edit)));
    }

    /** For two keys within one turn of the FX thread, which a robot cannot promise. */
    protected static void press(Node node, KeyCode code) {
        node.fireEvent(new KeyEvent(KeyEvent.KEY_PRESSED, "", "", code, false, false, false, false));
    }

    /** Does what an input method would. */
    protected static void compose(Node node, String composing, String committed) {
        List<InputMethodTextRun> runs = composing.isEmpty()
                ? List.of()
                : List.of(new InputMethodTextRun(composing, InputMethodHighlight.UNSELECTED_RAW));
        node.fireEvent(
                new InputMethodEvent(InputMethodEvent.INPUT_METHOD_TEXT_CHANGED, runs, committed, composing.length()));
    }

    protected static long stillReachable(List<? extends WeakReference<?>> references) {
        for (int i = 0; i < 10 && references.stream().anyMatch(reference -> reference.get() != null); i++) {
            System.gc();
        }
        return references.stream().filter(reference -> reference.get() != null).count();
    }
}
