package sluice.fx.inspector;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import org.jspecify.annotations.Nullable;
import sluice.history.History;
import sluice.store.Store;

/** The slider that moves the application's views through the history. */
final class TravelBar extends HBox {
    private final Store store;
    private final History history;
    private final Slider slider = new Slider();
    private final Label position = new Label();
    private final Button present = new Button("Return to present");
    /** Fixed while the past is shown, so that new actions do not move the slider under the hand. */
    private List<History.Entry> entries = List.of();

    private boolean refreshing;

    TravelBar(Store store, History history, Consumer<History.@Nullable Entry> onJump) {
        this.store = store;
        this.history = history;
        getStyleClass().add("bar");
        slider.setId("travel");
        slider.setAccessibleText("Time travel");
        slider.setBlockIncrement(1);
        slider.valueProperty().addListener((value, before, after) -> {
            if (!refreshing) {
                int index = (int) Math.round(after.doubleValue());
                History.Entry entry = index < entries.size() ? entries.get(index) : null;
                store.execute(entry == null ? history::returnToPresent : () -> history.jumpTo(entry));
                onJump.accept(entry);
                refresh();
            }
        });
        present.setOnAction(event -> slider.setValue(slider.getMax()));
        position.setMinWidth(200);
        HBox.setHgrow(slider, Priority.ALWAYS);
        getChildren().addAll(new Label("Time travel"), slider, position, present);
    }

    void refresh() {
        Optional<History.Entry> viewing = history.viewing().filter(entry -> store.shown() == entry.after());
        present.setDisable(viewing.isEmpty());
        position.setText(
                viewing.map(entry -> "Showing the past: #" + entry.id()).orElse("Showing the present"));
        if (viewing.isEmpty() && !slider.isValueChanging()) {
            entries = history.entries();
            refreshing = true;
            slider.setMax(entries.size());
            slider.setValue(entries.size());
            refreshing = false;
        }
    }
}
