package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;
import javafx.beans.property.SimpleStringProperty;
import javafx.collections.ObservableList;
import javafx.geometry.Point2D;
import javafx.scene.control.Control;
import javafx.scene.control.FocusModel;
import javafx.scene.control.ListView;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TablePosition;
import javafx.scene.control.TableView;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.robot.Robot;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.collection.Entities;
import sluice.store.Slice;

/**
 * The same clicks and keys go to a bound control and to a plain one. JavaFX is right about input but not about changing
 * rows, so after each change the plain one is set, by key, to what it had before.
 */
class TwinTest extends FxTest {
    static final Slice<Set<Integer>> SELECTED = Slice.of("selected", Set.of());

    record Side(
            Control control, ObservableList<Row> items, MultipleSelectionModel<Row> selection, FocusModel<Row> focus) {
        Set<Integer> selectedKeys() {
            return new TreeSet<>(
                    selection.getSelectedItems().stream().map(Row::id).toList());
        }
    }

    final AtomicInteger released = new AtomicInteger();
    Side bound;
    Side plain;

    private Side side(boolean isTable, boolean isBound) {
        Side side;
        if (isTable) {
            TableView<Row> table = new TableView<>();
            TableColumn<Row, String> column = new TableColumn<>();
            column.setCellValueFactory(
                    cell -> new SimpleStringProperty(cell.getValue().text()));
            table.getColumns().add(column);
            table.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
            table.setFixedCellSize(18);
            if (isBound) {
                scope.bindItems(table, ROWS, Row::id).bindMultipleSelection(SELECTED, SELECTED::set);
            }
            side = new Side(table, table.getItems(), table.getSelectionModel(), table.getFocusModel());
        } else {
            ListView<Row> list = new ListView<>();
            list.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
            list.setFixedCellSize(18);
            if (isBound) {
                scope.bindItems(list, ROWS, Row::id).bindMultipleSelection(SELECTED, SELECTED::set);
            }
            side = new Side(list, list.getItems(), list.getSelectionModel(), list.getFocusModel());
        }
        if (!isBound) {
            side.items.setAll(store.get(ROWS).asList());
        }
        return side;
    }

    @ParameterizedTest
    @CsvSource({"1,false", "2,true", "3,true"})
    void inputHasTheSameEffectWhateverTheStateDoesMeanwhile(long seed, boolean isTable) {
        Random random = new Random(seed);
        edit(rows -> rows(10));
        show(() -> {
            store.add(SELECTED);
            bound = side(isTable, true);
            plain = side(isTable, false);
            return new HBox(bound.control, plain.control);
        });
        fx(() -> {
            stage.addEventFilter(MouseEvent.MOUSE_RELEASED, event -> released.incrementAndGet());
            stage.addEventFilter(KeyEvent.KEY_RELEASED, event -> released.incrementAndGet());
        });
        for (int step = 0; step < 40; step++) {
            int modifier = step == 0 ? 0 : random.nextInt(3);
            List<KeyCode> held = List.of(List.<KeyCode>of(), List.of(KeyCode.SHIFT), List.of(KeyCode.CONTROL))
                    .get(modifier);
            int row = step == 0 || random.nextBoolean()
                    ? random.nextInt(store.get(ROWS).size())
                    : -1;
            KeyCode arrow = random.nextBoolean() ? KeyCode.UP : KeyCode.DOWN;
            List.of(bound, plain).forEach(side -> act(side, held, row, arrow));
            assertAlike(step);
            fx(() -> change(random));
            frame();
            assertAlike(step);
        }
    }

    private void act(Side side, List<KeyCode> held, int row, KeyCode arrow) {
        int expected = released.get() + 1 + held.size();
        fx(() -> {
            Robot input = new Robot();
            side.control.requestFocus();
            held.forEach(input::keyPress);
            if (row >= 0) {
                VirtualFlow<?> flow = (VirtualFlow<?>) side.control.lookup(".virtual-flow");
                Point2D at = flow.getVisibleCell(row).localToScreen(20, 9);
                input.mouseMove(at);
                input.mouseClick(MouseButton.PRIMARY);
            } else {
                input.keyType(arrow);
            }
        });
        until(() -> released.get() >= expected - held.size());
        fx(() -> held.forEach(new Robot()::keyRelease));
        until(() -> released.get() >= expected);
    }

    private void change(Random random) {
        Entities<Integer, Row> before = store.get(ROWS);
        Entities<Integer, Row> rows = before;
        int anchor = anchorOf(plain.control);
        for (int edits = random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(rows.size());
            int id = rows.keyAt(at);
            int old = before.indexOf(id);
            boolean inUse =
                    old >= 0 && (plain.selection.isSelected(old) || plain.focus.isFocused(old) || old == anchor);
            int fresh = 10 + random.nextInt(1_000_000);
            rows = switch (random.nextInt(4)) {
                case 0 -> rows.size() < 12 ? rows.put(new Row(fresh, "new")).move(fresh, at) : rows;
                case 1 -> rows.size() > 6 && !inUse ? rows.remove(id) : rows;
                case 2 -> rows.move(id, random.nextInt(rows.size()));
                default -> rows.put(new Row(id, "edit " + fresh));
            };
        }
        Entities<Integer, Row> after = rows;
        store.dispatch(ROWS.set(after));
        if (!after.equals(before)) {
            carryPlain(after, row -> row < 0 ? -1 : after.indexOf(before.keyAt(row)));
        }
    }

    private static int anchorOf(Control control) {
        Object anchor = control.getProperties().get("anchor");
        return anchor instanceof TablePosition<?, ?> position
                ? position.getRow()
                : anchor instanceof Integer row ? row : -1;
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private void carryPlain(Entities<Integer, Row> rows, IntUnaryOperator newRow) {
        List<Integer> selected = List.copyOf(plain.selection.getSelectedIndices());
        int leading = plain.selection.getSelectedIndex();
        int focused = plain.focus.getFocusedIndex();
        Object anchor = plain.control.getProperties().get("anchor");
        int anchorRow = newRow.applyAsInt(anchorOf(plain.control));
        plain.selection.clearSelection();
        plain.items.setAll(rows.asList());
        selected.forEach(row -> plain.selection.select(newRow.applyAsInt(row)));
        if (selected.contains(leading)) {
            plain.selection.select(newRow.applyAsInt(leading));
        }
        plain.focus.focus(newRow.applyAsInt(focused));
        plain.control.getProperties().remove("anchor");
        if (anchorRow >= 0) {
            plain.control
                    .getProperties()
                    .put(
                            "anchor",
                            anchor instanceof TablePosition position
                                    ? new TablePosition(position.getTableView(), anchorRow, position.getTableColumn())
                                    : anchorRow);
        }
    }

    private void assertAlike(int step) {
        fx(() -> {
            assertThat(bound.selectedKeys()).as("selection at step %d", step).isEqualTo(plain.selectedKeys());
            assertThat(store.get(SELECTED)).as("state at step %d", step).isEqualTo(plain.selectedKeys());
            assertThat(bound.focus.getFocusedItem())
                    .as("focus at step %d", step)
                    .isEqualTo(plain.focus.getFocusedItem());
        });
    }
}
