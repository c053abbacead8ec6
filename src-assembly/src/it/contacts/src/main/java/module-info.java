module contacts {
    requires jdk.httpserver;
    requires sluice.fx;
    requires sluice.keychain;
    requires sluice.okhttp;
    requires sluice.sqlite;

    exports contacts to
            javafx.graphics;

    opens contacts to
            javafx.fxml,
            sluice.core,
            sluice.fx,
            sluice.json,
            com.google.gson;
}
