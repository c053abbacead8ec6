package sluice.tracker;

import atlantafx.base.theme.PrimerLight;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javafx.application.Application;
import javafx.stage.Stage;
import sluice.fx.FxStore;
import sluice.fx.View;
import sluice.history.History;
import sluice.http.Http;
import sluice.store.Feature;
import sluice.store.Store;
import sluice.tracker.model.Tables;
import sluice.tracker.view.Experiments;

/**
 * The windows on one back end. Each is a client of its own, with its store and its folder. FX thread only, once it is
 * made.
 */
final class Windows implements AutoCloseable {
    record Client(Store store, Stage stage) {}

    final BackEnd backEnd;
    private final Path data;
    private final Feature further;
    private final Map<String, Client> open = new LinkedHashMap<>();

    Windows(Path data, Feature... further) throws IOException {
        this.further = Feature.of(further);
        this.data = Files.createDirectories(data);
        this.backEnd = new BackEnd(data.resolve("tracker.db"));
    }

    Client show(String name) {
        Application.setUserAgentStylesheet(new PrimerLight().getUserAgentStylesheet());
        Client client = open.computeIfAbsent(name, this::load);
        client.stage.toFront();
        return client;
    }

    private Client load(String name) {
        Path folder = data.resolve(name.toLowerCase(Locale.ROOT).replace(' ', '-'));
        EarlierFiles.upgrade(folder);
        Store store = FxStore.builder()
                .add(Tables.savedIn(folder), History.keeping(500), further)
                .add(Http.builder(backEnd.url()).header("X-Author", name).build())
                .build();
        Experiments experiments = new Experiments(backEnd::close, backEnd::start, () -> show("Second window"));
        Stage stage = View.load(store, Experiments.class.getResource("main.fxml"), experiments)
                .root(Stage.class);
        stage.setTitle("Tracker: " + name);
        stage.setOnHidden(hidden -> {
            open.remove(name);
            store.close();
        });
        stage.show();
        return new Client(store, stage);
    }

    @Override
    public void close() {
        List.copyOf(open.values()).forEach(client -> client.stage.hide());
        backEnd.close();
    }
}
