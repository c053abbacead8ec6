package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import javafx.collections.FXCollections;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ListView;
import javafx.scene.control.Pagination;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableView;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.scene.control.TextFormatter;
import javafx.scene.control.TreeView;
import javafx.scene.layout.VBox;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import sluice.fx.control.Columns;
import sluice.store.Selector;
import sluice.store.Slice;

/** A control shows the state, or the error handler hears why not. */
class MismatchTest extends FxTest {
    static final Slice<Set<Integer>> KEYS = Slice.ofSet("keys", Integer.class);

    @BeforeEach
    void rowsAndKeys() {
        edit(rows -> rows(5));
        fx(() -> store.add(KEYS));
    }

    @Test
    void aListOrTreeOfSingleRowsIsSwitchedForSeveralAndAComboBoxIsReported() {
        fx(() -> {
            ListView<Row> list = new ListView<>();
            TreeView<Row> tree = new TreeView<>();
            scope.bindItems(list, ROWS, Row::id).bindMultipleSelection(KEYS, KEYS::set);
            scope.bindTree(tree, ROWS, Row::id, row -> null).bindMultipleSelection(KEYS, KEYS::set);
            scope.bindItems(new ComboBox<Row>(), ROWS, Row::id).bindMultipleSelection(KEYS, KEYS::set);
            store.dispatch(KEYS.set(Set.of(1)));
            assertThat(list.getSelectionModel().getSelectionMode()).isEqualTo(SelectionMode.SINGLE);
            store.dispatch(KEYS.set(Set.of(1, 3)));
            store.dispatch(KEYS.set(Set.of(1, 3, 4)));
            assertThat(List.of(list.getSelectionModel(), tree.getSelectionModel()))
                    .allSatisfy(model -> assertThat(model.getSelectedIndices()).containsExactly(1, 3, 4));
        });
        assertThat(errors.remove(0)).hasMessageContaining("can select only one");
    }

    @Test
    void wrappedItemsOfAComboBoxGiveTheRightKeyAndReplacedOnesAreReported() {
        ComboBox<Row> box = call(ComboBox::new);
        show(() -> {
            scope.bindItems(box, ROWS, Row::id).bindMultipleSelection(KEYS, KEYS::set);
            box.setItems(box.getItems().filtered(row -> row.id() % 2 == 1));
            box.getSelectionModel().select(1);
            return box;
        });
        edit(rows -> rows.put(new Row(3, "edited")).remove(1));
        frame();
        assertThat(List.of(store.get(KEYS), call(box::getValue))).containsExactly(Set.of(3), new Row(3, "edited"));

        show(() -> {
            ListView<Row> list = new ListView<>();
            scope.bindItems(list, ROWS, Row::id);
            list.setItems(FXCollections.observableArrayList(list.getItems()));
            return list;
        });
        edit(rows -> rows.remove(0));
        edit(rows -> rows.remove(2));
        assertThat(errors.remove(0)).hasMessageContaining("ListView were replaced");
    }

    @Test
    void aTextThatTheFieldWillNotTakeIsReportedOnceAndNotNamed() {
        Slice<String> text = Slice.of("text", "");
        show(() -> {
            store.add(text);
            TextField field = new TextField();
            field.setTextFormatter(
                    new TextFormatter<>(change -> change.getControlNewText().matches("\\d*") ? change : null));
            scope.bind(field.textProperty(), text, text::set);
            store.dispatch(text.set("secret"));
            return field;
        });
        until(() -> !errors.isEmpty());
        frame();
        assertThat(errors.remove(0))
                .hasMessageContaining("TextField does not take")
                .hasMessageNotContaining("secret");
        assertThat(store.get(text)).isEqualTo("secret");
    }

    @Test
    void anOpenFolderThatLosesItsChildrenLoadsThemAgainOnce() {
        List<Integer> loads = new CopyOnWriteArrayList<>();
        TreeView<Row> tree = call(TreeView::new);
        show(() -> {
            scope.bindTree(tree, ROWS, Row::id, row -> row.id() < 10 ? null : row.id() / 10)
                    .loadOnExpanding(row -> row.id() < 10, id -> {
                        loads.add(id);
                        return EDIT.with(rows -> loads.size() < 3 ? rows.put(new Row(10 * id, "child")) : rows);
                    });
            tree.getTreeItem(1).setExpanded(true);
            return tree;
        });
        edit(rows -> rows(5));
        assertThat(call(tree::getExpandedItemCount)).isEqualTo(6);
        edit(rows -> rows.remove(10));
        edit(rows -> rows.remove(4));
        assertThat(loads).containsExactly(1, 1, 1);
    }

    @Test
    void aSelectedRowThatShiftsToTheTopOfWrappedItemsCanStillBeCleared() {
        TableView<Row> table = call(TableView::new);
        show(() -> {
            table.getColumns().add(Columns.of("Text", Row::text));
            scope.bindItems(table, ROWS, Row::id).bindMultipleSelection(KEYS, KEYS::set);
            table.setItems(table.getItems().filtered(row -> true));
            store.dispatch(KEYS.set(Set.of(1, 4)));
            return table;
        });
        edit(rows -> rows.remove(0));
        fx(() -> store.dispatch(KEYS.set(Set.of(2, 3))));
        assertThat(call(() -> List.copyOf(table.getSelectionModel().getSelectedItems())))
                .map(Row::id)
                .containsExactlyInAnyOrder(2, 3);
    }

    @Test
    void neitherWindowsLineEndsNorANewPageCountAreAnEditOrAnError() {
        Pagination pages = call(() -> new Pagination(10));
        show(() -> {
            TextArea area = new TextArea();
            scope.bind(area.textProperty(), Selector.constant("a\r\nb"), text -> ADD.with(100));
            store.dispatch(COUNT.set(3));
            scope.bindInt(pages.currentPageIndexProperty(), COUNT, COUNT::set);
            return new VBox(area, pages);
        });
        fx(() -> pages.setPageCount(5));
        frame();
        frame();
        assertThat(List.of(store.get(COUNT), call(pages::getCurrentPageIndex))).containsExactly(3, 3);
    }
}
