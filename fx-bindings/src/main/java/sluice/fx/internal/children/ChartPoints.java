package sluice.fx.internal.children;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.collections.ObservableList;
import javafx.scene.chart.BarChart;
import javafx.scene.chart.CategoryAxis;
import javafx.scene.chart.XYChart;
import javafx.scene.chart.XYChart.Data;
import org.jspecify.annotations.Nullable;

/**
 * The points of a chart's series. A chart files a point under its category when it is put in, so it is taken out to get
 * another one. FX thread only.
 */
public final class ChartPoints<K, V, X, Y> implements KeyedChildren.Kind<K, V, Data<X, Y>> {
    /** A bar chart has room for one bar of a series in each category. This sets twins apart, unseen. */
    private static final String ZERO_WIDTH_SPACE = "\u200B";

    private static final int MOST_STEPS = 16;

    private final XYChart.Series<X, Y> series;
    private final Function<? super V, ? extends X> x;
    private final Function<? super V, ? extends Y> y;
    /** The category that each point's row names. */
    private final Map<Data<X, Y>, String> categories = new HashMap<>();

    public ChartPoints(
            XYChart.Series<X, Y> series, Function<? super V, ? extends X> x, Function<? super V, ? extends Y> y) {
        this.series = series;
        this.x = x;
        this.y = y;
        // This comes before the new chart files the points.
        series.chartProperty()
                .addListener((value, before, chart) -> Charts.unanimated(
                        chart, () -> relabelling(series.getData()).forEach(this::label)));
    }

    @Override
    public Data<X, Y> make(K key, V row) {
        Data<X, Y> point = new Data<>(x.apply(row), y.apply(row));
        String category = labelOf(point);
        if (category != null) {
            categories.put(point, category);
        }
        return point;
    }

    private static @Nullable String labelOf(Data<?, ?> point) {
        return point.getXValue() instanceof String text ? text : point.getYValue() instanceof String text ? text : null;
    }

    @Override
    public boolean update(Data<X, Y> point, V row) {
        X newX = x.apply(row);
        Y newY = y.apply(row);
        boolean byX = newX instanceof String;
        boolean byY = !byX && newY instanceof String;
        if (!byX && !Objects.equals(newX, point.getXValue())) {
            point.setXValue(newX);
        }
        if (!byY && !Objects.equals(newY, point.getYValue())) {
            point.setYValue(newY);
        }
        return (byX ? newX : newY) instanceof String category && !category.equals(categories.put(point, category));
    }

    @Override
    public void dispose(Data<X, Y> point) {
        categories.remove(point);
    }

    /** Returns the points whose label is not the one that they should have, with that. */
    private Map<Data<X, Y>, String> relabelling(List<Data<X, Y>> points) {
        Map<Data<X, Y>, String> wrong = new HashMap<>();
        Set<String> taken = new HashSet<>();
        for (Data<X, Y> point : points) {
            String label = categories.get(point);
            while (label != null && series.getChart() instanceof BarChart && !taken.add(label)) {
                label += ZERO_WIDTH_SPACE;
            }
            if (label != null && !label.equals(labelOf(point))) {
                wrong.put(point, label);
            }
        }
        return wrong;
    }

    @SuppressWarnings("unchecked") // That value is a String.
    private void label(Data<X, Y> point, String label) {
        if (point.getXValue() instanceof String) {
            point.setXValue((X) label);
        } else {
            point.setYValue((Y) label);
        }
    }

    @Override
    public void place(List<Data<X, Y>> leaving, Supplier<List<Data<X, Y>>> all, Runnable plainly) {
        List<Data<X, Y>> wanted = all.get();
        Map<Data<X, Y>, String> labels = relabelling(wanted);
        Set<Data<X, Y>> staying = new HashSet<>(wanted);
        staying.retainAll(new HashSet<>(series.getData()));
        leaving.forEach(staying::remove);
        staying.removeAll(labels.keySet());
        // A stacked bar chart forgets a whole category with one of its points.
        Set<String> disturbed = new HashSet<>();
        series.getData().stream()
                .filter(point -> !staying.contains(point))
                .map(ChartPoints::labelOf)
                .filter(Objects::nonNull)
                .forEach(disturbed::add);
        staying.removeIf(point -> disturbed.contains(labelOf(point)));
        if (wanted.size() + series.getData().size() - 2 * staying.size() > MOST_STEPS) {
            staying.clear();
        }
        Map<Data<X, Y>, List<String>> styles = new HashMap<>();
        wanted.stream()
                .filter(point -> !staying.contains(point) && point.getNode() != null)
                .forEach(point -> styles.put(point, List.copyOf(point.getNode().getStyleClass())));
        Charts.unanimated(series.getChart(), () -> {
            series.getData().retainAll(staying);
            labels.forEach(this::label);
            categoryAxes().forEach(axis -> prepare(axis, wanted));
            putIn(wanted, staying);
            categoryAxes().forEach(this::dropFormerTwins);
        });
        // A chart styles a point by the place where it is put in, and colours may go by that.
        styles.forEach((point, own) -> point.getNode().getStyleClass().setAll(own));
    }

    private Stream<CategoryAxis> categoryAxes() {
        XYChart<X, Y> chart = series.getChart();
        return chart == null
                ? Stream.empty()
                : Stream.of(chart.getXAxis(), chart.getYAxis())
                        .filter(CategoryAxis.class::isInstance)
                        .map(CategoryAxis.class::cast);
    }

    private void prepare(CategoryAxis axis, List<Data<X, Y>> wanted) {
        if (!axis.animatedProperty().isBound()) {
            axis.setAnimated(false); // It would leave its labels under the wrong bars.
        }
        if (axis.isAutoRanging()) {
            axis.invalidateRange(List.of()); // It would keep the order in which it first saw them.
            // A bar chart inserts a new one at the point's index, which an axis that has not been laid out lacks.
            Set<String> known = new HashSet<>(axis.getCategories());
            wanted.stream().map(ChartPoints::labelOf).filter(known::add).forEach(axis.getCategories()::add);
        }
    }

    /** An axis whose categories the application has given keeps all that it has ever had. */
    private void dropFormerTwins(CategoryAxis axis) {
        if (!axis.isAutoRanging()) {
            Set<String> used = new HashSet<>();
            series.getChart().getData().forEach(one -> one.getData().forEach(point -> used.add(labelOf(point))));
            axis.getCategories().removeIf(label -> label.endsWith(ZERO_WIDTH_SPACE) && !used.contains(label));
        }
    }

    private void putIn(List<Data<X, Y>> wanted, Set<Data<X, Y>> staying) {
        ObservableList<Data<X, Y>> shown = series.getData();
        for (int start = 0; start < wanted.size(); start++) {
            int end = start;
            while (end < wanted.size() && !staying.contains(wanted.get(end))) {
                end++;
            }
            if (end > start) {
                shown.addAll(start, wanted.subList(start, end));
                start = end;
            }
        }
    }
}
