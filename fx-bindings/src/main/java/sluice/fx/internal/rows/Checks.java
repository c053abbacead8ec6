package sluice.fx.internal.rows;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.scene.control.Cell;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Control;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;

/** The check boxes in the cells of one control, which show a set of keys. FX thread only. */
public final class Checks<K> {
    /** What a box shows. */
    public enum Mark {
        NONE,
        SOME,
        ALL
    }

    private final Ties ties;
    private final Selector<Set<K>> checked;
    private final Function<Set<K>, ? extends Action> toAction;
    private final Set<Box> boxes = Collections.newSetFromMap(new WeakHashMap<>());
    private final NextInput showing = new NextInput(() -> boxes.forEach(Box::show));

    public Checks(Ties ties, Selector<Set<K>> checked, Function<Set<K>, ? extends Action> toAction) {
        ties.requireOpen();
        this.ties = ties;
        this.checked = checked;
        this.toAction = requireNonNull(toAction, "toAction");
    }

    /** Follows the keys, of which {@code onChange} hears before the boxes do. */
    public void start(Control control, Runnable onChange, Runnable toggleFocused) {
        ties.add(Follower.of(ties, checked, keys -> {
            onChange.run();
            showSoon();
        }));
        ties.add(Tie.filtering(control, KeyEvent.KEY_PRESSED, key -> {
            if (key.getCode() == KeyCode.SPACE
                    && key.getTarget() == control
                    && !key.isShortcutDown()
                    && !key.isShiftDown()) {
                key.consume();
                toggleFocused.run();
            }
        }));
    }

    public Set<K> keys() {
        return ties.store.shown().get(checked);
    }

    /** Dispatches a changed copy of the keys. */
    public void edit(Consumer<Set<K>> change) {
        if (!ties.isClosed()) {
            Set<K> keys = new LinkedHashSet<>(keys());
            change.accept(keys);
            ties.dispatchQuietly(toAction.apply(Collections.unmodifiableSet(keys)));
        }
    }

    /** Has each box ask for its mark, once for all changes in this turn. */
    public void showSoon() {
        showing.request();
    }

    public Box newBox(Supplier<Mark> mark, Runnable toggle) {
        Box box = new Box(mark, toggle);
        boxes.add(box);
        return box;
    }

    /** It never changes by itself, so a click that the state refuses leaves it as it was. */
    public static final class Box extends CheckBox {
        private final Supplier<Mark> mark;
        private final Runnable toggle;

        Box(Supplier<Mark> mark, Runnable toggle) {
            this.mark = mark;
            this.toggle = toggle;
            setFocusTraversable(false);
        }

        @Override
        public void fire() {
            if (!isDisabled()) {
                toggle.run();
            }
        }

        /** Makes a cell show this box and the text of its row, or nothing if it has none. */
        public <V> void showIn(Cell<V> cell, Function<? super V, String> text) {
            V row = cell.getItem();
            cell.setText(row == null ? null : text.apply(row));
            cell.setGraphic(row == null ? null : this);
            setAccessibleText(cell.getText());
            show();
        }

        private void show() {
            Mark now = mark.get();
            setSelected(now == Mark.ALL);
            setIndeterminate(now == Mark.SOME);
        }
    }
}
