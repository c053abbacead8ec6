package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javafx.collections.FXCollections;
import javafx.geometry.Bounds;
import javafx.scene.chart.AreaChart;
import javafx.scene.chart.BarChart;
import javafx.scene.chart.CategoryAxis;
import javafx.scene.chart.LineChart;
import javafx.scene.chart.NumberAxis;
import javafx.scene.chart.PieChart;
import javafx.scene.chart.ScatterChart;
import javafx.scene.chart.StackedBarChart;
import javafx.scene.chart.XYChart;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.store.Slice;

class ChartsTest extends FxTest {
    record Total(int id, String name, int amount) {}

    static final Slice<List<Total>> TOTALS = Slice.ofList("totals", Total.class);

    private static List<Total> some(Random random) {
        List<Total> all = new ArrayList<>(IntStream.range(0, random.nextInt(4) == 0 ? 30 : 7)
                .filter(id -> random.nextInt(5) > 0)
                .mapToObj(id ->
                        new Total(id, "n" + (random.nextInt(3) == 0 ? random.nextInt(7) : id), 1 + random.nextInt(9)))
                .toList());
        if (random.nextBoolean()) {
            Collections.shuffle(all, random);
        }
        return all;
    }

    private static XYChart<String, Number> chartOf(String kind) {
        CategoryAxis x = new CategoryAxis();
        NumberAxis y = new NumberAxis(0, 100, 10);
        return switch (kind) {
            case "bar" -> new BarChart<>(x, y);
            case "stacked" -> new StackedBarChart<>(x, y);
            case "line" -> new LineChart<>(x, y);
            case "area" -> new AreaChart<>(x, y);
            default -> new ScatterChart<>(x, y);
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"bar", "stacked", "line", "area", "scatter"})
    void eachKeyKeepsItsNodeThroughRenamesTwinsAndReordering(String kind) {
        Random random = new Random(26);
        XYChart.Series<String, Number> series = new XYChart.Series<>();
        XYChart<String, Number> chart = call(() -> chartOf(kind));
        show(() -> {
            store.add(TOTALS);
            store.dispatch(TOTALS.set(List.of(new Total(0, "twin", 1), new Total(1, "twin", 2))));
            chart.setAnimated(false);

            scope.bindData(series, TOTALS, Total::id, Total::name, Total::amount);
            chart.getData().add(series);
            store.dispatch(
                    TOTALS.set(List.of(new Total(0, "twin", 1), new Total(1, "twin", 2), new Total(2, "early", 3))));
            return chart;
        });
        Map<Integer, List<Object>> looks = new HashMap<>();
        fx(() -> {
            for (int step = 0; step < 60; step++) {
                List<Total> totals = store.get(TOTALS);
                chart.applyCss();
                chart.layout();
                looks.keySet().retainAll(totals.stream().map(Total::id).toList());
                for (int at = 0; at < totals.size(); at++) {
                    XYChart.Data<String, Number> point = series.getData().get(at);
                    List<Object> look = List.of(
                            point, point.getNode(), List.copyOf(point.getNode().getStyleClass()));
                    assertThat(looks.computeIfAbsent(totals.get(at).id(), id -> look))
                            .isEqualTo(look);
                    assertDrawn(chart, point, totals.get(at));
                }
                List<String> names = totals.stream().map(Total::name).toList();
                assertThat(((CategoryAxis) chart.getXAxis()).getCategories())
                        .map(label -> label.replace("\u200B", ""))
                        .isEqualTo(
                                kind.equals("bar")
                                        ? names
                                        : names.stream().distinct().toList());
                assertThat(chart.lookup(".plot-content").lookupAll(".series0").stream()
                                .filter(node ->
                                        node.getStyleClass().stream().anyMatch(name -> name.matches("data\\d+"))))
                        .hasSize(totals.size());
                store.dispatch(TOTALS.set(some(random)));
            }
        });
    }

    private static void assertDrawn(XYChart<String, Number> chart, XYChart.Data<String, Number> point, Total total) {
        Bounds box = point.getNode().getBoundsInParent();
        assertThat(point.getXValue()).startsWith(total.name());
        assertThat(box.getCenterX()).isCloseTo(chart.getXAxis().getDisplayPosition(point.getXValue()), within(8.0));
        if (!(chart instanceof StackedBarChart)) {
            assertThat(chart instanceof BarChart ? box.getMinY() : box.getCenterY())
                    .isCloseTo(chart.getYAxis().getDisplayPosition(total.amount()), within(2.0));
        }
    }

    @Test
    void eachSliceKeepsItsColour() {
        Random random = new Random(26);
        Map<Integer, String> colours = new HashMap<>();
        PieChart pie = call(PieChart::new);
        show(() -> pie);
        fx(() -> {
            store.add(TOTALS);
            scope.bindData(pie, TOTALS, Total::id, Total::name, Total::amount);
            for (int step = 0; step < 60; step++) {
                List<Total> totals = some(random);
                store.dispatch(TOTALS.set(totals));
                pie.layout();
                colours.keySet().retainAll(totals.stream().map(Total::id).toList());
                assertThat(pie.getData())
                        .map(PieChart.Data::getName)
                        .isEqualTo(totals.stream().map(Total::name).toList());
                for (int at = 0; at < totals.size(); at++) {
                    String colour = pie.getData()
                            .get(at)
                            .getNode()
                            .getStyleClass()
                            .filtered(name -> name.startsWith("default-color"))
                            .get(0);
                    assertThat(colours.computeIfAbsent(totals.get(at).id(), id -> colour))
                            .isEqualTo(colour);
                }
            }
        });
    }

    @Test
    void anAxisOfGivenCategoriesIsAsItWasOnceATwinHasGone() {
        fx(() -> {
            CategoryAxis days = new CategoryAxis(FXCollections.observableArrayList("Mon", "Tue"));
            XYChart.Series<String, Number> series = new XYChart.Series<>();
            new BarChart<>(days, new NumberAxis()).getData().add(series);
            store.add(TOTALS);
            scope.bindData(series, TOTALS, Total::id, Total::name, Total::amount);
            store.dispatch(TOTALS.set(List.of(new Total(0, "Mon", 1), new Total(1, "Mon", 2))));
            assertThat(days.getCategories()).hasSize(3);
            store.dispatch(TOTALS.set(List.of(new Total(1, "Mon", 2))));
            assertThat(days.getCategories()).containsExactly("Mon", "Tue");
        });
    }
}
