package sluice.bench.records;

import static sluice.bench.Report.onFx;

import java.nio.file.Path;
import java.util.Optional;
import javafx.scene.control.ListView;
import sluice.async.AsyncState;
import sluice.async.ServerIds;
import sluice.bench.saving.Saving;
import sluice.collection.RowOrder;
import sluice.fx.FxStore;
import sluice.fx.ViewScope;
import sluice.records.Records;
import sluice.sqlite.Sqlite;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Store;

/** Records, on SQLite or in memory alone, under a filtered, sorted list view. */
final class ShownTable implements AutoCloseable {
    static final int ROWS = 100_000;

    final GatedServer server = new GatedServer(ROWS);
    final ServerIds<Long> ids = ServerIds.ofLongs("items");
    final Records<Long, Item> items = Records.of("items", Item.class, Item::id, server)
            .idsFromServer(ids, Item::withId)
            .versionedBy(Item::version)
            .loading(query -> query.reloadOn());
    final Store store;
    private final TimedThread thread = new TimedThread();
    private final ListView<Item> view = onFx(ListView::new);

    ShownTable(Optional<Path> folder) {
        Store.Builder builder = FxStore.builder().thread(thread);
        folder.ifPresent(
                there -> builder.add(Sqlite.persistence(there).records(items).build()));
        store = builder.build();
        onFx(() -> {
            ViewScope scope = ViewScope.of(store);
            store.subscribe(items.unsaved(), rows -> thread.noteShowing());
            store.subscribe(items.atHand(), rows -> thread.noteShowing());
            return scope.bindItems(
                    view,
                    items.all().where(item -> item.score() % 2 == 0).sortedBy(RowOrder.by(Item::score)),
                    Item::id);
        });
        until(items.state().map(state -> state.status() == AsyncState.Status.FULFILLED));
        Saving.require(onFx(() -> view.getItems().size()) > ROWS / 3);
    }

    void dispatch(Action action) {
        thread.run(() -> store.dispatch(action));
    }

    void until(Selector<Boolean> condition) {
        TimedThread.until(store, condition);
    }

    /** Returns the microseconds of the FX thread that each of some steps takes. */
    TimedThread.Micros microsEach(int steps, Runnable all) {
        return thread.during(all).per(steps);
    }

    @Override
    public void close() {
        store.close();
    }
}
