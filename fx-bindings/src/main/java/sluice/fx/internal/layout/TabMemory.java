package sluice.fx.internal.layout;

import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javafx.collections.FXCollections;
import javafx.collections.ListChangeListener;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import sluice.fx.internal.children.Tabs;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Ties;
import sluice.navigation.internal.Layout;

/** The order into which the user has dragged tabs. A tab that is closed loses its place. FX thread only. */
public final class TabMemory {
    private static final int MOST_ABSENT = 100;

    private final TabPane pane;
    private final Memory memory;
    private final Set<String> seen = new HashSet<>();
    /** A list cannot be rearranged from its own listener. */
    private final NextInput arrivals = new NextInput(this::restoreArrivals);

    private boolean dragged;

    public TabMemory(Ties ties, TabPane pane, String name) {
        this.pane = pane;
        this.memory = new Memory(ties, name, this::note);
    }

    public void start() {
        restoreArrivals();
        memory.watch(pane.getTabs());
        memory.onReturn(() -> {
            seen.clear();
            restoreArrivals();
        });
        pane.getTabs().addListener((ListChangeListener<Tab>) change -> {
            while (change.next()) {
                dragged |= change.wasPermutated();
                if (change.wasAdded()) {
                    arrivals.request();
                }
            }
        });
    }

    private static String nameOf(Tab tab) {
        return tab.getId() != null
                ? tab.getId()
                : Tabs.keyOf(tab).orElseGet(() -> requireNonNullElse(tab.getText(), ""));
    }

    private List<String> present() {
        return pane.getTabs().stream().map(TabMemory::nameOf).distinct().toList();
    }

    private void restoreArrivals() {
        if (memory.ties.isClosed()) {
            return;
        }
        List<String> present = present();
        List<String> saved = memory.layout().tabs().getOrDefault(memory.name, List.of());
        boolean anyKnown = present.stream().anyMatch(name -> !seen.contains(name) && saved.contains(name));
        seen.addAll(present);
        List<String> order = Orders.arranged(present, saved);
        if (anyKnown && !order.equals(present)) {
            Tab selected = pane.getSelectionModel().getSelectedItem();
            FXCollections.sort(pane.getTabs(), Comparator.comparingInt(tab -> order.indexOf(nameOf(tab))));
            pane.getSelectionModel().select(selected);
        }
    }

    private Layout note(Layout layout) {
        arrivals.runNow();
        List<String> saved = layout.tabs().get(memory.name);
        if (saved == null && !dragged) {
            return layout;
        }
        List<String> present = present();
        List<String> stillToCome = requireNonNullElse(saved, List.<String>of()).stream()
                .filter(name -> present.contains(name) || !seen.contains(name))
                .limit((long) present.size() + MOST_ABSENT)
                .toList();
        seen.retainAll(present);
        return layout.withTabs(memory.name, Orders.merged(present, stillToCome));
    }
}
