package contacts;

import java.io.IOException;
import javafx.application.Application;
import javafx.scene.Scene;
import javafx.scene.layout.Pane;
import javafx.stage.Stage;
import sluice.fx.FxStore;
import sluice.fx.View;
import sluice.http.Http;
import sluice.persist.Persistence;
import sluice.sqlite.Sqlite;
import sluice.store.Store;

/** An address book. Sign in as "ann" with the password "secret". */
public final class Contacts extends Application {
    private Server server;
    private Store store;

    @Override
    public void start(Stage stage) throws IOException {
        Persistence saved = Sqlite.persistence(Persistence.userFolder("Contacts"))
                .slice(Model.SEARCH, String.class)
                .build();
        server = new Server();
        Http http = Http.builder(server.url()).use(Model.AUTH).build();
        store = FxStore.builder().add(Model.FEATURE, http, saved).build();

        // Each change loads a new view, so nothing typed outlives a session. The old one lets go of the store itself.
        Scene scene = new Scene(new Pane());
        store.subscribe(
                Model.AUTH.isSignedIn(),
                signedIn -> scene.setRoot(
                        View.load(store, Contacts.class.getResource(signedIn ? "book.fxml" : "sign-in.fxml"))
                                .root()));
        stage.setTitle("Contacts");
        stage.setScene(scene);
        stage.show();
        stage.setWidth(640); // some window managers ignore a size that is set earlier
        stage.setHeight(420);
    }

    @Override
    public void stop() {
        if (store != null) {
            store.close(); // writes the search text, if that is still due
        }
        if (server != null) {
            server.close();
        }
    }
}
