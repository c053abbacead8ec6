package sluice.tracker.view;

import java.util.List;
import javafx.fxml.FXML;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TabPane;
import sluice.fx.View;
import sluice.fx.ViewScope;
import sluice.store.Selector;
import sluice.tracker.model.Forms;
import sluice.tracker.model.Workspace;

/** The screen of the projects, the table and the open issues. */
final class IssuesController {
    private final ViewScope scope;

    @FXML
    private SplitPane split;

    @FXML
    private TabPane tabs;

    @FXML
    private Node noTabs;

    IssuesController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        scope.remember(split, "issues");
        scope.bindTabs(
                        tabs,
                        Workspace.TABS,
                        id -> View.load(scope.store(), getClass().getResource("editor.fxml"), id))
                .bindSelection(Workspace.CURRENT, Workspace.CURRENT::set)
                .bindClosing(Workspace.CLOSE::with)
                .bindTitles(id -> Selector.combine(
                        Words.numberOf(id),
                        Forms.EDIT.at(id).isDirty(),
                        (number, dirty) -> dirty ? number + " •" : number));
        noTabs.visibleProperty().bind(scope.select(Workspace.TABS.map(List::isEmpty)));
    }
}
