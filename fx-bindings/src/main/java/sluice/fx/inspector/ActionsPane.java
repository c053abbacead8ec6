package sluice.fx.inspector;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import org.jspecify.annotations.Nullable;
import sluice.history.History;
import sluice.store.Store;

/** The actions, newest first, beside the state after the selected one. While one is selected the list stands still. */
final class ActionsPane extends SplitPane {
    private final Store store;
    private final History history;
    private final TextField filter = new TextField();
    private final Button follow = new Button("Follow");
    private final TableView<History.Entry> table = new TableView<>();
    private final StateTree tree = new StateTree();
    private final Label caption = new Label();
    private List<History.Entry> entries = List.of();

    ActionsPane(Store store, History history) {
        this.store = store;
        this.history = history;
        filter.setId("filter");
        filter.setPromptText("Filter actions");
        filter.textProperty().addListener((text, before, after) -> fill());
        follow.setTooltip(new Tooltip("Show new actions as they happen"));
        follow.disableProperty()
                .bind(table.getSelectionModel().selectedItemProperty().isNull());
        follow.setOnAction(event -> select(null));
        table.setId("actions");
        table.setPlaceholder(new Label("No actions"));
        Tables.addColumn(table, "#", 70, entry -> String.valueOf(entry.id()));
        Tables.addColumn(table, "Action", 250, entry -> entry.action().actionType());
        Tables.addColumn(table, "Took", 90, entry -> Tables.text(entry.took()));
        table.getSelectionModel().selectedItemProperty().addListener((selected, before, entry) -> {
            if (entry != null) {
                show(entry);
            }
        });
        HBox bar = new HBox(filter, follow);
        bar.getStyleClass().add("bar");
        HBox.setHgrow(filter, Priority.ALWAYS);
        caption.getStyleClass().add("bar");
        getItems()
                .addAll(new BorderPane(table, bar, null, null, null), new BorderPane(tree, caption, null, null, null));
        setDividerPositions(0.44);
    }

    void select(History.@Nullable Entry entry) {
        table.getSelectionModel().clearSelection();
        entries = history.entries();
        fill();
        if (entry != null) {
            table.getSelectionModel().select(entry);
            table.scrollTo(Math.max(0, table.getSelectionModel().getSelectedIndex() - 3));
        }
    }

    void refresh() {
        if (table.getSelectionModel().getSelectedItem() == null) {
            List<History.Entry> now = history.entries();
            if (now.isEmpty() ? tree.getRoot() == null : !now.equals(entries)) {
                entries = now;
                fill();
            }
        }
    }

    private void fill() {
        String wanted = filter.getText().strip().toLowerCase(Locale.ROOT);
        List<History.Entry> matching = new ArrayList<>(entries);
        matching.removeIf(
                entry -> !entry.action().actionType().toLowerCase(Locale.ROOT).contains(wanted));
        Collections.reverse(matching);
        table.getSelectionModel().clearSelection();
        table.getItems().setAll(matching);
        if (matching.isEmpty()) {
            caption.setText("State");
            tree.show(null, store.state(), store.state());
        } else {
            show(matching.get(0));
        }
    }

    private void show(History.Entry entry) {
        caption.setText("State after #" + entry.id() + " " + entry.action().actionType());
        tree.show(entry.action(), entry.before(), entry.after());
    }
}
