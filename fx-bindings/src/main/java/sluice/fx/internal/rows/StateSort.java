package sluice.fx.internal.rows;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableColumn.SortType;
import javafx.scene.control.TableView;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.HeldInput;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Ties;
import sluice.query.Pages.Sort;
import sluice.store.Action;
import sluice.store.Selector;

/** Keeps a table's sort order and one in the state equal. The rows are left in the state's order. FX thread only. */
public final class StateSort<V> {
    private final Ties ties;
    private final TableView<V> table;
    private final Selector<List<Sort>> order;
    private final Function<List<Sort>, ? extends Action> toAction;
    /** One click changes the sort type and the sort order, one after the other. */
    private final NextInput byUser = new NextInput(this::commit);

    private boolean writing;

    public StateSort(
            Ties ties,
            TableView<V> table,
            Selector<List<Sort>> order,
            Function<List<Sort>, ? extends Action> toAction) {
        this.ties = ties;
        this.table = table;
        this.order = order;
        this.toAction = requireNonNull(toAction, "toAction");
    }

    public static boolean isBound(TableView<?> table) {
        return table.getProperties().containsKey(StateSort.class);
    }

    public void start() {
        table.getProperties().put(StateSort.class, true);
        sortable(table.getColumns()).forEach(StateSort::idOf);
        if (table.getSortPolicy() instanceof HeaderSort<?, ?> local) {
            local.stop();
        }
        write(() -> table.setSortPolicy(sorted -> {
            if (!writing) {
                byUser.request();
            }
            return true;
        }));
        ties.add(Follower.of(ties, order, now -> {
            byUser.cancel();
            show();
        }));
        ties.add(new HeldInput(ties, byUser::runNow, byUser::cancel));
        show();
    }

    private Stream<TableColumn<V, ?>> sortable(List<TableColumn<V, ?>> columns) {
        return columns.stream()
                .flatMap(column -> column.getColumns().isEmpty()
                        ? Stream.<TableColumn<V, ?>>of(column)
                        : sortable(column.getColumns()))
                .filter(TableColumn::isSortable);
    }

    private static String idOf(TableColumn<?, ?> column) {
        if (column.getId() == null) {
            throw new IllegalArgumentException("The column '" + column.getText()
                    + "' needs an id by which the state can name it, or else setSortable(false)");
        }
        return column.getId();
    }

    private List<Sort> shown() {
        return table.getSortOrder().stream()
                .filter(column -> column.isSortable() && column.getSortType() != null)
                .map(column -> new Sort(idOf(column), column.getSortType() == SortType.DESCENDING))
                .toList();
    }

    private void commit() {
        if (!ties.isClosed() && !shown().equals(ties.store.shown().get(order))) {
            ties.dispatchQuietly(toAction.apply(shown()));
            ties.store.execute(this::show);
        }
    }

    private void show() {
        List<Sort> wanted = ties.store.shown().get(order);
        if (!wanted.equals(shown())) {
            write(() -> table.getSortOrder()
                    .setAll(wanted.stream().flatMap(this::columnFor).toList()));
        }
    }

    /** The state may sort by something that the table does not show. */
    private Stream<TableColumn<V, ?>> columnFor(Sort sort) {
        Optional<TableColumn<V, ?>> found = sortable(table.getColumns())
                .filter(column -> sort.by().equals(column.getId()))
                .findFirst();
        found.ifPresent(column -> column.setSortType(sort.descending() ? SortType.DESCENDING : SortType.ASCENDING));
        return found.stream();
    }

    private void write(Runnable change) {
        writing = true;
        try {
            change.run();
        } finally {
            writing = false;
        }
    }
}
