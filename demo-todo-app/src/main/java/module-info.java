/** A todo application that shows Sluice at work. */
@org.jspecify.annotations.NullMarked
module sluice.demo {
    requires sluice.fx;
    requires sluice.okhttp;
    requires sluice.sqlite;
    requires atlantafx.base;
    requires jdk.httpserver;
    requires java.sql;
    requires org.xerial.sqlitejdbc;

    opens sluice.demo to
            javafx.graphics;
    opens sluice.demo.todos to
            javafx.fxml,
            sluice.fx,
            sluice.json,
            com.google.gson;
    opens sluice.demo.status to
            javafx.fxml,
            sluice.fx,
            com.google.gson;
    opens sluice.demo.window to
            javafx.fxml,
            sluice.fx,
            com.google.gson;
    opens sluice.demo.developer to
            javafx.fxml,
            sluice.fx;
}
