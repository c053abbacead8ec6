package sluice.fx.inspector;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;

/** A table that is read anew at each refresh and keeps its selection, with buttons for the selected row. */
final class Listing<T> extends BorderPane {
    private final TableView<T> table = new TableView<>();
    private final HBox bar = new HBox();
    private final Supplier<List<T>> rows;
    private final Function<T, Object> key;

    Listing(String id, String whenEmpty, Supplier<List<T>> rows, Function<T, Object> key) {
        this.rows = rows;
        this.key = key;
        table.setId(id);
        table.setPlaceholder(new Label(whenEmpty));
        bar.getStyleClass().add("bar");
        setCenter(table);
    }

    Listing<T> column(String title, double width, Function<T, String> text) {
        Tables.addColumn(table, title, width, text);
        return this;
    }

    Listing<T> button(String text, Consumer<T> action) {
        Button button = new Button(text);
        button.disableProperty()
                .bind(table.getSelectionModel().selectedItemProperty().isNull());
        button.setOnAction(event -> {
            action.accept(table.getSelectionModel().getSelectedItem());
            refresh();
        });
        return above(button);
    }

    Listing<T> above(Node node) {
        bar.getChildren().add(node);
        setTop(bar);
        return this;
    }

    void refresh() {
        Optional<Object> selected =
                Optional.ofNullable(table.getSelectionModel().getSelectedItem()).map(key);
        List<T> now = rows.get();
        table.getItems().setAll(now);
        table.getSelectionModel().clearSelection();
        now.stream()
                .filter(row -> selected.equals(Optional.of(key.apply(row))))
                .findFirst()
                .ifPresent(table.getSelectionModel()::select);
    }
}
