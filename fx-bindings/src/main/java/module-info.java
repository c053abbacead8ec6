/** JavaFX bindings for a store, and the inspector. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // sluice.inject is built later.
module sluice.fx {
    requires transitive sluice.core;
    requires transitive javafx.controls;
    requires transitive javafx.fxml;

    exports sluice.fx;
    exports sluice.fx.control;
    exports sluice.fx.inspector;
    exports sluice.fx.internal.view to
            sluice.inject;
}
