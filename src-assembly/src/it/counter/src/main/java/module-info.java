module counter {
    requires sluice.fx;

    exports counter to
            javafx.graphics;
}
