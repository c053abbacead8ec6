package sluice.tracker.view;

import javafx.fxml.FXML;
import javafx.scene.chart.BarChart;
import javafx.scene.chart.XYChart;
import javafx.scene.control.TreeView;
import sluice.fx.ViewScope;
import sluice.query.Query;
import sluice.tracker.model.Issues;
import sluice.tracker.model.Projects;
import sluice.tracker.model.Projects.Project;
import sluice.tracker.model.Workspace;

/** The tree of projects, and the chart of the chosen one. */
final class SidebarController {
    private final ViewScope scope;

    @FXML
    private TreeView<Project> projects;

    @FXML
    private BarChart<String, Number> chart;

    SidebarController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        scope.bindTree(projects, Projects.ALL, Project::id, Project::parent)
                .bindSelection(Workspace.PROJECT, Workspace.PROJECT::set)
                .bindExpansion(Workspace.EXPANDED, Workspace.EXPANDED::set);
        XYChart.Series<String, Number> counts = new XYChart.Series<>();
        chart.getData().add(counts);
        scope.bindData(
                counts,
                Workspace.PROJECTS.flatMap(chosen -> Query.rows(Issues.COUNTS, chosen, Issues.Count::status)),
                Issues.Count::status,
                count -> Words.of(count.status()),
                Issues.Count::count);
    }
}
