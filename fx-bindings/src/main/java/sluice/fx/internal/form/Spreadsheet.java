package sluice.fx.internal.form;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBoxBase;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.input.InputMethodEvent;
import javafx.scene.input.InputMethodRequests;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.FieldRows;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.HeldInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;

/** The keys of a table that shows the rows of a draft. FX thread only. */
@SuppressWarnings("NullAway") // JavaFX's properties carry no nullness.
public final class Spreadsheet<R, K, L> {
    private final FormTies<R> form;
    private final TableView<K> table;
    private final FieldRows<R, K, L> rows;
    private final @Nullable Supplier<L> newRow;
    private final TableCursor<K> cursor;

    /** The row that a key has added last. */
    private @Nullable K offered;

    /** Where a run of Tabs has begun, to which Enter goes back. */
    private @Nullable TableColumn<K, ?> firstTabbed;

    public Spreadsheet(FormTies<R> form, TableView<K> table, FieldRows<R, K, L> rows, @Nullable Supplier<L> newRow) {
        this.form = form;
        this.table = table;
        this.rows = rows;
        this.newRow = newRow;
        this.cursor = new TableCursor<>(table);
    }

    public void start() {
        table.setEditable(true);
        table.getSelectionModel().setCellSelectionEnabled(true);
        table.setInputMethodRequests(new NoText(table));
        table.setOnInputMethodTextChanged(this::composed);
        Ties ties = form.ties;
        ties.add(Tie.filtering(table, KeyEvent.KEY_PRESSED, this::pressed));
        ties.add(Tie.filtering(table, KeyEvent.KEY_TYPED, this::typed));
        ties.add(Tie.filtering(table, MouseEvent.MOUSE_PRESSED, click -> {
            firstTabbed = null;
            if (table.getEditingCell() == null) {
                CellEdit.end(table);
            }
        }));
        ObservableValue<Node> owner = table.sceneProperty().flatMap(Scene::focusOwnerProperty);
        ties.add(Tie.listening(owner, () -> focusMoved(owner.getValue())));
        ties.add(Follower.of(ties, form.current, other -> {
            CellEdit.end(table);
            offered = null;
        }));
        ties.add(new HeldInput(ties, () -> {}, () -> CellEdit.end(table)));
        Function<Field<R, ?>, Optional<FormView.Spot>> finder = this::spotOf;
        form.view.finders.add(finder);
        ties.onClose(() -> form.view.finders.remove(finder));
        form.add(rows, List.of(table), () -> table);
    }

    private void focusMoved(@Nullable Node owner) {
        if (Stream.iterate(owner, Objects::nonNull, Node::getParent).anyMatch(node -> node == table)) {
            cursor.followFocus(owner);
        } else if (owner != null) {
            CellEdit.end(table);
            withdrawOffer();
        }
    }

    private Optional<FormView.Spot> spotOf(Field<R, ?> field) {
        List<K> keys = table.getItems();
        int row = IntStream.range(0, FormView.isWithin(field, rows) ? keys.size() : 0)
                .filter(at -> FormView.isWithin(field, rows.row(keys.get(at))))
                .findFirst()
                .orElse(-1);
        List<TableColumn<K, ?>> stops = cursor.stops();
        if (row < 0 || stops.isEmpty()) {
            return Optional.empty();
        }
        Optional<TableColumn<K, ?>> own = stops.stream()
                .filter(column -> fieldAt(keys.get(row), column).equals(Optional.of(field)))
                .findFirst();
        return Optional.of(new FormView.Spot(
                own.map(column -> column.getText() + " ").orElse("") + "#" + (row + 1), false, () -> {
                    Reveal.andFocus(table);
                    cursor.goTo(row, own.orElse(stops.get(0)));
                    return table;
                }));
    }

    private Optional<Field<R, ?>> fieldAt(K key, @Nullable TableColumn<K, ?> column) {
        return Optional.ofNullable(FormColumn.<R, K>of(column))
                .map(own -> own.field)
                .map(cell -> cell.apply(key));
    }

    private void pressed(KeyEvent key) {
        boolean isEditing = table.getEditingCell() != null;
        boolean atTable = key.getTarget() == table;
        if (key.isShortcutDown()
                || key.isControlDown()
                || key.isAltDown()
                || cursor.stops().isEmpty()
                || (key.getTarget() instanceof ComboBoxBase<?> box && box.isShowing())) {
            return;
        }
        if (atTable && key.getCode().isNavigationKey()) {
            firstTabbed = null;
            CellEdit.end(table);
        }
        int way = key.isShiftDown() ? -1 : 1;
        boolean taken = switch (key.getCode()) {
            case TAB -> tab(way);
            case ENTER -> !(key.getTarget() instanceof Button) && step(way, true);
            case UP, DOWN -> isEditing && step(key.getCode() == KeyCode.UP ? -1 : 1, false);
            case DELETE, BACK_SPACE -> atTable && enter("");
            case ESCAPE -> !isEditing && (withdrawOffer() || passOn(key, Optional.ofNullable(table.getParent())));
            case F2 -> edit(TextField::end);
            case SPACE, F4 -> atTable && cursor.column() != null && passOn(key, cursor.focusControl());
            default -> false;
        };
        if (taken) {
            key.consume();
        }
    }

