package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import javafx.beans.InvalidationListener;
import javafx.beans.property.SimpleStringProperty;
import javafx.collections.ListChangeListener;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.control.cell.ComboBoxTableCell;
import javafx.scene.control.cell.TextFieldTableCell;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import javafx.scene.input.ScrollEvent;
import org.junit.jupiter.api.Test;
import sluice.fx.control.Columns;
import sluice.store.Action;
import sluice.store.Slice;

class RowsAndUserTest extends FxTest {
    static final Slice<Set<Integer>> SELECTED = Slice.of("selected", Set.of());

    final AtomicInteger cellsRead = new AtomicInteger();
    final List<Set<Integer>> dispatched = new CopyOnWriteArrayList<>();
    TableView<Row> table;
    TableColumn<Row, String> column;

    private void showTable(int count, Runnable setUp) {
        edit(rows -> rows(count));
        show(() -> {
            store.add(SELECTED);
            table = new TableView<>();
            column = new TableColumn<>("Text");
            column.setCellValueFactory(cell -> {
                cellsRead.incrementAndGet();
                return new SimpleStringProperty(cell.getValue().text());
            });
            table.getColumns().add(column);
            table.setEditable(true);
            table.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
            setUp.run();
            scope.bindItems(table, ROWS, Row::id).bindMultipleSelection(SELECTED, this::select);
            return table;
        });
    }

    private Action select(Set<Integer> keys) {
        dispatched.add(keys);
        return SELECTED.set(keys);
    }

    private VirtualFlow<?> flow() {
        return (VirtualFlow<?>) table.lookup(".virtual-flow");
    }

    private void insertAtTop() {
        edit(rows -> rows.put(new Row(-1, "new")).move(-1, 0));
    }

    @Test
    void neitherAnEditNorASortIsDispatchedAndHiddenKeysStaySelected() {
        showTable(20, () -> {});
        fx(() -> store.dispatch(SELECTED.set(Set.of(3, 4, 500))));
        edit(rows -> rows.put(new Row(3, "z")).put(new Row(15, "a")));
        robot.clickOn("Text");
        until(() -> !table.getSortOrder().isEmpty());
        frame();
        assertThat(dispatched).isEmpty();
        edit(rows -> rows.put(new Row(500, "back")));
        fx(() -> assertThat(table.getSelectionModel().getSelectedItems())
                .extracting(Row::id)
                .containsExactlyInAnyOrder(3, 4, 500));
    }

    @Test
    void aKeyThatArrivesWithTheLastOneFindsTheSelectionInTheState() {
        showTable(20, () -> {});
        robot.clickOn("row 2");
        until(() -> store.get(SELECTED).equals(Set.of(2)));
        List<Set<Integer>> deleted = new ArrayList<>();
        fx(() -> {
            table.setOnKeyPressed(key -> deleted.add(key.getCode() == KeyCode.DELETE ? store.get(SELECTED) : null));
            press(table, KeyCode.DOWN);
            press(table, KeyCode.DELETE);
        });
        assertThat(deleted).endsWith(Set.of(3));
    }

    @Test
    void whatWasPickedReachesTheStateBeforeTheScopeCloses() {
        showTable(20, () -> {});
        fx(() -> {
            table.getSelectionModel().select(7);
            scope.close();
            assertThat(store.get(SELECTED)).containsExactly(7);
        });
    }

    @Test
    void anEditLeavesALargeSelectionUntouched() {
        showTable(10_000, () -> table.getSortOrder().add(column));
        fx(() -> table.getSelectionModel().selectAll());
        frame();
        fx(() -> {
            AtomicInteger changes = new AtomicInteger();
            table.getSelectionModel().getSelectedIndices().addListener((InvalidationListener)
                    any -> changes.incrementAndGet());
            cellsRead.set(0);
            store.dispatch(EDIT.with(rows -> rows.put(new Row(5000, "row 5000!"))));
            store.dispatch(EDIT.with(rows -> rows.put(new Row(6000, "moves to the top"))));
            assertThat(cellsRead.get()).isLessThan(300);
            assertThat(changes).hasValue(0);
            assertThat(table.getSelectionModel().getSelectedIndices().size()).isEqualTo(10_000);
        });
    }

    @Test
    void theSelectedItemDoesNotFlickerWhenRowsComeAndGo() {
        showTable(2000, () -> {});
        List<Row> seen = new ArrayList<>();
        fx(() -> {
            table.getSelectionModel().select(1500);
            table.getSelectionModel().selectedItemProperty().addListener((item, was, is) -> seen.add(is));
        });
        insertAtTop();
        edit(rows -> rows.removeIf(row -> row.id() % 2 == 1));
        assertThat(seen).isEmpty();
        assertThat(call(() -> table.getSelectionModel().getSelectedIndex())).isEqualTo(751);
    }

    @Test
    void aRowsMenuStaysOpenAndWithItsRowUnlessThatGoes() {
        List<Integer> chosen = new ArrayList<>();
        showTable(
                200,
                () -> table.setRowFactory(view -> {
                    TableRow<Row> row = new TableRow<>();
                    MenuItem item = new MenuItem("Choose");
                    item.setOnAction(event -> chosen.add(row.getItem().id()));
                    row.setContextMenu(new ContextMenu(item));
                    return row;
                }));
        ContextMenu menu = call(() -> flow().getVisibleCell(5).getContextMenu());
        fx(() -> menu.show(flow().getVisibleCell(5), 150, 100));
        insertAtTop();
        frame();
        robot.clickOn("Choose");
        until(() -> table.getItems().size() == 201);
        assertThat(chosen).containsExactly(5);
        ContextMenu other = call(() -> flow().getVisibleCell(3).getContextMenu());
        fx(() -> other.show(flow().getVisibleCell(3), 150, 100));
        edit(rows -> rows.remove(2));
        fx(() -> assertThat(List.of(other.isShowing(), table.getItems().size())).containsExactly(false, 200));
    }

