package sluice.fx.internal.layout;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.beans.property.Property;
import javafx.collections.ObservableList;
import javafx.scene.control.Control;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableColumnBase;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTableView;
import javafx.scene.input.MouseEvent;
import sluice.fx.internal.rows.StateSort;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.navigation.internal.Layout;
import sluice.navigation.internal.Layout.Column;

/** The width, order, visibility and sort of a table's columns. FX thread only. */
public final class ColumnMemory<C extends TableColumnBase<?, ?>, S> {
    private static final int MOST_ABSENT = 100;

    /** What tables and tree tables have in common. */
    private record Kind<C, S>(
            Function<C, ObservableList<C>> within, Function<C, Property<S>> sortType, S ascending, S descending) {}

    private final Memory memory;
    private final ObservableList<C> columns;
    private final ObservableList<C> sortOrder;
    private final Kind<C, S> kind;
    private final BooleanSupplier sortsByItself;
    private final BooleanSupplier sharesWidth;
    /** Given once, since that of a twin depends on its place. */
    private final Map<C, String> names = new HashMap<>();

    /** A list cannot be rearranged from its own listener. */
    private final NextInput arrivals = new NextInput(this::restoreArrivals);

    /** Until then, widths that a resize policy hands out are not the user's, and would drift from launch to launch. */
    private boolean isTouched;

    private ColumnMemory(
            Ties ties,
            String name,
            ObservableList<C> columns,
            ObservableList<C> sortOrder,
            Kind<C, S> kind,
            BooleanSupplier sortsByItself,
            BooleanSupplier sharesWidth) {
        this.sharesWidth = sharesWidth;
        this.memory = new Memory(ties, name, this::note);
        this.columns = columns;
        this.sortOrder = sortOrder;
        this.kind = kind;
        this.sortsByItself = sortsByItself;
    }

    public static <V> void keep(Ties ties, TableView<V> table, String name) {
        Kind<TableColumn<V, ?>, TableColumn.SortType> kind = new Kind<>(
                TableColumn::getColumns,
                TableColumn::sortTypeProperty,
                TableColumn.SortType.ASCENDING,
                TableColumn.SortType.DESCENDING);
        new ColumnMemory<>(
                        ties,
                        name,
                        table.getColumns(),
                        table.getSortOrder(),
                        kind,
                        () -> !StateSort.isBound(table),
                        () -> (Object) table.getColumnResizePolicy() != TableView.UNCONSTRAINED_RESIZE_POLICY)
                .start(table, table.getVisibleLeafColumns());
    }

    public static <V> void keep(Ties ties, TreeTableView<V> table, String name) {
        Kind<TreeTableColumn<V, ?>, TreeTableColumn.SortType> kind = new Kind<>(
                TreeTableColumn::getColumns,
                TreeTableColumn::sortTypeProperty,
                TreeTableColumn.SortType.ASCENDING,
                TreeTableColumn.SortType.DESCENDING);
        new ColumnMemory<>(
                        ties,
                        name,
                        table.getColumns(),
                        table.getSortOrder(),
                        kind,
                        () -> true,
                        () -> (Object) table.getColumnResizePolicy() != TreeTableView.UNCONSTRAINED_RESIZE_POLICY)
                .start(table, table.getVisibleLeafColumns());
    }

    private void start(Control table, Observable leaves) {
        restoreArrivals();
        memory.watch(leaves, sortOrder);
        memory.onReturn(() -> restore(all(columns).filter(names::containsKey).toList()));
        memory.ties.add(Tie.filtering(table, MouseEvent.MOUSE_PRESSED, press -> isTouched = true));
        leaves.addListener((InvalidationListener) changed -> arrivals.request());
    }

    private Stream<C> all(List<C> level) {
        return level.stream().flatMap(column -> Stream.concat(Stream.of(column), all(kind.within.apply(column))));
    }

    private List<Column> remembered(Layout layout) {
        return layout.tables().getOrDefault(memory.name, List.of());
    }

    private void restoreArrivals() {
        List<C> present = all(columns).toList();
        names.keySet().removeIf(column -> !present.contains(column));
        List<C> arrived =
                present.stream().filter(column -> !names.containsKey(column)).toList();
        if (!arrived.isEmpty() && !memory.ties.isClosed()) {
            arrived.forEach(this::meet);
            restore(arrived);
        }
    }

