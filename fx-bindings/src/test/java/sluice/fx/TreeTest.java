package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.scene.control.FocusModel;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TextField;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTableView;
import javafx.scene.control.TreeView;
import javafx.scene.control.cell.TextFieldTreeTableCell;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.collection.Entities;
import sluice.fx.control.Columns;
import sluice.store.Slice;

class TreeTest extends FxTest {
    record Project(int id, Integer parent, String name) {
        @Override
        public String toString() {
            return name;
        }
    }

    static final Slice<Entities<Integer, Project>> PROJECTS = Slice.of("projects", Entities.keyedBy(Project::id));
    static final Slice<Optional<Integer>> CURRENT = Slice.of("current", Optional.empty());
    static final Slice<Set<Integer>> OPEN = Slice.of("open", Set.of());

    BoundTree<Integer, Project> bound;
    Supplier<TreeItem<Project>> root;
    MultipleSelectionModel<TreeItem<Project>> selection;
    FocusModel<TreeItem<Project>> focus;
    TreeTableView<Project> table;
    TreeTableColumn<Project, String> column;

    static Project project(int id, Integer parent) {
        return new Project(id, parent, "p" + id);
    }

    private void showTree(boolean isTable, List<Project> projects) {
        show(() -> {
            store.add(PROJECTS, CURRENT, OPEN);
            store.dispatch(PROJECTS.set(PROJECTS.initial().putAll(projects)));
            if (isTable) {
                table = new TreeTableView<>();
                column = Columns.show(new TreeTableColumn<>("Name"), Project::name);
                column.setPrefWidth(200);
                table.getColumns().add(column);
                bound = scope.bindTree(table, PROJECTS, Project::id, Project::parent);
                root = table::getRoot;
                selection = table.getSelectionModel();
                focus = table.getFocusModel();
                return table;
            }
            TreeView<Project> tree = new TreeView<>();
            bound = scope.bindTree(tree, PROJECTS, Project::id, Project::parent);
            root = tree::getRoot;
            selection = tree.getSelectionModel();
            focus = tree.getFocusModel();
            return tree;
        });
    }

    private void change(UnaryOperator<Entities<Integer, Project>> edit) {
        fx(() -> store.dispatch(PROJECTS.set(edit.apply(store.get(PROJECTS)))));
    }

    private String shape() {
        return call(() -> shapeOf(root.get()));
    }

