package sluice.demo.window;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import javafx.application.Application;
import javafx.fxml.FXMLLoader;
import javafx.scene.Scene;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import sluice.demo.developer.DeveloperTools;
import sluice.demo.window.Settings.Place;
import sluice.fx.View;
import sluice.store.Store;

/** Shows a store in a window that remembers its place. */
public final class MainWindow {
    private MainWindow() {}

    /** Loads the views and shows the window, on the FX thread. */
    public static void show(Stage stage, String title, Store store, DeveloperTools tools) {
        FXMLLoader loader = new FXMLLoader(MainWindow.class.getResource("main.fxml"));
        View view = View.load(store, loader, type -> type == DeveloperTools.class ? tools : null);
        view.scope()
                .select(Settings.DARK)
                .subscribe(dark -> Application.setUserAgentStylesheet(
                        (dark ? new PrimerDark() : new PrimerLight()).getUserAgentStylesheet()));
        stage.setTitle(title);
        Place place = store.get(Settings.PLACE);
        stage.setScene(new Scene(view.root(), place.width() - 1, place.height() - 1));
        stage.setMinWidth(520);
        stage.setMinHeight(480);
        stage.show();
        // After showing, since some Linux window managers disregard a size that was asked for before.
        restore(stage, place);
        // Once it closes, since a window reports its bounds piecemeal while it is being maximized.

        stage.addEventHandler(
                WindowEvent.WINDOW_HIDING,
                hiding -> store.dispatch(Settings.PLACE.set(placeOf(stage, store.get(Settings.PLACE)))));
    }

    private static void restore(Stage stage, Place place) {
        // The screen that it was on may be gone.
        if (place.placed()
                && !Screen.getScreensForRectangle(place.x(), place.y(), place.width(), 40)
                        .isEmpty()) {
            stage.setX(place.x());
            stage.setY(place.y());
        }
        stage.setWidth(place.width());
        stage.setHeight(place.height());
        stage.setMaximized(place.maximized());
    }

    private static Place placeOf(Stage stage, Place before) {
        return stage.isMaximized() || stage.isIconified()
                ? new Place(
                        before.placed(), before.x(), before.y(), before.width(), before.height(), stage.isMaximized())
                : new Place(true, stage.getX(), stage.getY(), stage.getWidth(), stage.getHeight(), false);
    }
}
