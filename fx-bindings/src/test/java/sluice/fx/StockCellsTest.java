package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Labeled;
import javafx.scene.control.ListView;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTableView;
import javafx.scene.control.TreeView;
import javafx.scene.control.cell.CheckBoxTableCell;
import javafx.scene.control.cell.CheckBoxTreeTableCell;
import javafx.scene.control.cell.ChoiceBoxTableCell;
import javafx.scene.control.cell.ComboBoxTableCell;
import javafx.scene.control.cell.TextFieldListCell;
import javafx.scene.control.cell.TextFieldTreeCell;
import javafx.scene.control.cell.TextFieldTreeTableCell;
import javafx.scene.input.KeyCode;
import javafx.util.StringConverter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.fx.control.Columns;

class StockCellsTest extends FxTest {
    static final String TICKED = "ticked";

    final List<String> commits = new CopyOnWriteArrayList<>();

    private static Boolean isTicked(Row row) {
        return row.text().isEmpty() ? null : row.text().equals(TICKED);
    }

    /** Row 1 refuses. */
    private void commit(Row row, String text) {
        commits.add(row.id() + " " + text);
        store.dispatch(EDIT.with(rows -> row.id() == 1 ? rows : rows.put(new Row(row.id(), text))));
    }

    private List<Node> inOrder(String selector) {
        frame();
        frame();
        return call(() -> stage.getScene().getRoot().lookupAll(selector).stream()
                .filter(node ->
                        Stream.iterate(node, Objects::nonNull, Node::getParent).allMatch(Node::isVisible))
                .sorted(Comparator.comparingDouble(
                        node -> node.localToScene(0, 0).getY()))
                .toList());
    }

    private List<Boolean> ticks() {
        return inOrder(".check-box").stream()
                .map(box -> ((CheckBox) box).isSelected())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCheckBoxCellShowsTheRowAndCommitsAClick(boolean inTree) {
        edit(rows -> rows(3).put(new Row(2, TICKED)));
        show(() -> {
            if (inTree) {
                TreeTableView<Row> tree = new TreeTableView<>();
                TreeTableColumn<Row, Boolean> column = Columns.show(new TreeTableColumn<>(), StockCellsTest::isTicked);
                column.setCellFactory(CheckBoxTreeTableCell.forTreeTableColumn(column));
                column.setOnEditCommit(
                        edit -> commit(edit.getRowValue().getValue(), edit.getNewValue() ? TICKED : "no"));
                tree.getColumns().add(column);
                tree.setEditable(true);
                scope.bindTree(tree, ROWS, Row::id, row -> null);
                return tree;
            }
            TableView<Row> table = new TableView<>();
            TableColumn<Row, Boolean> column = Columns.of("Done", StockCellsTest::isTicked);
            column.setCellFactory(CheckBoxTableCell.forTableColumn(column));
            column.addEventHandler(
                    TableColumn.<Row, Boolean>editCommitEvent(),
                    edit -> commit(edit.getRowValue(), edit.getNewValue() ? TICKED : "no"));
            table.getColumns().add(column);
            table.setEditable(true);
            scope.bindItems(table, ROWS, Row::id);
            return table;
        });
        assertThat(ticks()).containsExactly(false, false, true);
        for (int row = 0; row < 3; row++) {
            robot.clickOn(inOrder(".check-box").get(row));
        }
        assertThat(ticks()).containsExactly(true, false, false);
        robot.type(KeyCode.SPACE);
        assertThat(ticks()).containsExactly(true, false, true);
        robot.type(KeyCode.SPACE);
        edit(rows -> rows.put(new Row(0, "")).put(new Row(1, TICKED)));
        assertThat(ticks()).containsExactly(false, true, false);
        assertThat(commits).containsExactly("0 ticked", "1 ticked", "2 no", "2 ticked", "2 no");
    }

    private static StringConverter<Row> asText(Supplier<Row> edited) {
        return new StringConverter<>() {
            @Override
            public String toString(Row row) {
                return row.text();
            }

            @Override
            public Row fromString(String text) {
                return new Row(edited.get().id(), text);
            }
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"list", "tree", "tree table", "combo cell", "choice cell"})
    void aCellShowsWhatTheStateHasMadeOfAnEdit(String kind) {
        edit(rows -> rows(3));
        AtomicReference<IntConsumer> startAt = new AtomicReference<>();
        show(() -> switch (kind) {
            case "list" -> {
                ListView<Row> list = new ListView<>();
                list.setEditable(true);
                list.setCellFactory(TextFieldListCell.forListView(
                        asText(() -> list.getItems().get(list.getEditingIndex()))));
                list.setOnEditCommit(
                        edit -> commit(edit.getNewValue(), edit.getNewValue().text() + "!"));
                scope.bindItems(list, ROWS, Row::id);
                startAt.set(list::edit);
                yield list;
            }
            case "tree" -> {
                TreeView<Row> tree = new TreeView<>();
                tree.setEditable(true);
                tree.setCellFactory(TextFieldTreeCell.forTreeView(
                        asText(() -> tree.getEditingItem().getValue())));
                tree.addEventHandler(
                        TreeView.<Row>editCommitEvent(),
                        edit -> commit(edit.getNewValue(), edit.getNewValue().text() + "!"));
                scope.bindTree(tree, ROWS, Row::id, row -> null);
                startAt.set(row -> tree.edit(tree.getTreeItem(row)));
                yield tree;
            }
            case "tree table" -> {
                TreeTableView<Row> tree = new TreeTableView<>();
                TreeTableColumn<Row, String> column = Columns.show(new TreeTableColumn<>(), Row::text);
                column.setCellFactory(TextFieldTreeTableCell.forTreeTableColumn());
                column.setOnEditCommit(edit -> commit(edit.getRowValue().getValue(), edit.getNewValue() + "!"));
                tree.getColumns().add(column);
                tree.setEditable(true);
                scope.bindTree(tree, ROWS, Row::id, row -> null);
                startAt.set(row -> tree.edit(row, column));
                yield tree;
            }
            default -> {
                TableView<Row> table = new TableView<>();
                TableColumn<Row, String> column = Columns.of("Text", Row::text);
                column.setCellFactory(
                        kind.startsWith("combo")
                                ? ComboBoxTableCell.forTableColumn("new")
                                : ChoiceBoxTableCell.forTableColumn("new"));
                column.setOnEditCommit(edit -> commit(edit.getRowValue(), edit.getNewValue() + "!"));
                table.getColumns().add(column);
                table.setEditable(true);
                scope.bindItems(table, ROWS, Row::id);
                startAt.set(row -> table.edit(row, column));
                yield table;
            }
        });
        for (int row : List.of(0, 1)) {
            fx(() -> startAt.get().accept(row));
            frame();
            if (kind.endsWith("cell")) {
                robot.clickOn(kind.startsWith("combo") ? ".combo-box" : ".choice-box")
                        .clickOn("new");
            } else {
                robot.write("new").type(KeyCode.ENTER);
            }
            until(() -> commits.size() == row + 1);
            frame();
        }
        assertThat(inOrder(".indexed-cell").stream()
                        .map(cell -> ((Labeled) cell).getText())
                        .filter(text -> text != null && !text.isEmpty()))
                .containsExactly("new!", "row 1", "row 2");
    }
}
