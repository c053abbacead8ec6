package sluice.fx.internal.form;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.TableCell;
import javafx.scene.control.Tooltip;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.FieldRows;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.Ties;
import sluice.store.Selector;

/** A cell that shows something of one row of a draft, through ties that last while it has that row. FX thread only. */
@SuppressWarnings("NullAway") // JavaFX's properties carry no nullness.
abstract class RowCell<R, K> extends TableCell<K, K> {
    private final FormTies<R> form;
    private final FieldRows<R, K, ?> rows;
    private @Nullable K key;

    @Nullable
    FormTies<R> row;

    RowCell(FormTies<R> form, FieldRows<R, K, ?> rows) {
        this.form = form;
        this.rows = rows;
        sceneProperty().addListener((scene, before, now) -> changed()); // A table drops cells without a word.
        tableRowProperty().flatMap(Node::visibleProperty).addListener((visible, before, now) -> {
            if (!Boolean.TRUE.equals(now) && !isEditing()) {
                giveUpFocus();
            }
        });
    }

    @Override
    protected final void updateItem(K item, boolean empty) {
        super.updateItem(item, empty);
        changed();
    }

    /** A table takes its cells out just to lay them out, and mostly gives them the same rows again. */
    private void changed() {
        if (getScene() != null && getIndex() >= 0) {
            follow();
        } else if (row != null) {
            Platform.runLater(this::follow);
        }
    }

    private void follow() {
        K wanted = getScene() == null || isEmpty() || form.ties.isClosed() ? null : getItem();
        if (Objects.equals(key, wanted)) {
            return;
        }
        giveUpFocus();
        if (row != null) {
            row.ties.close();
        }
        key = wanted;
        row = wanted == null ? null : new FormTies<>(form, form.ties.newChild(), rows.row(wanted));
        setText(null);
        setGraphic(null);
        show(Marks.Look.PLAIN);
        if (row != null) {
            bind(row, wanted);
        }
    }

    /** Otherwise the window's first control would get it, and the next key. */
    final void giveUpFocus() {
        Scene scene = getTableView() == null ? null : getTableView().getScene();
        if (scene != null
                && Stream.iterate(scene.getFocusOwner(), Objects::nonNull, Node::getParent)
                        .anyMatch(node -> node == this)) {
            getTableView().requestFocus();
        }
    }

    abstract void bind(FormTies<R> own, K now);

    /** Marks it as a field is wrong or in conflict, or else its row. */
    final void mark(FormTies<R> own, Field<R, ?> field, K now) {
        follow(
                own.ties,
                own.select(
                        open -> Selector.combine(
                                Marks.Look.of(open, field),
                                Marks.Look.of(open, rows.row(now)),
                                (cell, all) -> cell.message().isEmpty() ? all : cell),
                        Marks.Look.PLAIN),
                this::show);
    }

    static <T> void follow(Ties ties, Selector<T> selector, Consumer<T> show) {
        ties.add(Follower.of(ties, selector, show));
        show.accept(ties.store.shown().get(selector));
    }

    private void show(Marks.Look look) {
        look.mark(this);
        setTooltip(look.message().isEmpty() ? null : new Tooltip(look.message()));
        setAccessibleHelp(look.message().isEmpty() ? null : look.message());
    }
}
