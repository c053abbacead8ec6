package sluice.demo.window;

import javafx.fxml.FXML;
import javafx.scene.control.CheckMenuItem;
import sluice.fx.ViewScope;

/** The frame around the other views. */
final class MainController {
    private final ViewScope scope;

    @FXML
    private CheckMenuItem dark;

    MainController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        scope.bind(dark.selectedProperty(), Settings.DARK, Settings.DARK::set);
    }
}
