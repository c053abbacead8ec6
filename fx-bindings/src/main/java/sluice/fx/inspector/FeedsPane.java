package sluice.fx.inspector;

import java.util.Locale;
import java.util.function.Supplier;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import sluice.live.internal.FeedInfo;
import sluice.store.Store;

/** The observed feeds. */
final class FeedsPane extends TableView<FeedInfo> {
    private final Store store;

    FeedsPane(Store store) {
        this.store = store;
        setId("feeds");
        setPlaceholder(new Label("No feed is observed"));
        Tables.addColumn(this, "Feed", 150, FeedInfo::feed);
        Tables.addColumn(this, "Argument", 130, info -> Summary.of(info.argument()));
        Tables.addColumn(this, "Status", 120, info -> info.status().name().toLowerCase(Locale.ROOT));
        Tables.addColumn(this, "Messages", 100, info -> String.valueOf(info.messages()));
        Tables.addColumn(this, "Connections", 115, info -> String.valueOf(info.connections()));
        Tables.addColumn(
                this, "Error", 360, info -> info.error().map(Summary::of).orElse(""));
    }

    @Override
    public void refresh() {
        getItems()
                .setAll(store.service(FeedInfo.ALL).stream().map(Supplier::get).toList());
    }
}
