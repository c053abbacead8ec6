package sluice.fx.internal.children;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.scene.chart.PieChart;

/** The slices of a pie chart. FX thread only. */
public record PieSlices<K, V>(
        PieChart chart, Function<? super V, String> name, Function<? super V, ? extends Number> value)
        implements KeyedChildren.Kind<K, V, PieChart.Data> {
    @Override
    public PieChart.Data make(K key, V row) {
        return new PieChart.Data(name.apply(row), value.apply(row).doubleValue());
    }

    @Override
    public boolean update(PieChart.Data slice, V row) {
        slice.setName(name.apply(row));
        slice.setPieValue(value.apply(row).doubleValue());
        return false;
    }

    /** A slice that is taken out gives up its colour, so those that move are sorted instead. */
    @Override
    public void place(List<PieChart.Data> leaving, Supplier<List<PieChart.Data>> all, Runnable plainly) {
        List<PieChart.Data> wanted = all.get();
        Map<PieChart.Data, Integer> places = new HashMap<>();
        wanted.forEach(slice -> places.put(slice, places.size()));
        ObservableList<PieChart.Data> shown = chart.getData();
        Charts.unanimated(chart, () -> {
            shown.retainAll(places.keySet());
            Set<PieChart.Data> staying = Set.copyOf(shown);
            shown.addAll(
                    wanted.stream().filter(slice -> !staying.contains(slice)).toList());
            if (!shown.equals(wanted)) {
                FXCollections.sort(shown, Comparator.comparing(places::get));
            }
        });
    }
}
