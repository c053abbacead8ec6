package sluice.fx.internal.children;

import java.util.function.Function;
import javafx.scene.chart.PieChart;
import javafx.scene.chart.XYChart;

/** The data of charts. A datum that moves is made anew, since a chart may still be animating the old one away. */
public final class ChartData {
    private ChartData() {}

    public record Slices<K, V>(Function<? super V, String> name, Function<? super V, ? extends Number> value)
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
        public PieChart.Data moved(PieChart.Data slice, K key, V row) {
            return make(key, row);
        }
    }

    public record Points<K, V, X, Y>(Function<? super V, ? extends X> x, Function<? super V, ? extends Y> y)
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
        public XYChart.Data<X, Y> moved(XYChart.Data<X, Y> point, K key, V row) {
            return make(key, row);
        }
    }
}