    private void restore(List<C> some) {
        List<C> present = all(columns).toList();
        List<Column> saved = remembered(memory.layout());
        Map<String, Column> byName = new HashMap<>();
        saved.forEach(column -> byName.put(column.name(), column));
        List<C> known = some.stream()
                .filter(column -> byName.containsKey(names.get(column)))
                .toList();
        if (known.isEmpty()) {
            return;
        }
        known.forEach(column -> restore(column, requireNonNull(byName.get(names.get(column)))));
        if (present.stream().filter(this::isLeaf).noneMatch(TableColumnBase::isVisible)) {
            // The only one that was shown has gone.
            known.stream()
                    .filter(column -> !column.visibleProperty().isBound())
                    .forEach(column -> column.setVisible(true));
        }
        arrange(columns, saved.stream().map(Column::name).toList());
        if (sortsByItself.getAsBoolean()) {
            restoreSort(present, byName);
        }
    }

    private boolean isLeaf(C column) {
        return kind.within.apply(column).isEmpty();
    }

    private void meet(C column) {
        String own = column.getId() != null
                ? column.getId()
                : (column.getParentColumn() == null ? "" : names.get(column.getParentColumn()) + "/")
                        + requireNonNullElse(column.getText(), "");
        String name = own;
        for (int twin = 2; names.containsValue(name); twin++) {
            name = own + "#" + twin;
        }
        names.put(column, name);
        memory.watch(column.widthProperty(), kind.sortType.apply(column));
    }

    private void restore(C column, Column saved) {
        if (!isLeaf(column)) {
            return;
        }
        if (column.isResizable() && !column.prefWidthProperty().isBound() && saved.width() > 0) {
            column.setPrefWidth(
                    column.getWidth()); // A drag leaves this as it was, and setting it to that would do nothing.
            column.setPrefWidth(saved.width());
        }
        if (!column.visibleProperty().isBound()) {
            column.setVisible(saved.visible());
        }
    }

    private void arrange(ObservableList<C> level, List<String> saved) {
        List<String> order = Orders.arranged(level.stream().map(names::get).toList(), saved);
        List<C> wanted = level.stream()
                .sorted(Comparator.comparingInt(column -> order.indexOf(names.get(column))))
                .toList();
        if (!wanted.equals(level)) {
            level.setAll(wanted);
        }
        level.forEach(column -> arrange(kind.within.apply(column), saved));
    }

    private void restoreSort(List<C> present, Map<String, Column> saved) {
        Map<Integer, C> sorted = new TreeMap<>();
        for (C column : present) {
            Column was = saved.get(names.get(column));
            if (was != null && was.sort() != 0 && column.isSortable()) {
                sorted.put(Math.abs(was.sort()), column);
                if (!kind.sortType.apply(column).isBound()) {
                    kind.sortType.apply(column).setValue(was.sort() < 0 ? kind.descending : kind.ascending);
                }
            }
        }
        // If all that it was sorted by has gone, the application's own order stays.
        boolean wasUnsorted = saved.values().stream().allMatch(column -> column.sort() == 0);
        if ((wasUnsorted || !sorted.isEmpty()) && !List.copyOf(sorted.values()).equals(sortOrder)) {
            sortOrder.setAll(sorted.values());
        }
    }

    /** Columns that the table lacks just now keep what they had. */
    private Layout note(Layout layout) {
        arrivals.runNow();
        List<Column> saved = remembered(layout);
        Map<String, Double> widths = new HashMap<>();
        if (!isTouched && sharesWidth.getAsBoolean()) {
            saved.forEach(column -> widths.put(column.name(), column.width()));
        }
        Map<String, Column> known = new HashMap<>();
        List<String> present = new ArrayList<>();
        all(columns).filter(names::containsKey).forEach(column -> {
            String name = requireNonNull(names.get(column));
            int place = sortsByItself.getAsBoolean() ? sortOrder.indexOf(column) + 1 : 0;
            boolean descends = kind.sortType.apply(column).getValue() == kind.descending;
            known.put(
                    name,
                    new Column(
                            name,
                            widths.getOrDefault(name, column.getWidth()),
                            column.isVisible(),
                            descends ? -place : place));
            present.add(name);
        });
        boolean isSorted = known.values().stream().anyMatch(column -> column.sort() != 0);
        saved.stream()
                .filter(column -> !present.contains(column.name()))
                .limit(MOST_ABSENT)
                .forEach(column -> known.put(
                        column.name(),
                        isSorted ? new Column(column.name(), column.width(), column.visible(), 0) : column));
        List<String> order = Orders.merged(
                present,
                saved.stream().map(Column::name).filter(known::containsKey).toList());
        return layout.withTable(memory.name, order.stream().map(known::get).toList());
    }
}
