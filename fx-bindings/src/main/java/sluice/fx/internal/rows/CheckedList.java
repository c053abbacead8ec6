package sluice.fx.internal.rows;

import java.util.function.Function;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.rows.Checks.Mark;

/** Gives each row of a list view a check box. FX thread only. */
final class CheckedList<K, V> {
    private final Checks<K> checks;
    private final Function<? super V, ? extends K> keyOf;
    private final Function<? super V, String> text;

    CheckedList(Checks<K> checks, Function<? super V, ? extends K> keyOf, Function<? super V, String> text) {
        this.checks = checks;
        this.keyOf = keyOf;
        this.text = text;
    }

    void showIn(ListView<V> list) {
        checks.start(list, () -> {}, () -> toggle(list.getFocusModel().getFocusedItem()));
        list.setCellFactory(view -> new Cell());
    }

    private boolean isChecked(@Nullable V row) {
        return row != null && checks.keys().contains(keyOf.apply(row));
    }

    private void toggle(@Nullable V row) {
        if (row != null) {
            K key = keyOf.apply(row);
            checks.edit(keys -> {
                if (!keys.remove(key)) {
                    keys.add(key);
                }
            });
        }
    }

    private final class Cell extends ListCell<V> {
        private final Checks.Box box =
                checks.newBox(() -> isChecked(getItem()) ? Mark.ALL : Mark.NONE, () -> toggle(getItem()));

        Cell() {
            getStyleClass().add("check-box-list-cell");
        }

        @Override
        protected void updateItem(@Nullable V row, boolean empty) {
            super.updateItem(row, empty);
            box.showIn(this, text);
        }
    }
}
