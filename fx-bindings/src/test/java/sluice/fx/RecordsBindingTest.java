package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.scene.control.TableView;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import sluice.fx.control.Columns;
import sluice.fx.inspector.Inspector;
import sluice.query.Page;
import sluice.records.Backend;
import sluice.records.Records;
import sluice.records.Subset;
import sluice.records.Unsaved;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;

class RecordsBindingTest extends FxTest {
    /** A test's client takes its place. */
    @SuppressWarnings("unchecked")
    static final Backend<Integer, Row> NOWHERE = (Backend<Integer, Row>) Proxy.newProxyInstance(
            Backend.class.getClassLoader(), new Class<?>[] {Backend.class}, (proxy, method, arguments) -> null);

    static final Records<Integer, Row> TABLE = Records.of("table", Row.class, Row::id, NOWHERE);
    static final Subset<String, Integer, Row> FOUND = TABLE.<String>subset(
                    "found", (request, context) -> Page.numbered(List.of(), false))
            .locally((text, row) -> row.text().contains(text), text -> Comparator.comparing(Row::id));

    final TestServer<Integer, Row> server = TestServer.of(TABLE);
    final TestClient<Integer, Row> client = server.client();

    @BeforeEach
    void fill() {
        IntStream.rangeClosed(1, 120).forEach(id -> server.put(new Row(id, "row " + id)));
        store.add(client);
    }

    @Test
    void aSubsetLoadsAsItScrollsAndKeepsItsSelectionThroughEditsAndOffline() {
        StringProperty search = new SimpleStringProperty("row");
        TableView<Row> table = call(TableView::new);
        show(() -> {
            table.getColumns().add(Columns.of("Text", Row::text));
            scope.bindPages(table, FOUND, search, Row::id);
            return table;
        });
        until(() -> table.getItems().size() == 50);
        fx(() -> {
            table.getSelectionModel().select(11);
            table.scrollTo(49);
        });
        until(() -> table.getItems().size() == 100);

        fx(() -> scope.dispatch(TABLE.update(12, row -> new Row(12, "row 12, edited"))));
        server.delete(1);
        until(() -> table.getItems().size() == 99 && scope.get(TABLE.unsaved()).isEmpty());
        assertThat(call(() -> table.getSelectionModel().getSelectedItem())).isEqualTo(new Row(12, "row 12, edited"));

        client.setOnline(false);
        fx(() -> search.set("12"));
        assertThat(call(() -> List.copyOf(table.getItems()))).containsExactly(new Row(12, "row 12, edited"));
        client.setOnline(true);
        until(() -> table.getItems().size() == 3);
    }

    @Test
    void theInspectorListsRowsWithTheirEdits() {
        server.refuse(row -> row.text().isEmpty(), "It needs a text");
        fx(() -> {
            scope.list(TABLE.all(), Row::id);
            scope.list(TABLE.unsaved(), Unsaved::key);
            stage = Inspector.open(store);
            stage.setX(0);
            stage.setY(0);
        });
        until(() -> scope.get(TABLE.all()).size() == 120);
        fx(() -> scope.dispatch(TABLE.update(7, row -> new Row(7, ""))));
        until(() -> scope.get(TABLE.unsaved()).at(0).status() == Unsaved.Status.REFUSED);
        robot.clickOn("Records");

        until(() -> cells((TableView<?>) stage.getScene().lookup("#records"))
                .equals(List.of(
                        "table", "7", "refused", "text: \"\"", "It needs a text", "Row(id=7, text=\"row 7\")")));
    }

    private static List<String> cells(TableView<?> table) {
        return table.getColumns().stream()
                .map(column -> String.valueOf(column.getCellData(0)))
                .toList();
    }
}
