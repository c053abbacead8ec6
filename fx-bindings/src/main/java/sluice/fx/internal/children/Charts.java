package sluice.fx.internal.children;

import javafx.scene.chart.Chart;
import org.jspecify.annotations.Nullable;

/** What all charts have in common. FX thread only. */
final class Charts {
    private Charts() {}

    /** The animation of a datum that goes takes along any node or category that has come in its place meanwhile. */
    static void unanimated(@Nullable Chart chart, Runnable change) {
        if (chart == null || !chart.getAnimated() || chart.animatedProperty().isBound()) {
            change.run();
            return;
        }
        chart.setAnimated(false);
        try {
            change.run();
        } finally {
            chart.setAnimated(true);
        }
    }
}
