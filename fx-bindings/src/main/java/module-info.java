/** JavaFX bindings for a store, and the inspector. */
@org.jspecify.annotations.NullMarked
module sluice.fx {
    requires transitive sluice.core;
    requires transitive javafx.controls;
    requires transitive javafx.fxml;

    exports sluice.fx;
    exports sluice.fx.control;
    exports sluice.fx.inspector;
}
