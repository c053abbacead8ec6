package sluice.fx.internal.form;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TabPane;
import javafx.scene.control.TitledPane;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyEvent;

/** Brings a control into view. The focus alone selects no tab, opens no section and scrolls nothing. FX thread only. */
final class Reveal {
    private static final double MARGIN = 40;

    private Reveal() {}

    static Node andFocus(Node control) {
        List<Node> path =
                Stream.<Node>iterate(control, Objects::nonNull, Node::getParent).toList();
        for (Node above : path) {
            if (above instanceof TabPane tabs) {
                tabs.getTabs().stream()
                        .filter(tab -> path.contains(tab.getContent()))
                        .forEach(tabs.getSelectionModel()::select);
            } else if (above instanceof TitledPane section
                    && !section.expandedProperty().isBound()) {
                section.setExpanded(true);
            }
        }
        path.get(path.size() - 1).applyCss();
        if (path.get(path.size() - 1) instanceof Parent root) {
            root.layout();
        }
        for (Node above : path) {
            if (above instanceof ScrollPane pane && path.contains(pane.getContent())) {
                scroll(pane, pane.getContent().sceneToLocal(control.localToScene(control.getLayoutBounds())));
            }
        }
        control.requestFocus();
        return control;
    }

    /** Shows a message below a control, until the user does anything. */
    static void explain(Node control, String message) {
        Bounds place = control.localToScreen(control.getLayoutBounds());
        if (place == null || !control.getScene().getWindow().isShowing()) {
            return;
        }
        Tooltip tip = new Tooltip(message);
        tip.setAutoHide(true);
        tip.setConsumeAutoHidingEvents(false);
        tip.addEventFilter(KeyEvent.KEY_PRESSED, key -> tip.hide());
        tip.show(control.getScene().getWindow(), place.getMinX(), place.getMaxY());
    }

    private static void scroll(ScrollPane pane, Bounds wanted) {
        double height = pane.getViewportBounds().getHeight();
        double hidden = pane.getContent().getLayoutBounds().getHeight() - height;
        double range = pane.getVmax() - pane.getVmin();
        double top = hidden * (pane.getVvalue() - pane.getVmin()) / range;
        if (hidden > 0 && (wanted.getMinY() < top || wanted.getMaxY() > top + height)) {
            pane.setVvalue(pane.getVmin() + range * Math.max(0, Math.min(1, (wanted.getMinY() - MARGIN) / hidden)));
        }
    }
}