    @Test
    void aCellsDropDownStaysOpen() {
        showTable(20, () -> column.setCellFactory(ComboBoxTableCell.forTableColumn("a", "b")));
        fx(() -> table.edit(4, column));
        frame();
        ComboBox<?> box = call(() -> (ComboBox<?>) table.lookup(".combo-box"));
        fx(box::show);
        edit(rows -> rows.put(new Row(9, "edited")));
        frame();
        assertThat(call(box::isShowing)).isTrue();
        fx(box::hide);
        until(() -> table.getItems().get(9).text().equals("edited"));
    }

    @Test
    void aCompositionInACellGoesOn() {
        showTable(20, () -> column.setCellFactory(TextFieldTableCell.forTableColumn()));
        fx(() -> table.edit(4, column));
        frame();
        fx(() -> compose(stage.getScene().getFocusOwner(), "zh", ""));
        insertAtTop();
        frame();
        fx(() -> compose(stage.getScene().getFocusOwner(), "", "中"));
        until(() -> table.getItems().size() == 21);
        fx(() -> assertThat(List.of(
                        table.getEditingCell().getRow(),
                        ((TextField) stage.getScene().getFocusOwner()).getText()))
                .containsExactly(5, "中"));
    }

    @Test
    void aTurnOfTheWheelRightAfterAnUpdateCounts() {
        showTable(1000, () -> {});
        fx(() -> table.scrollTo(100));
        frame();
        fx(() -> wheel(flow()));
        frame();
        int quiet = call(() -> flow().getFirstVisibleCell().getIndex());
        fx(() -> table.scrollTo(100));
        frame();
        fx(() -> {
            store.dispatch(EDIT.with(rows -> rows.put(new Row(-1, "new")).move(-1, 0)));
            wheel(flow());
        });
        frame();
        assertThat(quiet).isGreaterThan(105);
        assertThat(call(() -> ((Row) flow().getFirstVisibleCell().getItem()).id()))
                .isEqualTo(quiet);
    }

    private static void wheel(Node node) {
        node.fireEvent(new ScrollEvent(
                ScrollEvent.SCROLL,
                0,
                0,
                0,
                0,
                false,
                false,
                false,
                false,
                false,
                false,
                0,
                -250,
                0,
                -250,
                ScrollEvent.HorizontalTextScrollUnits.NONE,
                0,
                ScrollEvent.VerticalTextScrollUnits.NONE,
                0,
                0,
                null));
    }

    @Test
    void aTablesOwnSortPolicyStaysAndHearsNothingOfTheBinding() {
        List<Integer> asked = new CopyOnWriteArrayList<>();
        showTable(12, () -> {
            table.getSortOrder().add(column);
            table.setSortPolicy(sorted -> asked.add(sorted.getSortOrder().size()));
            asked.clear();
        });
        robot.clickOn("Text");
        until(() -> !asked.isEmpty());
        assertThat(asked).containsExactly(1);
        fx(() -> assertThat(table.getItems()).isEqualTo(rows(12).asList()));
    }

    @Test
    void aLoopThatRemovesRowsSkipsNone() {
        edit(rows -> rows(6));
        fx(() -> {
            ObservableList<Row> list = scope.list(ROWS, Row::id);
            for (Row row : list) {
                store.dispatch(EDIT.with(rows -> rows.remove(row.id())));
            }
            assertThat(list).isEmpty();
        });
    }

    @Test
    void selectedCellsAndTheFocusedColumnSurviveEditsAndASort() {
        TableColumn<Row, Integer> ids = call(() -> Columns.of("Id", Row::id));
        showTable(12, () -> {
            table.getColumns().add(ids);
            table.getSelectionModel().setCellSelectionEnabled(true);
        });
        fx(() -> {
            table.getSelectionModel().selectRange(1, column, 2, column);
            table.getSelectionModel().select(4, ids);
        });
        for (Runnable change : List.<Runnable>of(
                () -> edit(rows -> rows.put(new Row(4, "edited"))), this::insertAtTop, () -> robot.clickOn("Text"))) {
            change.run();
            frame();
            fx(() -> {
                assertThat(table.getSelectionModel().getSelectedCells())
                        .extracting(cell -> table.getItems().get(cell.getRow()).id()
                                + cell.getTableColumn().getText())
                        .containsExactlyInAnyOrder("1Text", "2Text", "4Id");
                assertThat(table.getFocusModel().getFocusedCell().getTableColumn())
                        .isSameAs(ids);
            });
        }
    }

    @Test
    void aListenerOfTheSelectedItemsHearsOfANewValue() {
        showTable(12, () -> {});
        List<String> heard = new CopyOnWriteArrayList<>();
        fx(() -> {
            table.getSelectionModel().selectIndices(1, 4);
            table.getFocusModel().focus(4, column);
            table.getSelectionModel().getSelectedItems().addListener((ListChangeListener<Row>)
                    change -> heard.add(change.getList().toString()));
        });
        edit(rows -> rows.put(new Row(1, "edited")));
        assertThat(heard).endsWith("[edited, row 4]");
        fx(() -> assertThat(table.getFocusModel().getFocusedCell().getTableColumn())
                .isSameAs(column));
    }
}
