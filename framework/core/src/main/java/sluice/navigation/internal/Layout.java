package sluice.navigation.internal;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import sluice.store.Reset;
import sluice.store.Slice;

/** How the user has arranged windows and controls, by their names. It is saved as it is. Immutable. */
public record Layout(
        Map<String, Frame> windows,
        Map<String, List<Column>> tables,
        Map<String, List<Double>> splits,
        Map<String, List<String>> tabs) {
    /** It belongs to the screen and not to the user, so it outlasts a Reset and a sign-out. */
    public static final Slice<Layout> SLICE = Slice.of(
                    "sluice/layout", new Layout(Map.of(), Map.of(), Map.of(), Map.of()))
            .on(Reset.class, (layout, reset) -> layout)
            .automatic();

    /** The bounds are those of the window while it is not maximised. */
    public record Frame(double x, double y, double width, double height, boolean maximized) {}

    /**
     * One column. A table's stand in their order, each group before those in it.
     *
     * @param sort its place in the sort order from 1, negative if it descends, or 0
     */
    public record Column(String name, double width, boolean visible, int sort) {
        public Column {
            requireNonNull(name, "name");
        }
    }

    public Layout {
        windows = sorted(windows, frame -> frame);
        tables = sorted(tables, List::copyOf);
        splits = sorted(splits, List::copyOf);
        tabs = sorted(tabs, List::copyOf);
    }

    /** Refuses a null, which a damaged file may hold. */
    private static <T> Map<String, T> sorted(Map<String, T> parts, UnaryOperator<T> copy) {
        Map<String, T> all = new TreeMap<>();
        parts.forEach((name, part) -> all.put(name, copy.apply(requireNonNull(part, name))));
        return Collections.unmodifiableMap(all);
    }

    private static <T> Map<String, T> with(Map<String, T> parts, String name, T part) {
        Map<String, T> all = new TreeMap<>(parts);
        all.put(name, part);
        return all;
    }

    public Layout withWindow(String name, Frame frame) {
        return new Layout(with(windows, name, frame), tables, splits, tabs);
    }

    public Layout withTable(String name, List<Column> columns) {
        return new Layout(windows, with(tables, name, columns), splits, tabs);
    }

    public Layout withSplit(String name, List<Double> positions) {
        return new Layout(windows, tables, with(splits, name, positions), tabs);
    }

    public Layout withTabs(String name, List<String> order) {
        return new Layout(windows, tables, splits, with(tabs, name, order));
    }
}
