package sluice.fx.internal.children;

import java.util.function.Function;
import java.util.stream.Stream;
import javafx.scene.chart.CategoryAxis;
import javafx.scene.chart.Chart;
import javafx.scene.chart.PieChart;
import javafx.scene.chart.XYChart;
import org.jspecify.annotations.Nullable;

/** The data of charts. A datum that moves is made anew, since a chart cannot take one back. FX thread only. */
public final class ChartData {
    private ChartData() {}

    /** The animation of a datum that goes takes along any node or category that has come in its place meanwhile. */
    private static void unanimated(@Nullable Chart chart, Runnable change) {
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

    public record Slices<K, V>(
            PieChart chart, Function<? super V, String> name, Function<? super V, ? extends Number> value)
            implements KeyedChildren.Kind<K, V, PieChart.Data> {
        @Override
        public PieChart.Data make(K key, V row) {
            return new PieChart.Data(name.apply(row), value.apply(row).doubleValue());
        }

        @Override
        public void update(PieChart.Data slice, V row) {
            slice.setName(name.apply(row));
            slice.setPieValue(value.apply(row).doubleValue());
        }

        @Override
        public void aroundPlacing(Runnable change) {
            unanimated(chart, change);
        }

        @Override
        public PieChart.Data moved(PieChart.Data slice, K key, V row) {
            return make(key, row);
        }
    }

    public record Points<K, V, X, Y>(
            XYChart.Series<X, Y> series, Function<? super V, ? extends X> x, Function<? super V, ? extends Y> y)
            implements KeyedChildren.Kind<K, V, XYChart.Data<X, Y>> {
        @Override
        public XYChart.Data<X, Y> make(K key, V row) {
            return new XYChart.Data<>(x.apply(row), y.apply(row));
        }

        @Override
        public void update(XYChart.Data<X, Y> point, V row) {
            X newX = x.apply(row);
            Y newY = y.apply(row);
            // A category axis takes even an equal value for a new category.
            if (!newX.equals(point.getXValue())) {
                point.setXValue(newX);
            }
            if (!newY.equals(point.getYValue())) {
                point.setYValue(newY);
            }
        }

        @Override
        public void aroundPlacing(Runnable change) {
            XYChart<X, Y> chart = series.getChart();
            unanimated(chart, change);
            if (chart != null) {
                // An animated category axis leaves its labels under the wrong bars.
                Stream.of(chart.getXAxis(), chart.getYAxis())
                        .filter(axis -> axis instanceof CategoryAxis
                                && !axis.animatedProperty().isBound())
                        .forEach(axis -> axis.setAnimated(false));
            }
        }

        @Override
        public XYChart.Data<X, Y> moved(XYChart.Data<X, Y> point, K key, V row) {
            return make(key, row);
        }
    }
}
