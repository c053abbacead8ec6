package sluice.demo.developer;

import static sluice.demo.todos.Todos.TODOS;

import java.util.stream.Stream;
import javafx.event.ActionEvent;
import javafx.fxml.FXML;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ToggleGroup;
import sluice.demo.server.TodoServer;
import sluice.fx.ViewScope;
import sluice.fx.inspector.Inspector;

/** The menu that makes the built-in server misbehave, and opens the inspector. */
final class DeveloperController {
    private final ViewScope scope;
    private final DeveloperTools tools;

    @FXML
    private ToggleGroup moods;

    @FXML
    private MenuItem expire;

    @FXML
    private MenuItem second;

    @FXML
    private MenuItem scratch;

    DeveloperController(ViewScope scope, DeveloperTools tools) {
        this.scope = scope;
        this.tools = tools;
    }

    @FXML
    void initialize() {
        Stream.concat(moods.getToggles().stream().map(MenuItem.class::cast), Stream.of(expire, second, scratch))
                .forEach(item -> item.setDisable(tools.server().isEmpty()));
    }

    /** The server is shared between windows, so another may have changed it. */
    @FXML
    void showMood() {
        tools.server()
                .ifPresent(server -> moods.getToggles()
                        .forEach(item -> item.setSelected(server.mood().name().equals(item.getUserData()))));
    }

    @FXML
    void setMood(ActionEvent event) {
        tools.server().orElseThrow().setMood(TodoServer.Mood.valueOf((String)
                ((MenuItem) event.getSource()).getUserData()));
        scope.dispatch(TODOS.refetch());
    }

    @FXML
    void expire() {
        tools.server().orElseThrow().expireAccessTokens();
        scope.dispatch(TODOS.refetch());
    }

    @FXML
    void second() {
        tools.openSecondWindow().run();
    }

    @FXML
    void scratch() {
        tools.openScratchList().run();
    }

    @FXML
    void inspect() {
        Inspector.open(scope.store());
    }
}
