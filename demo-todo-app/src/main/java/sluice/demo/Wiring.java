package sluice.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import javafx.stage.Stage;
import sluice.demo.developer.DeveloperTools;
import sluice.demo.server.TodoServer;
import sluice.demo.status.Backend;
import sluice.demo.status.Notices;
import sluice.demo.todos.EarlierWrites;
import sluice.demo.todos.Filters;
import sluice.demo.todos.Todos;
import sluice.demo.window.MainWindow;
import sluice.demo.window.Settings;
import sluice.devtools.DevTools;
import sluice.fx.FxStore;
import sluice.history.History;
import sluice.sqlite.Sqlite;
import sluice.store.Feature;
import sluice.store.Store;

/** Puts the store together from the features, for the built-in server or another. */
final class Wiring implements AutoCloseable {
    final Store store;
    final Optional<TodoServer> server;
    private final List<Store> otherStores = new ArrayList<>();

    private Wiring(Store store, Optional<TodoServer> server) {
        this.store = store;
        this.server = server;
    }

    static Wiring open(Options options) throws IOException {
        Optional<TodoServer> server = options.server().isPresent()
                ? Optional.empty()
                : Optional.of(TodoServer.start(options.data().resolve("todos.db")));
        // A cache for each back end, so that waiting writes never go to the wrong one.
        String cache = options.server()
                .map(url -> "cache-" + UUID.nameUUIDFromBytes(url.toString().getBytes(UTF_8)))
                .orElse("cache");
        Store.Builder builder = FxStore.builder()
                .add(History.keeping(500), Todos.FEATURE, Notices.FEATURE)
                .add(Sqlite.persistence(options.data().resolve("settings"))
                        .slice(Filters.SHOWN, Filters.Shown.class)
                        .slice(Settings.DARK, Boolean.class)
                        .slice(Settings.PLACE, Settings.Place.class)
                        .build())
                .add(EarlierWrites.in(Sqlite.persistence(options.data().resolve(cache)))
                        .records(Todos.TODOS)
                        .build())
                .add(server.map(Wiring::live)
                        .orElseGet(() ->
                                Backend.open(options.server().orElseThrow().toString())));
        if (options.devTools()) {
            builder.add(DevTools.builder("Sluice Todo").build());
        }
        try {
            return new Wiring(reportingToTheUser(builder), server);
        } catch (RuntimeException failure) {
            server.ifPresent(TodoServer::close);
            throw failure;
        }
    }

    private static Store reportingToTheUser(Store.Builder builder) {
        CompletableFuture<Store> built = new CompletableFuture<>();
        built.complete(builder.onError(error -> {
                    System.getLogger("sluice.demo")
                            .log(System.Logger.Level.ERROR, "The store reported an error", error);
                    built.thenAccept(store -> store.execute(() -> store.dispatch(Notices.show(error))));
                })
                .build());
        return built.join();
    }

    void show(Stage stage) {
        MainWindow.show(stage, "Sluice Todo", store, tools());
    }

    private static Feature live(TodoServer own) {
        return Feature.of(Backend.signedIn(own.url(), own.secret()), setup -> setup.preload(Backend.PUSHES, true));
    }

    private DeveloperTools tools() {
        return new DeveloperTools(
                server,
                () -> openOther("Second window", live(server.orElseThrow())),
                () -> openOther(
                        "Scratch list (not kept)",
                        Backend.signedIn(
                                server.orElseThrow().scratchUrl(),
                                server.orElseThrow().secret())));
    }

    /** The same definitions and views on another store, which saves nothing. */
    private void openOther(String title, Feature backend) {
        Store other = reportingToTheUser(FxStore.builder()
                .add(Todos.FEATURE, Notices.FEATURE, Settings.PLACE, backend)
                .add(setup -> setup.preload(Settings.DARK, store.get(Settings.DARK))));
        otherStores.add(other);
        Stage stage = new Stage();
        stage.setOnHidden(hidden -> {
            otherStores.remove(other);
            other.close();
        });
        MainWindow.show(stage, title, other, tools());
    }

    @Override
    public void close() {
        otherStores.forEach(Store::close);
        store.close();
        server.ifPresent(TodoServer::close);
    }
}