    private static boolean passOn(KeyEvent key, Optional<Node> to) {
        to.ifPresent(node -> node.fireEvent(key.copyFor(node, node)));
        return to.isPresent();
    }

    /** Returns false where the focus is to leave the table. */
    private boolean tab(int way) {
        List<TableColumn<K, ?>> stops = cursor.stops();
        TableColumn<K, ?> from = cursor.column();
        int place = table.getVisibleLeafIndex(from);
        int row = Math.max(0, cursor.row());
        Optional<TableColumn<K, ?>> beside = stops.stream()
                .filter(column -> (table.getVisibleLeafIndex(column) - place) * way > 0)
                .reduce((one, other) -> way > 0 ? one : other);
        boolean wasEditing = table.getEditingCell() != null;
        CellEdit.end(table);
        firstTabbed = firstTabbed == null ? from : firstTabbed;
        if (beside.isPresent() && row < table.getItems().size()) {
            cursor.goTo(row, beside.get());
            return true;
        }
        firstTabbed = null;
        int next = table.getItems().isEmpty() && way > 0 ? 0 : row + way;
        if (!has(next, true)) {
            return wasEditing;
        }
        cursor.goTo(next, stops.get(way > 0 ? 0 : stops.size() - 1));
        return true;
    }

    private boolean step(int way, boolean isEnter) {
        int next = table.getItems().isEmpty() ? 0 : cursor.row() + way;
        TableColumn<K, ?> column = isEnter && firstTabbed != null
                ? firstTabbed
                : requireNonNullElse(cursor.column(), cursor.stops().get(0));
        CellEdit.end(table);
        firstTabbed = null;
        if (has(next, isEnter)) {
            cursor.goTo(next, column);
        }
        return true;
    }

    /** Adds a row at the end, unless the last is still to be filled in. Otherwise Tab could never leave the table. */
    private boolean has(int row, boolean adds) {
        List<K> keys = table.getItems();
        if (row == keys.size() && adds && newRow != null && (keys.isEmpty() || isFilledIn(keys.get(row - 1)))) {
            L blank = newRow.get();
            form.ties.dispatchQuietly(form.action(open -> open.add(rows, blank)));
            offered = row < keys.size() ? keys.get(row) : null;
        }
        return row >= 0 && row < keys.size();
    }

    private boolean isFilledIn(K key) {
        return !isUnusedOffer(key) && form.ties.store.get(form.select(open -> open.value(rows.row(key)), null)) != null;
    }

    private boolean isUnusedOffer(K key) {
        Field<R, L> row = rows.row(key);
        Predicate<Field<R, ?>> isDirty = field -> form.ties.store.get(form.select(open -> open.isDirty(field), false));
        return key.equals(offered)
                && isDirty.test(row)
                && Stream.concat(
                                table.getVisibleLeafColumns().stream().flatMap(column -> fieldAt(key, column).stream()),
                                form.view.boundFields().stream()
                                        .filter(field -> FormView.isWithin(field, row) && !field.equals(row)))
                        .noneMatch(isDirty);
    }

    /** The Enter that ends the last line must not leave one that blocks the submit. */
    private boolean withdrawOffer() {
        K key = offered;
        boolean isUnused = key != null && isUnusedOffer(key);
        offered = null;
        if (isUnused) {
            form.ties.dispatchQuietly(form.action(open -> open.remove(rows, key)));
        }
        return isUnused;
    }

    private void typed(KeyEvent key) {
        String text = key.getCharacter();
        // AltGr comes as Ctrl with Alt, and a Mac's Option key types letters beyond ASCII.
        boolean isShortcut = key.isMetaDown()
                || (key.isControlDown() != key.isAltDown() && text.chars().allMatch(sign -> sign < 128));
        if (key.getTarget() == table
                && !isShortcut
                && !text.isEmpty()
                && text.codePoints().noneMatch(Character::isISOControl)
                && enter(text)) {
            key.consume();
        }
    }

    private void composed(InputMethodEvent event) {
        if (event.getTarget() == table && !event.getCommitted().isEmpty()) {
            enter(event.getCommitted());
        }
    }

    /** Starts editing the focused cell with a text: in the place of its own, unless the user has been typing there. */
    private boolean enter(String text) {
        if (table.getItems().isEmpty() && !text.isEmpty() && !cursor.stops().isEmpty() && has(0, true)) {
            cursor.goTo(0, cursor.stops().get(0));
        }
        return edit(editor -> editor.replaceSelection(text));
    }

    private boolean edit(Consumer<TextField> first) {
        int row = cursor.row();
        if (!has(row, false)
                || fieldAt(table.getItems().get(row), cursor.column()).isEmpty()) {
            return false;
        }
        cursor.reveal();
        table.edit(row, cursor.column());
        if (table.getScene().getFocusOwner() instanceof TextField editor) {
            first.accept(editor);
        }
        return true;
    }

    /** Without this, dead keys and input methods pass a table by. */
    private record NoText(Node table) implements InputMethodRequests {
        @Override
        public Point2D getTextLocation(int offset) {
            return requireNonNullElse(table.localToScreen(0, 0), Point2D.ZERO);
        }

        @Override
        public int getLocationOffset(int x, int y) {
            return 0;
        }

        @Override
        public void cancelLatestCommittedText() {}

        @Override
        public String getSelectedText() {
            return "";
        }
    }
}
