package sluice.fx.internal.rows;

import java.util.function.IntSupplier;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Control;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.skin.VirtualFlow;
import sluice.async.AsyncState;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.query.Pages;
import sluice.store.Action;

/** Asks for the next page whenever the end of a list comes near. FX thread only. */
public final class LoadOnScroll {
    private static final int ROWS_AHEAD = 10;

    private final Ties ties;
    private final Control list;
    private final IntSupplier size;
    private final ObservableValue<? extends AsyncState<? extends Pages<?>>> state;
    private final Supplier<Action> loadMore;
    private boolean checking;
    private boolean scrolled;

    private LoadOnScroll(
            Ties ties,
            Control list,
            IntSupplier size,
            ObservableValue<? extends AsyncState<? extends Pages<?>>> state,
            Supplier<Action> loadMore) {
        this.ties = ties;
        this.list = list;
        this.size = size;
        this.state = state;
        this.loadMore = loadMore;
    }

    public static void install(
            Ties ties,
            Control list,
            IntSupplier size,
            ObservableValue<? extends AsyncState<? extends Pages<?>>> state,
            Supplier<Action> loadMore) {
        LoadOnScroll loader = new LoadOnScroll(ties, list, size, state, loadMore);
        ObservableValue<Number> position =
                list.skinProperty().map(skin -> Viewport.flowOf(list)).flatMap(VirtualFlow::positionProperty);
        ties.add(Tie.listening(position, () -> loader.checkSoon(true)));
        ties.add(Tie.listening(list.heightProperty(), () -> loader.checkSoon(false)));
        ties.add(Tie.listening(state, () -> loader.checkSoon(false)));
        loader.checkSoon(false);
    }

    /** Later, since the position changes inside a layout, where nothing should be dispatched. */
    private void checkSoon(boolean byScrolling) {
        scrolled |= byScrolling;
        if (!checking) {
            checking = true;
            Platform.runLater(this::check);
        }
    }

    private void check() {
        AsyncState<? extends Pages<?>> now = state.getValue();
        // After a failure only the user's scrolling tries again, or it would go on without end.
        boolean wanted = !now.isPending()
                && (scrolled || now.error().isEmpty())
                && now.data().filter(Pages::hasMore).isPresent();
        VirtualFlow<?> flow = Viewport.flowOf(list);
        if (wanted && flow != null && ties.isWorking() && ties.store.shown() == ties.store.state()) {
            list.layout();
            IndexedCell<?> last = flow.getLastVisibleCell();
            if (size.getAsInt() == 0 || (last != null && last.getIndex() >= size.getAsInt() - ROWS_AHEAD)) {
                ties.dispatchQuietly(loadMore.get());
            }
        }
        checking = false;
        scrolled = false;
    }
}
