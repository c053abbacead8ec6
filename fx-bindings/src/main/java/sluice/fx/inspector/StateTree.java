package sluice.fx.inspector;

import java.util.HashSet;
import java.util.Set;
import javafx.css.PseudoClass;
import javafx.scene.control.TreeCell;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeView;
import org.jspecify.annotations.Nullable;
import sluice.store.Action;
import sluice.store.State;

/** A state as a tree that is built as it is opened, with what one action changed in bold. */
final class StateTree extends TreeView<Part> {
    private static final PseudoClass CHANGED = PseudoClass.getPseudoClass("changed");

    /** By path, so that what is open stays open from one action to the next. */
    private final Set<String> open = new HashSet<>();

    StateTree() {
        setId("state");
        setShowRoot(false);
        setFixedCellSize(26);
        setCellFactory(tree -> new TreeCell<>() {
            @Override
            protected void updateItem(@Nullable Part part, boolean empty) {
                super.updateItem(part, empty);
                setText(part == null ? null : part.text());
                pseudoClassStateChanged(CHANGED, part != null && part.isChanged());
            }
        });
    }

    void show(@Nullable Action action, State before, State after, boolean withInsides) {
        TreeItem<Part> root = new TreeItem<>();
        if (action != null) {
            Object shown = Summary.isSecret(action.actionType()) ? Summary.HIDDEN : action;
            root.getChildren().add(new Item("", Part.of("(action)", shown, shown, true)));
        }
        StateParts.of(before, after, withInsides)
                .forEach(part -> root.getChildren().add(new Item("", part)));
        String selected = getSelectionModel().getSelectedItem() instanceof Item item ? item.path : null;
        String focused = getFocusModel().getFocusedItem() instanceof Item item ? item.path : null;
        setRoot(root);
        getSelectionModel().select(rowOf(selected));
        getFocusModel().focus(Math.max(0, rowOf(focused)));
    }

    private int rowOf(@Nullable String path) {
        for (int row = 0; path != null && row < getExpandedItemCount(); row++) {
            if (getTreeItem(row) instanceof Item item && item.path.equals(path)) {
                return row;
            }
        }
        return -1;
    }

    private final class Item extends TreeItem<Part> {
        private final String path;
        private boolean filled;

        Item(String parentPath, Part part) {
            super(part);
            path = parentPath + "\n" + part.name();
            expandedProperty().addListener((expanded, was, is) -> {
                if (is) {
                    open.add(path);
                    fill();
                } else {
                    open.remove(path);
                }
            });
            setExpanded(open.contains(path));
        }

        private void fill() {
            if (!filled) {
                filled = true;
                getChildren()
                        .setAll(getValue().children().stream()
                                .map(child -> new Item(path, child))
                                .toList());
            }
        }

        @Override
        public boolean isLeaf() {
            return getValue().isLeaf();
        }
    }
}
