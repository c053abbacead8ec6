package sluice.fx.internal.layout;

import java.time.Duration;
import java.util.List;
import java.util.stream.DoubleStream;
import javafx.application.Platform;
import javafx.beans.InvalidationListener;
import javafx.scene.control.SplitPane;
import javafx.scene.input.MouseEvent;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.navigation.internal.Layout;

/** The positions of a split pane's dividers. FX thread only. */
public final class SplitMemory {
    /** A window gets its size in steps, the more so if it is maximised, and each of those moves the dividers. */
    private static final Duration SETTLING = Duration.ofSeconds(1);

    private final SplitPane pane;
    private final Memory memory;
    private boolean hasBeenSized;
    private boolean settled;

    public SplitMemory(Ties ties, SplitPane pane, String name) {
        this.pane = pane;
        this.memory = new Memory(ties, name, this::note);
    }

    public void start() {
        Ties ties = memory.ties;
        pane.getDividers().addListener((InvalidationListener) dividers -> dividersChanged());
        ties.add(Tie.listening(pane.layoutBoundsProperty(), this::sized));
        ties.add(Tie.filtering(pane, MouseEvent.MOUSE_PRESSED, press -> settled = true));
        memory.onReturn(() -> {
            restore();
            Platform.runLater(this::restore);
        });
        dividersChanged();
        sized();
    }

    private void dividersChanged() {
        if (!memory.ties.isClosed()) {
            restore();
            pane.getDividers().forEach(divider -> memory.watch(divider.positionProperty()));
        }
    }

    private void sized() {
        if (settled || pane.getWidth() == 0) {
            return;
        }
        if (!hasBeenSized) {
            hasBeenSized = true;
            memory.ties.store.schedule(SETTLING, () -> settled = true);
        }
        Platform.runLater(() -> {
            if (!settled && !memory.ties.isClosed()) {
                restore();
            }
        });
    }

    /** With another number of parts, those that are shown may be other ones. So each number has its positions. */
    private String key() {
        return memory.name + "/" + pane.getItems().size();
    }

    private void restore() {
        List<Double> positions = memory.layout().splits().getOrDefault(key(), List.of());
        for (int i = 0; i < Math.min(positions.size(), pane.getDividers().size()); i++) {
            SplitPane.Divider divider = pane.getDividers().get(i);
            if (!divider.positionProperty().isBound()) {
                divider.setPosition(Math.max(0, Math.min(1, positions.get(i))));
            }
        }
    }

    private Layout note(Layout layout) {
        List<Double> positions =
                DoubleStream.of(pane.getDividerPositions()).boxed().toList();
        return settled && !positions.isEmpty() && positions.stream().allMatch(Double::isFinite)
                ? layout.withSplit(key(), positions)
                : layout;
    }
}
