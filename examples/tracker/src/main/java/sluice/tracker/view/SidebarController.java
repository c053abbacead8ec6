package sluice.tracker.view;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.fxml.FXML;
import javafx.scene.chart.BarChart;
import javafx.scene.chart.XYChart;
import javafx.scene.control.TreeView;
import sluice.collection.EntitySelector;
import sluice.fx.ViewScope;
import sluice.store.Selector;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Project;
import sluice.tracker.model.Tables;
import sluice.tracker.model.Workspace;

/** The tree of projects, and the chart of the chosen one. */
final class SidebarController {
    private static final EntitySelector<Issue.Status, Map.Entry<Issue.Status, Integer>> COUNTS = Workspace.IN_PROJECT
            .groupedBy(Issue::status)
            .counts()
            .sortedBy(Map.Entry.comparingByKey(Comparator.reverseOrder()));

    private final ViewScope scope;

    @FXML
    private TreeView<Project> projects;

    @FXML
    private BarChart<Number, String> chart;

    SidebarController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        Selector<Set<Long>> withRoot = Workspace.EXPANDED.map(
                ids -> Stream.concat(ids.stream(), Stream.of(Project.ROOT)).collect(Collectors.toSet()));
        scope.bindTree(projects, Tables.PROJECTS.all(), Project::id, Project::parent)
                .bindSelection(
                        Workspace.PROJECT.map(id -> id.or(() -> Optional.of(Project.ROOT))), Workspace.PROJECT::set)
                .bindExpansion(withRoot, Workspace.EXPANDED::set);

        XYChart.Series<Number, String> counts = new XYChart.Series<>();
        chart.getData().add(counts);
        scope.bindData(counts, COUNTS, Map.Entry::getKey, Map.Entry::getValue, count -> Words.of(count.getKey()));
    }
}
