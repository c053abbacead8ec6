package sluice.fx;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.beans.property.SimpleStringProperty;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.FocusModel;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.control.cell.TextFieldListCell;
import javafx.scene.control.cell.TextFieldTableCell;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import javafx.util.StringConverter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.collection.Entities;
import sluice.store.ActionCreator;
import sluice.store.Slice;

class ItemsTest extends FxTest {
    static final Slice<Optional<Integer>> SELECTED = Slice.of("selected", Optional.empty());
    static final StringConverter<Row> TEXT = new StringConverter<>() {
        @Override
        public String toString(Row row) {
            return row.text();
        }

        @Override
        public Row fromString(String text) {
            return new Row(-1, text);
        }
    };

    ListView<Row> list;
    TableView<Row> table;
    TableColumn<Row, String> column;
    BoundItems<Integer, Row> items;

    private void showList(int count) {
        edit(rows -> rows(count));
        show(() -> {
            list = new ListView<>();
            items = scope.bindItems(list, ROWS, Row::id);
            return list;
        });
    }

    private void showTable(int count) {
        edit(rows -> rows(count));
        show(() -> {
            table = new TableView<>();
            column = new TableColumn<>("Text");
            column.setCellValueFactory(
                    cell -> new SimpleStringProperty(cell.getValue().text()));
            table.getColumns().add(column);
            items = scope.bindItems(table, ROWS, Row::id);
            return table;
        });
    }

    private void insertAtTop(int id) {
        edit(rows -> rows.put(new Row(id, "inserted")).move(id, 0));
    }

    private String top() {
        frame();
        return call(() -> {
            IndexedCell<?> cell = ((VirtualFlow<?>) stage.getScene().lookup(".virtual-flow")).getFirstVisibleCell();
            return cell.getItem() + " at " + Math.round(cell.getLayoutY());
        });
    }

