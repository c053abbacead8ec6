package sluice.fx.inspector;

import java.time.Duration;
import java.util.Locale;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import sluice.query.CacheInfo;
import sluice.store.Store;

/** What the queries have cached. */
final class QueriesPane extends TableView<CacheInfo> {
    private final Store store;

    QueriesPane(Store store) {
        this.store = store;
        setId("queries");
        setPlaceholder(new Label("Nothing is cached"));
        Tables.addColumn(this, "Query", 130, CacheInfo::query);
        Tables.addColumn(this, "Argument", 130, info -> Summary.of(info.argument()));
        Tables.addColumn(
                this,
                "Status",
                150,
                info -> info.state().status().name().toLowerCase(Locale.ROOT) + (info.fresh() ? ", fresh" : ", stale"));
        Tables.addColumn(
                this,
                "Age",
                80,
                info -> info.loadedAt()
                        .map(at -> Tables.text(Duration.between(at, store.now())))
                        .orElse(""));
        Tables.addColumn(this, "Observers", 100, info -> String.valueOf(info.observers()));
        Tables.addColumn(this, "Patches", 85, info -> String.valueOf(info.patches()));
        Tables.addColumn(
                this,
                "Data or error",
                300,
                info -> Summary.of(
                        info.state().error().isPresent()
                                ? info.state().error()
                                : info.state().data()));
    }

    @Override
    public void refresh() {
        getItems().setAll(CacheInfo.of(store));
        super.refresh(); // The ages change even where the rows do not.
    }
}
