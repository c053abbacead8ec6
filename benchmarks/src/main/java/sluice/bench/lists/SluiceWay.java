package sluice.bench.lists;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.collection.RowOrder;
import sluice.fx.BoundItems;
import sluice.fx.FxStore;
import sluice.fx.ViewScope;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Slice;
import sluice.store.Store;

/** A slice of entities, a search from state, and the table's own sort order or one from state. */
final class SluiceWay implements Way {
    private static final Slice<Entities<Integer, Item>> ITEMS = Slice.of("items", Entities.keyedBy(Item::id));
    static final ActionCreator<Item> PUT = ITEMS.action("put", Entities::put);
    private static final Slice<String> SEARCH = Slice.of("search", "");
    private static final Slice<Optional<Item.Column>> SORT = Slice.of("sort", Optional.empty());
    private static final EntitySelector<Integer, Item> FOUND =
            EntitySelector.of(ITEMS).where(SEARCH.map(Item::containing));

    final Store store;
    final BoundItems<Integer, Item> items;
    private final Screen screen;
    private final Entities<Integer, Item> rows;

    SluiceWay(Screen screen, List<Item> rows) {
        this(screen, prepare(rows), FxStore.builder(), false);
    }

    SluiceWay(Screen screen, Entities<Integer, Item> rows, Store.Builder builder, boolean inBackground) {
        this.screen = screen;
        this.rows = rows;
        this.store = builder.add(ITEMS, SEARCH, SORT).build();
        EntitySelector<Integer, Item> found = inBackground ? FOUND.inBackground() : FOUND;
        ViewScope scope = ViewScope.of(store);
        this.items = screen.isTable
                ? scope.bindItems(screen.table, found, Item::id)
                : scope.bindItems(
                        screen.list,
                        SORT.flatMap(sort -> sort.map(column -> found.sortedBy(orderOf(column)))
                                .orElse(found)),
                        Item::id);
    }

    private Comparator<Item> orderOf(Item.Column column) {
        if (screen.kind == Screen.Kind.LIST_BY_COMPARATOR) {
            return column.order;
        }
        return switch (column) {
            case NUMBER -> RowOrder.by(Item::price);
            case TEXT -> RowOrder.by(Item::name);
            case DATE -> RowOrder.by(Item::day);
        };
    }

    static Entities<Integer, Item> prepare(List<Item> rows) {
        return ITEMS.initial().replaceAll(rows);
    }

    @Override
    public void show() {
        store.dispatch(ITEMS.set(rows));
    }

    @Override
    public void search(String text) {
        store.dispatch(SEARCH.set(text));
    }

    @Override
    public void sort(Item.Column column) {
        if (screen.isTable) {
            screen.clickHeader(column);
        } else {
            store.dispatch(SORT.set(Optional.of(column)));
        }
    }

    @Override
    public void edit(List<Item> edits) {
        store.dispatch(Action.batch(edits.stream().map(PUT::with).toArray(Action[]::new)));
    }

    @Override
    public void close() {
        store.close();
    }
}
