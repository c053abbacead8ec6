package sluice.fx.inspector;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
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
import sluice.store.State;
import sluice.store.Store;
import sluice.store.internal.Insight;

/** The actions, newest first, beside the state after the selected one. While one is selected the list stands still. */
final class ActionsPane extends SplitPane {
    private final Store store;
    private final History history;
    private final TextField filter = new TextField();
    private final Button follow = new Button("Follow");
    private final CheckBox insides = new CheckBox("Show Sluice's own");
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
        insides.setId("insides");
        insides.setTooltip(new Tooltip("The actions and slices by which Sluice keeps its books"));
        insides.selectedProperty()
                .addListener(
                        (selected, was, is) -> select(table.getSelectionModel().getSelectedItem()));
        table.setId("actions");
        table.setPlaceholder(new Label("No actions"));
        Tables.addColumn(table, "#", 70, entry -> String.valueOf(entry.id()));
        Tables.addColumn(table, "Action", 250, entry -> Vocabulary.nameOf(entry.action()));
        Tables.addColumn(table, "Took", 90, entry -> Tables.text(entry.took()));
        table.getSelectionModel().selectedItemProperty().addListener((selected, before, entry) -> {
            if (entry != null) {
                show(entry);
            }
        });
        HBox bar = new HBox(filter, follow);
        bar.getStyleClass().add("bar");
        HBox.setHgrow(filter, Priority.ALWAYS);
        caption.setMaxWidth(Double.MAX_VALUE);
        insides.setMinWidth(USE_PREF_SIZE);
        HBox.setHgrow(caption, Priority.ALWAYS);
        HBox heading = new HBox(caption, insides);
        heading.getStyleClass().add("bar");
        getItems()
                .addAll(new BorderPane(table, bar, null, null, null), new BorderPane(tree, heading, null, null, null));
        setDividerPositions(0.44);
    }

    void select(History.@Nullable Entry entry) {
        table.getSelectionModel().clearSelection();
        entries = history.entries();
        fill();
        if (entry != null) {
            if (!table.getItems().contains(entry)) { // The slider stops at every action.
                table.getItems()
                        .add(
                                (int) table.getItems().stream()
                                        .filter(other -> other.id() > entry.id())
                                        .count(),
                                entry);
            }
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
        matching.removeIf(entry ->
                !Vocabulary.nameOf(entry.action()).toLowerCase(Locale.ROOT).contains(wanted)
                        || !(insides.isSelected() || Vocabulary.isApplications(entry, store.service(Insight.KEY))));
        Collections.reverse(matching);
        table.getSelectionModel().clearSelection();
        table.getItems().setAll(matching);
        if (matching.isEmpty()) {
            caption.setText("State");
            tree.show(null, store.state(), store.state(), insides.isSelected());
        } else {
            show(matching.get(0));
        }
    }

    private void show(History.Entry entry) {
        caption.setText("State after #" + entry.id() + " " + Vocabulary.nameOf(entry.action()));
        tree.show(entry.action(), entry.before(), settled(entry), insides.isSelected());
    }

    /** An action's outcome includes the bookkeeping that follows it unseen. */
    private State settled(History.Entry entry) {
        int last = entries.indexOf(entry);
        while (!insides.isSelected()
                && last >= 0
                && last + 1 < entries.size()
                && !Vocabulary.isApplications(entries.get(last + 1), store.service(Insight.KEY))) {
            last++;
        }
        return last < 0 ? entry.after() : entries.get(last).after();
    }
}