    @ParameterizedTest
    @CsvSource({"1,false", "500,false", "1,true", "500,true"})
    void selectionAndFocusStayWithTheKey(int count, boolean inTable) {
        if (inTable) {
            showTable(count);
        } else {
            showList(count);
        }
        MultipleSelectionModel<Row> selection = inTable ? table.getSelectionModel() : list.getSelectionModel();
        FocusModel<Row> focus = inTable ? table.getFocusModel() : list.getFocusModel();
        int id = count / 2;
        Row replaced = new Row(id, "replaced");
        fx(() -> selection.select(id));
        for (Runnable change : List.<Runnable>of(
                () -> edit(rows -> rows.put(replaced)), () -> insertAtTop(-1), () -> edit(rows -> rows.move(id, 0)))) {
            change.run();
            fx(() -> {
                assertThat(selection.getSelectedItems()).containsExactly(replaced);
                assertThat(List.of(selection.getSelectedItem(), focus.getFocusedItem()))
                        .containsOnly(replaced);
            });
        }
        edit(rows -> rows.remove(id));
        fx(() -> assertThat(selection.getSelectedItem()).isNull());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void severalSelectedRowsSurviveRandomEdits(boolean inTable) {
        if (inTable) {
            showTable(40);
        } else {
            showList(40);
        }
        fx(() -> {
            MultipleSelectionModel<Row> selection = inTable ? table.getSelectionModel() : list.getSelectionModel();
            selection.setSelectionMode(SelectionMode.MULTIPLE);
            selection.selectIndices(3, 4, 20);
            Random random = new Random(5);
            for (int step = 0; step < 500; step++) {
                Entities<Integer, Row> rows = store.get(ROWS)
                        .put(new Row(random.nextInt(60), "step " + step))
                        .remove(21 + random.nextInt(40));
                store.dispatch(ROWS.set(
                        step % 3 == 0
                                ? store.get(ROWS).put(new Row(random.nextInt(21), "only " + step))
                                : step % 2 == 0 ? rows : rows.move(random.nextInt(21), random.nextInt(rows.size()))));
                assertThat(selection.getSelectedItems())
                        .as("step %d", step)
                        .extracting(Row::id)
                        .containsExactlyInAnyOrder(3, 4, 20);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theSameRowsStayOnScreenUnlessTheApplicationScrolls(boolean inTable) {
        if (inTable) {
            showTable(2000);
        } else {
            showList(2000);
        }
        IntConsumer scrollTo = inTable ? table::scrollTo : list::scrollTo;
        fx(() -> scrollTo.accept(700));
        frame();
        fx(() -> ((VirtualFlow<?>) stage.getScene().lookup(".virtual-flow")).scrollPixels(7));
        String before = top();
        assertThat(before).startsWith("row 700 at -");
        insertAtTop(-1);
        insertAtTop(-2);
        assertThat(top()).isEqualTo(before);
        edit(rows -> rows.removeIf(row -> row.id() < 600 || row.id() > 1900));
        assertThat(top()).isEqualTo(before);
        fx(() -> {
            store.dispatch(EDIT.with(rows -> rows.remove(600)));
            scrollTo.accept(0);
        });
        assertThat(top()).isEqualTo("row 601 at 0");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theScreenAndTheSelectionStayWhenThousandsOfRowsComeAndGo(boolean inTable) {
        if (inTable) {
            showTable(30_000);
        } else {
            showList(30_000);
        }
        MultipleSelectionModel<Row> selection = inTable ? table.getSelectionModel() : list.getSelectionModel();
        IntConsumer scrollTo = inTable ? table::scrollTo : list::scrollTo;
        fx(() -> {
            selection.setSelectionMode(SelectionMode.MULTIPLE);
            selection.selectIndices(1, 2, 9002);
            scrollTo.accept(9000);
        });
        String before = top();
        assertThat(before).startsWith("row 9000 ");
        edit(rows -> rows.removeIf(row -> row.id() % 2 == 1));
        assertThat(top()).isEqualTo(before);
        edit(rows -> rows(30_000));
        assertThat(top()).isEqualTo(before);
        fx(() -> assertThat(selection.getSelectedItems()).extracting(Row::id).containsExactly(2, 9002));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRunningEditKeepsItsRowAndTextAndEndsWhenTheRowGoes(boolean inTable) {
        List<String> events = new CopyOnWriteArrayList<>();
        if (inTable) {
            showTable(5);
            fx(() -> {
                table.setEditable(true);
                column.setCellFactory(TextFieldTableCell.forTableColumn());
                column.setOnEditCommit(event -> events.add(event.getRowValue().id() + " " + event.getNewValue()));
                column.setOnEditCancel(event -> events.add("cancel"));
            });
        } else {
            showList(5);
            fx(() -> {
                list.setEditable(true);
                list.setCellFactory(TextFieldListCell.forListView(TEXT));
                list.setOnEditCommit(event ->
                        events.add(list.getItems().get(event.getIndex()).id() + " " + event.getNewValue()));
                list.setOnEditCancel(event -> events.add("cancel"));
            });
        }
        Runnable editThirdRow = inTable ? () -> table.edit(2, column) : () -> list.edit(2);
        frame();
        fx(editThirdRow);
        frame();
        robot.write("ad").type(KeyCode.LEFT);
        insertAtTop(-1);
        frame();
        robot.write("b");
        edit(rows -> rows.put(new Row(2, "from the server")));
        frame();
        robot.write("c").type(KeyCode.ENTER);
        until(() -> !events.isEmpty());
        assertThat(events).containsExactly("2 abcd");
        fx(editThirdRow);
        frame();
        edit(rows -> rows.remove(1));
        frame();
        assertThat(events).containsExactly("2 abcd", "cancel");
        assertThat(call(() -> stage.getScene().lookup(".text-field"))).isNull();
    }

    @Test
    void theButtonOfTheRowThatTookADeletedOnesPlaceNamesThatRow() {
        showList(5);
        fx(() -> list.setCellFactory(view -> new ListCell<>() {
            final Button delete = new Button("Delete");

            @Override
            protected void updateItem(Row row, boolean empty) {
                super.updateItem(row, empty);
                delete.setId("delete" + getIndex());
                delete.setOnAction(event -> scope.dispatch(EDIT.with(rows -> rows.remove(row.id()))));
                setGraphic(empty ? null : delete);
            }
        }));
        for (int left : new int[] {4, 3}) {
            frame();
            robot.clickOn("#delete1");
            until(() -> list.getItems().size() == left);
        }
        assertThat(store.get(ROWS)).extracting(Row::id).containsExactly(0, 3, 4);
    }

    @Test
    void aHeaderClickSortsTheViewWhichStaysSortedAndSelected() {
        showTable(4);
        fx(() -> table.getSelectionModel().select(1));
        robot.clickOn("Text");
        until(() -> !table.getSortOrder().isEmpty());
        fx(() -> column.setSortType(TableColumn.SortType.DESCENDING));
        edit(rows -> rows.put(new Row(0, "row 25")));
        fx(() -> {
            assertThat(table.getItems()).extracting(Row::id).containsExactly(3, 0, 2, 1);
            assertThat(table.getSelectionModel().getSelectedItems())
                    .extracting(Row::id)
                    .containsExactly(1);
            table.getSortOrder().clear();
            assertThat(table.getItems()).extracting(Row::id).containsExactly(0, 1, 2, 3);
            assertThat(table.getSelectionModel().getSelectedIndex()).isEqualTo(1);
        });
    }

    @Test
    void selectionIsBoundBothWaysRefusableAndOutlastsAnAbsentRow() {
        showList(5);
        List<Optional<Integer>> asked = new CopyOnWriteArrayList<>();
        ActionCreator<Optional<Integer>> select =
                SELECTED.action("select", (old, key) -> key.equals(Optional.of(4)) ? old : key);
        fx(() -> {
            store.add(SELECTED);
            scope.on(select, asked::add);
            items.bindSelection(SELECTED, select::with);
            store.dispatch(SELECTED.set(Optional.of(1)));
            assertThat(list.getSelectionModel().getSelectedIndex()).isEqualTo(1);
        });
        robot.clickOn("row 2");
        until(() -> store.get(SELECTED).equals(Optional.of(2)));
        robot.clickOn("row 4");
        until(() -> asked.size() == 2 && list.getSelectionModel().getSelectedIndex() == 2);
        edit(rows -> rows.remove(2));
        edit(rows -> rows.put(new Row(2, "back")));
        frame();
        assertThat(call(() -> list.getSelectionModel().getSelectedItem())).hasToString("back");
        assertThat(asked).containsExactly(Optional.of(2), Optional.of(4));
    }

    @Test
    void aComboBoxValueFollowsItsKeyWithoutFiringActions() {
        edit(rows -> rows(3));
        ComboBox<Row> box = call(ComboBox::new);
        show(() -> box);
        AtomicInteger actions = new AtomicInteger();
        fx(() -> {
            store.add(SELECTED);
            box.setOnAction(event -> actions.incrementAndGet());
            scope.bindItems(box, ROWS, Row::id).bindSelection(SELECTED, SELECTED::set);
            box.getSelectionModel().select(1);
        });
        until(() -> store.get(SELECTED).equals(Optional.of(1)));
        edit(rows -> rows.put(new Row(1, "renamed")));
        insertAtTop(-1);
        fx(() -> assertThat(
                        List.of(box.getValue().text(), box.getSelectionModel().getSelectedIndex()))
                .containsExactly("renamed", 2));
        edit(rows -> rows.remove(1));
        assertThat(call(box::getValue)).isNull();
        assertThat(actions).hasValue(1);
    }

    @ParameterizedTest
    @CsvSource({"z,row 1;row 2;z", "refused,row 0;row 1;row 2"})
    void afterACommitASortedTableShowsWhatTheStateHolds(String text, String expected) {
        showTable(3);
        fx(() -> {
            table.setEditable(true);
            table.getSortOrder().add(column);
            column.setCellFactory(TextFieldTableCell.forTableColumn());
            column.setOnEditCommit(event -> scope.dispatch(
                    EDIT.with(rows -> text.equals("refused") ? rows : rows.put(new Row(0, event.getNewValue())))));
        });
        frame();
        fx(() -> table.edit(0, column));
        frame();
        robot.write(text).type(KeyCode.ENTER);
        until(() -> table.lookupAll(".text-field-table-cell").stream()
                .map(node -> (TableCell<?, ?>) node)
                .filter(cell -> cell.getText() != null && cell.getParent().isVisible())
                .sorted(comparing(TableCell::getIndex))
                .map(TableCell::getText)
                .collect(Collectors.joining(";"))
                .equals(expected));
    }

    @Test
    void anEditAtTheVeryTopIsNotPushedOffScreen() {
        showList(5);
        fx(() -> {
            list.setEditable(true);
            list.setCellFactory(TextFieldListCell.forListView(TEXT));
        });
        frame();
        fx(() -> list.edit(1));
        frame();
        robot.write("a");
        edit(rows -> ROWS.initial()
                .putAll(IntStream.range(100, 140)
                        .mapToObj(id -> new Row(id, "above"))
                        .toList())
                .putAll(rows));
        frame();
        robot.write("b");
        fx(() -> assertThat(List.of(
                        list.getEditingIndex(), ((TextField) stage.getScene().getFocusOwner()).getText()))
                .containsExactly(41, "ab"));
    }

    @Test
    void aStateChangeAfterAClickWinsAndTypedComboTextStays() {
        showList(5);
        fx(() -> {
            store.add(SELECTED);
            items.bindSelection(SELECTED, SELECTED::set);
            list.getSelectionModel().select(2);
            store.dispatch(SELECTED.set(Optional.of(4)));
        });
        frame();
        assertThat(store.get(SELECTED)).contains(4);
        ComboBox<Row> box = call(ComboBox::new);
        show(() -> box);
        fx(() -> {
            box.setEditable(true);
            scope.bindItems(box, ROWS, Row::id);
            box.getSelectionModel().select(1);
            box.getEditor().setText("typing");
            store.dispatch(EDIT.with(rows -> rows.remove(0)));
            assertThat(box.getEditor().getText()).isEqualTo("typing");
        });
    }

    @Test
    void aDiscardedCellIsCollectedThoughItFollowsItsItem() {
        List<WeakReference<Object>> cells = new ArrayList<>();
        fx(() -> {
            ListCell<Integer> cell = new ListCell<>();
            cell.setItem(1);
            cell.textProperty()
                    .bind(scope.select(cell.itemProperty(), item -> COUNT.map(count -> count + "/" + item), ""));
            assertThat(cell.getText()).isEqualTo("0/1");
            cells.add(new WeakReference<>(cell));
        });
        assertThat(stillReachable(cells)).isZero();
    }
}
