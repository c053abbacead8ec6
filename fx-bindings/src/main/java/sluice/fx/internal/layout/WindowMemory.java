package sluice.fx.internal.layout;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javafx.geometry.Point2D;
import javafx.geometry.Rectangle2D;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Ties;
import sluice.navigation.internal.Layout;
import sluice.navigation.internal.Layout.Frame;

/** The bounds of a window, and whether it is maximised. FX thread only. */
public final class WindowMemory {
    /** A frame's unseen border may lie beyond the screen. */
    private static final double BORDER = 12;

    private static final double LEAST_SIZE = 40;

    private final Stage stage;
    private final Memory memory;
    private @Nullable Rectangle2D normal;

    public WindowMemory(Ties ties, Stage stage, String name) {
        this.stage = stage;
        this.memory = new Memory(ties, name, this::note);
    }

    public void start() {
        restore();
        memory.watch(
                stage.xProperty(),
                stage.yProperty(),
                stage.widthProperty(),
                stage.heightProperty(),
                stage.maximizedProperty());
        stage.addEventFilter(WindowEvent.ANY, event -> {
            if (memory.ties.isClosed()) {
                return;
            }
            if (event.getEventType() == WindowEvent.WINDOW_SHOWING && normal != null && !stage.isMaximized()) {
                place(normal); // A screen may have gone while it was hidden.
            } else if (event.getEventType() == WindowEvent.WINDOW_SHOWN) {
                askForSizeAgain();
                readBounds();
            } else if (event.getEventType() == WindowEvent.WINDOW_HIDING) {
                memory.noteNow();
            }
        });
        readBounds();
    }

    /** On Linux, JavaFX 21 may lose a size that was asked for before showing, and the loss would be remembered. */
    private void askForSizeAgain() {
        double width = stage.getWidth();
        double height = stage.getHeight();
        if (stage.isResizable() && !stage.isMaximized() && !stage.isFullScreen()) {
            stage.setWidth(width + 1); // The same value would ask for nothing.
            stage.setHeight(height + 1);
            stage.setWidth(width);
            stage.setHeight(height);
        }
    }

    private void restore() {
        Frame frame = memory.layout().windows().get(memory.name);
        if (frame != null && frame.width() >= LEAST_SIZE && frame.height() >= LEAST_SIZE) {
            place(new Rectangle2D(frame.x(), frame.y(), frame.width(), frame.height()));
            stage.setMaximized(frame.maximized() && stage.isResizable());
        }
    }

    private void place(Rectangle2D remembered) {
        Rectangle2D bounds = onScreen(remembered);
        normal = bounds;
        stage.setX(bounds.getMinX());
        stage.setY(bounds.getMinY());
        // One that the user cannot size has the size of its content, which a later release may change.
        if (stage.isResizable()) {
            stage.setWidth(Math.max(bounds.getWidth(), stage.getMinWidth()));
            stage.setHeight(Math.max(bounds.getHeight(), stage.getMinHeight()));
        }
    }

    /** Bounds whose corners are all on screens stay. Others go onto the screen that has most of them. */
    private static Rectangle2D onScreen(Rectangle2D bounds) {
        List<Rectangle2D> screens = Stream.concat(Stream.of(Screen.getPrimary()), Screen.getScreens().stream())
                .map(Screen::getVisualBounds)
                .toList();
        boolean fits = Stream.of(bounds.getMinX() + BORDER, bounds.getMaxX() - BORDER)
                .flatMap(x -> Stream.of(bounds.getMinY() + BORDER, bounds.getMaxY() - BORDER)
                        .map(y -> new Point2D(x, y)))
                .allMatch(corner -> screens.stream().anyMatch(screen -> screen.contains(corner)));
        if (fits) {
            return bounds;
        }
        Rectangle2D screen = screens.stream()
                .max(Comparator.comparingDouble(one -> overlap(one, bounds)))
                .orElseThrow();
        double width = Math.min(bounds.getWidth(), screen.getWidth());
        double height = Math.min(bounds.getHeight(), screen.getHeight());
        return new Rectangle2D(
                Math.max(screen.getMinX(), Math.min(bounds.getMinX(), screen.getMaxX() - width)),
                Math.max(screen.getMinY(), Math.min(bounds.getMinY(), screen.getMaxY() - height)),
                width,
                height);
    }

    private static double overlap(Rectangle2D one, Rectangle2D other) {
        return Math.max(0, Math.min(one.getMaxX(), other.getMaxX()) - Math.max(one.getMinX(), other.getMinX()))
                * Math.max(0, Math.min(one.getMaxY(), other.getMaxY()) - Math.max(one.getMinY(), other.getMinY()));
    }

    private void readBounds() {
        boolean isNormal = !stage.isMaximized() && !stage.isIconified() && !stage.isFullScreen();
        // One that has always been maximised has no other bounds.
        if ((isNormal || (normal == null && stage.isMaximized()))
                && Double.isFinite(stage.getX() + stage.getY())
                && stage.getWidth() >= LEAST_SIZE
                && stage.getHeight() >= LEAST_SIZE) {
            normal = new Rectangle2D(stage.getX(), stage.getY(), stage.getWidth(), stage.getHeight());
        }
    }

    private Layout note(Layout layout) {
        readBounds();
        return normal == null || stage.isIconified() || stage.isFullScreen()
                ? layout
                : layout.withWindow(
                        memory.name,
                        new Frame(
                                normal.getMinX(),
                                normal.getMinY(),
                                normal.getWidth(),
                                normal.getHeight(),
                                stage.isMaximized()));
    }
}