    private static String shapeOf(TreeItem<Project> item) {
        return item.getChildren().stream()
                .map(child -> child.getValue() + (child.getChildren().isEmpty() ? "" : "(" + shapeOf(child) + ")"))
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void expansionAndSelectionAreBoundAndFollowARowToItsNewParent(boolean isTable) {
        showTree(isTable, List.of(project(1, null), project(2, 1), project(3, 2), project(4, null), project(5, 4)));
        fx(() -> bound.bindSelection(CURRENT, CURRENT::set).bindExpansion(OPEN, OPEN::set));
        robot.clickOn("p1").type(KeyCode.RIGHT, KeyCode.DOWN, KeyCode.RIGHT, KeyCode.DOWN);
        until(() -> store.get(CURRENT).equals(Optional.of(3)) && store.get(OPEN).equals(Set.of(1, 2)));
        change(all -> all.put(project(2, 4)));
        frame();
        assertThat(shape()).isEqualTo("p1 p4(p2(p3) p5)");
        assertThat(store.get(CURRENT)).contains(3);
        fx(() -> root.get().getChildren().get(1).setExpanded(true));
        until(() -> store.get(OPEN).contains(4));
        fx(() -> assertThat(selection.getSelectedItem().getValue()).hasToString("p3"));
        fx(() -> store.dispatch(OPEN.set(Set.of())));
        frame();
        assertThat(store.get(CURRENT)).contains(3);
        fx(() -> assertThat(selection.isEmpty()).isTrue());
    }

    @Test
    void aMissingParentLosesNoRowAndACycleIsNamedOnce() {
        showTree(false, List.of(project(2, 1), project(3, 2)));
        assertThat(shape()).isEqualTo("p2(p3)");
        change(all -> all.put(project(1, null)));
        assertThat(shape()).isEqualTo("p1(p2(p3))");
        change(all -> all.put(project(1, 3)));
        change(all -> all.put(project(9, 2)));
        assertThat(errors.remove(0)).hasMessageContaining("cycle: 1 -> 3 -> 2 -> 1");
        assertThat(shape()).isEqualTo("p1(p2(p3 p9))");
        change(all -> all.remove(2));
        assertThat(shape()).isEqualTo("p3(p1) p9");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void randomEditsGiveTheTreeOfTheRowsAndKeepSelectionAndFocus(boolean isTable) {
        Random random = new Random(7);
        showTree(
                isTable,
                IntStream.range(0, 30)
                        .mapToObj(id -> project(id, id < 3 ? null : id / 3 - 1))
                        .toList());
        fx(() -> {
            bound.bindExpansion(OPEN, OPEN::set);
            store.dispatch(OPEN.set(IntStream.range(0, 60).boxed().collect(Collectors.toSet())));
            selection.setSelectionMode(SelectionMode.MULTIPLE);
            selection.selectIndices(4, 11, 20);
        });
        List<Integer> chosen = call(this::selectedIds);
        int focused = call(() -> focus.getFocusedItem().getValue().id());
        for (int step = 0; step < 300; step++) {
            change(all -> {
                Entities<Integer, Project> edited = all;
                for (int edits = random.nextInt(20) == 0 ? 40 : 1 + random.nextInt(3); edits > 0; edits--) {
                    int id = random.nextInt(60);
                    edited = switch (random.nextInt(4)) {
                        case 0 -> chosen.contains(id) ? edited : edited.remove(id);
                        case 1 -> edited.move(id, random.nextInt(edited.size()));
                        case 2 -> edited.update(id, old -> new Project(id, old.parent, "n" + random.nextInt(99)));
                        default -> edited.put(project(id, id < 3 ? null : random.nextInt(id)));
                    };
                }
                return edited;
            });
            assertThat(shape()).isEqualTo(expectedUnder(null, store.get(PROJECTS)));
            assertThat(call(this::selectedIds)).containsExactlyInAnyOrderElementsOf(chosen);
            fx(() -> assertThat(focus.getFocusedItem().getValue().id()).isEqualTo(focused));
        }
    }

    private List<Integer> selectedIds() {
        return selection.getSelectedItems().stream()
                .map(item -> item.getValue().id())
                .toList();
    }

    private static String expectedUnder(Integer parent, Entities<Integer, Project> all) {
        return all.stream()
                .filter(row ->
                        Objects.equals(row.parent != null && all.containsKey(row.parent) ? row.parent : null, parent))
                .map(row -> row + ("(" + expectedUnder(row.id, all) + ")").replace("()", ""))
                .collect(Collectors.joining(" "));
    }

    @Test
    void childrenLoadOnExpanding() {
        List<Integer> loaded = new ArrayList<>();
        showTree(false, List.of(project(1, null), project(2, null)));
        fx(() -> bound.loadOnExpanding(row -> row.id() == 1, id -> {
            loaded.add(id);
            return PROJECTS.set(store.get(PROJECTS).put(project(7, id)));
        }));
        robot.clickOn("p1").type(KeyCode.RIGHT, KeyCode.LEFT, KeyCode.RIGHT, KeyCode.DOWN);
        until(() -> selection.getSelectedItem().getValue().id() == 7);
        assertThat(loaded).containsExactly(1);
    }

    @Test
    void aHeaderSortsSiblingsWhichStaySortedAndSelected() {
        showTree(true, List.of(project(3, null), project(1, null), project(5, 3), project(4, 3)));
        fx(() -> bound.bindSelection(CURRENT, CURRENT::set));
        robot.clickOn("p3").clickOn("Name");
        until(() -> shapeOf(root.get()).equals("p1 p3(p4 p5)"));
        change(all -> all.put(project(2, null)).put(new Project(4, 3, "z")));
        assertThat(shape()).isEqualTo("p1 p2 p3(p5 z)");
        fx(() -> table.getSortOrder().clear());
        frame();
        assertThat(shape()).isEqualTo("p3(p5 z) p1 p2");
        assertThat(call(this::selectedIds)).containsExactly(3);
        assertThat(store.get(CURRENT)).contains(3);
    }

    @Test
    void theScreenAndARunningEditStayWhenASubtreeArrivesAbove() {
        showTree(true, IntStream.range(0, 200).mapToObj(id -> project(id, null)).toList());
        fx(() -> {
            bound.bindExpansion(OPEN, OPEN::set);
            store.dispatch(OPEN.set(Set.of(0)));
            table.setEditable(true);
            column.setCellFactory(TextFieldTreeTableCell.forTreeTableColumn());
            table.scrollTo(100);
        });
        frame();
        fx(() -> table.edit(102, column));
        frame();
        robot.write("a");
        change(all -> all.putAll(
                IntStream.range(300, 340).mapToObj(id -> project(id, 0)).toList()));
        frame();
        change(all -> all.put(new Project(101, null, "renamed")));
        frame();
        robot.write("b");
        fx(() -> {
            assertThat(((VirtualFlow<?>) table.lookup(".virtual-flow"))
                            .getFirstVisibleCell()
                            .getItem())
                    .hasToString("p100");
            assertThat(table.getEditingCell().getTreeItem().getValue()).hasToString("p102");
            assertThat(((TextField) stage.getScene().getFocusOwner()).getText()).isEqualTo("ab");
        });
    }
}
