package sluice.fx.internal.insides;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import javafx.beans.InvalidationListener;
import javafx.beans.property.SimpleListProperty;
import javafx.collections.FXCollections;
import javafx.collections.ListChangeListener;
import javafx.event.ActionEvent;
import javafx.scene.Group;
import javafx.scene.control.ComboBox;
import javafx.scene.control.FocusModel;
import javafx.scene.control.ListView;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.TableView;
import javafx.scene.control.TextFormatter;
import javafx.scene.control.skin.ComboBoxListViewSkin;
import org.jspecify.annotations.Nullable;

/**
 * What JavaFX does without promising it. Each is tried on a spare control before it is first relied on. Where it does
 * not hold, the bindings go by plain change events. FX thread only.
 */
public enum Inside {
    /** The models of a list view show on the stack, and can be told its size alone. */
    LIST_MODELS(Inside::listModelsCanBeSpared),
    /** Likewise, those of a table. */
    TABLE_MODELS(Inside::tableModelsCanBeSpared),
    /** An event that is being handled shows on the stack. */
    EVENTS(Inside::eventsShow),
    /** The skin of a picker shows on the stack when it replaces the editor's text. */
    PICKER_SKIN(Inside::skinShows),
    /** The anchor of a range is among a control's properties. */
    ANCHOR(Inside::anchorShows);

    private static final String RELY_ON_NONE = "sluice.fx.plainEvents";

    @SuppressWarnings("ImmutableEnumChecker") // Static methods.
    private final BooleanSupplier trial;

    @SuppressWarnings("ImmutableEnumChecker") // Always comes out the same.
    private @Nullable Boolean held;

    Inside(BooleanSupplier trial) {
        this.trial = trial;
    }

    public boolean holds() {
        if (Boolean.getBoolean(RELY_ON_NONE)) {
            return false;
        }
        if (held == null) {
            try {
                held = trial.getAsBoolean();
            } catch (RuntimeException | LinkageError differs) {
                held = false;
            }
        }
        return held;
    }

    private static boolean listModelsCanBeSpared() {
        Numbers rows = new Numbers();
        ListView<Integer> list = new ListView<>();
        list.setItems(rows);
        return rows.canSpare(list.getSelectionModel(), list.getFocusModel());
    }

    private static boolean tableModelsCanBeSpared() {
        Numbers rows = new Numbers();
        TableView<Integer> table = new TableView<>();
        table.setItems(rows);
        return rows.canSpare(table.getSelectionModel(), table.getFocusModel());
    }

    private static boolean eventsShow() {
        List<Boolean> seen = new ArrayList<>();
        Group node = new Group();
        node.addEventHandler(ActionEvent.ACTION, event -> seen.add(Callers.isHandlingEvent()));
        node.fireEvent(new ActionEvent());
        return seen.equals(List.of(true));
    }

    private static boolean skinShows() {
        List<Boolean> seen = new ArrayList<>();
        ComboBox<String> box = new ComboBox<>();
        box.setEditable(true);
        box.setSkin(new ComboBoxListViewSkin<>(box));
        box.getEditor().setTextFormatter(new TextFormatter<>(change -> {
            if (change.isContentChange()) {
                seen.add(Callers.isSkinOfPicker());
            }
            return change;
        }));
        box.setValue("picked");
        box.getEditor().setText("typed");
        return seen.contains(true) && !seen.get(seen.size() - 1);
    }

    private static boolean anchorShows() {
        ListView<Integer> list = new ListView<>(FXCollections.observableArrayList(0, 1));
        list.getSelectionModel().clearAndSelect(1);
        return Anchor.rowIn(list) == 1;
    }

    /** Rows that tell nobody when they grow. */
    private static final class Numbers extends SimpleListProperty<Integer> {
        private final List<ListChangeListener<? super Integer>> models = new ArrayList<>();

        Numbers() {
            super(FXCollections.observableArrayList(0, 1));
        }

        @Override
        public void addListener(ListChangeListener<? super Integer> listener) {
            if (Callers.isModelOfControl(Numbers.class)) {
                models.add(listener);
            }
        }

        @Override
        public void addListener(InvalidationListener listener) {}

        boolean canSpare(MultipleSelectionModel<Integer> selection, FocusModel<Integer> focus) {
            selection.select(1);
            add(2);
            models.forEach(model -> SizeChange.tell(model, this));
            boolean stayed = selection.getSelectedIndex() == 1 && focus.getFocusedIndex() == 1;
            selection.select(2);
            return models.size() >= 2 && stayed && selection.getSelectedIndex() == 2 && focus.getFocusedIndex() == 2;
        }
    }
}
