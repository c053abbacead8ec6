package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.control.ListView;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTableView;
import javafx.scene.control.TreeView;
import javafx.scene.layout.VBox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.collection.Entities;
import sluice.store.Slice;

/** Rows whose {@code equals} compares ids alone, which is also what JavaFX's cells go by. */
class EqualByIdRowsTest extends FxTest {
    static final class Customer {
        final long id;
        final String name;

        Customer(long id, String name) {
            this.id = id;
            this.name = name;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Customer that && id == that.id;
        }

        @Override
        public int hashCode() {
            return Long.hashCode(id);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static final Slice<Entities<Long, Customer>> CUSTOMERS = Slice.of(
            "customers",
            Entities.<Long, Customer>keyedBy(it -> it.id)
                    .putAll(List.of(new Customer(1, "Ann"), new Customer(2, "Bob"))));

    @ParameterizedTest
    @ValueSource(strings = {"list", "table", "tableOfRows", "tree", "treeTable", "combo", "choice", "pane", "label"})
    void theNewRowShows(String control) {
        fx(() -> store.add(CUSTOMERS));
        show(() -> bound(control));
        assertThat(texts()).contains("Ann");

        fx(() -> store.dispatch(CUSTOMERS.set(store.get(CUSTOMERS).put(new Customer(1, "Anna")))));
        frame();

        assertThat(texts()).contains("Anna").doesNotContain("Ann");
    }

    @Test
    void aModelOfPropertiesGetsOneMessageThatSaysWhatToDo() {
        final class Person {
            final StringProperty name = new SimpleStringProperty("Ann");
        }
        List<String> messages = new CopyOnWriteArrayList<>();
        Logger log = Logger.getLogger("sluice.store");
        log.setFilter(entry -> !messages.add(entry.getMessage()));
        try {
            Entities<String, Person> people = Entities.keyedBy(person -> person.name.get());
            assertThat(people.put(new Person()).put(new Person())).hasSize(1);
        } finally {
            log.setFilter(null);
        }

        assertThat(messages).singleElement().asString().contains("Person", "JavaFX properties", "'name'", "record");
    }

    private List<String> texts() {
        return call(() -> stage.getScene().getRoot().lookupAll("*").stream()
                .filter(node -> node instanceof Labeled && node.isVisible())
                .map(node -> ((Labeled) node).getText())
                .toList());
    }

    private Node bound(String control) {
        switch (control) {
            case "list" -> {
                ListView<Customer> list = new ListView<>();
                scope.bindItems(list, CUSTOMERS, it -> it.id);
                return list;
            }
            case "table", "tableOfRows" -> {
                TableView<Customer> table = new TableView<>();
                TableColumn<Customer, Object> column = new TableColumn<>();
                column.setCellValueFactory(cell ->
                        new SimpleObjectProperty<>(control.equals("table") ? cell.getValue().name : cell.getValue()));
                table.getColumns().add(column);
                scope.bindItems(table, CUSTOMERS, it -> it.id);
                return table;
            }
            case "tree" -> {
                TreeView<Customer> tree = new TreeView<>();
                scope.bindTree(tree, CUSTOMERS, it -> it.id, it -> null);
                return tree;
            }
            case "treeTable" -> {
                TreeTableView<Customer> table = new TreeTableView<>();
                TreeTableColumn<Customer, String> column = new TreeTableColumn<>();
                column.setCellValueFactory(
                        cell -> cell.getValue().valueProperty().map(it -> it.name));
                table.getColumns().add(column);
                scope.bindTree(table, CUSTOMERS, it -> it.id, it -> null);
                return table;
            }
            case "combo" -> {
                ComboBox<Customer> box = new ComboBox<>();
                scope.bindItems(box, CUSTOMERS, it -> it.id);
                box.getSelectionModel().select(0);
                return box;
            }
            case "choice" -> {
                ChoiceBox<Customer> box = new ChoiceBox<>();
                scope.bindItems(box, CUSTOMERS, it -> it.id);
                box.getSelectionModel().select(0);
                return box;
            }
            case "pane" -> {
                VBox pane = new VBox();
                scope.bindChildren(pane, CUSTOMERS, it -> it.id, (child, row) -> labelOf(row));
                return pane;
            }
            default -> {
                return labelOf(scope.select(CUSTOMERS.map(all -> all.get(1L).orElseThrow())));
            }
        }
    }

    private static Label labelOf(ObservableValue<Customer> row) {
        Label label = new Label();
        label.textProperty().bind(row.map(it -> it.name));
        return label;
    }
}
