module contacts {
    requires jdk.httpserver;
    requires sluice.fx;
    requires sluice.okhttp;

    exports contacts to
            javafx.graphics;

    opens contacts to
            javafx.fxml,
            sluice.fx,
            sluice.json,
            com.google.gson;
}
