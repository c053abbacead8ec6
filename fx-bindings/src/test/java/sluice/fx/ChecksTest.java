package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ListView;
import javafx.scene.control.TreeView;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Slice;

class ChecksTest extends FxTest {
    static final Slice<Set<Integer>> CHECKED = Slice.ofSet("checked", Integer.class);

    /** In the order on screen: x is ticked, and - is mixed. */
    private String marks() {
        frame();
        return call(() -> boxes().stream()
                .map(box -> box.isIndeterminate() ? "-" : box.isSelected() ? "x" : ".")
                .collect(Collectors.joining()));
    }

    private List<CheckBox> boxes() {
        return stage.getScene().getRoot().lookupAll(".check-box").stream()
                .filter(node ->
                        Stream.iterate(node, Objects::nonNull, Node::getParent).allMatch(Node::isVisible))
                .sorted(Comparator.comparingDouble(
                        node -> node.localToScene(0, 0).getY()))
                .map(CheckBox.class::cast)
                .toList();
    }

    private String click(int row) {
        robot.clickOn(call(this::boxes).get(row));
        return marks();
    }

    @Test
    void aListShowsTheSetAndKeepsKeysWithoutARow() {
        edit(rows -> rows(4));
        ListView<Row> list = call(ListView::new);
        show(() -> {
            store.add(CHECKED);
            store.dispatch(CHECKED.set(Set.of(1, 99)));
            scope.bindItems(list, ROWS, Row::id)
                    .bindChecks(CHECKED, keys -> keys.contains(3) ? Action.batch() : CHECKED.set(keys), Row::text);
            return list;
        });
        assertThat(List.of(marks(), click(0), click(3), click(1))).containsExactly(".x..", "xx..", "xx..", "x...");
        robot.clickOn("row 2").type(KeyCode.SPACE);
        edit(rows -> rows.move(0, 3));
        assertThat(marks()).isEqualTo(".x.x");
        assertThat(store.get(CHECKED)).containsExactlyInAnyOrder(0, 2, 99);
    }

    @Test
    void aParentSumsUpItsChildren() {
        edit(rows -> rows.putAll(Stream.of(1, 11, 111, 112, 12, 2)
                .map(id -> new Row(id, "row " + id))
                .toList()));
        show(() -> {
            store.add(CHECKED);
            TreeView<Row> tree = new TreeView<>();
            scope.bindTree(tree, ROWS, Row::id, row -> row.id() / 10)
                    .bindExpansion(Selector.constant(Set.of(1, 11, 2)), keys -> Action.batch())
                    .bindChecks(CHECKED, CHECKED::set, Row::text);
            return tree;
        });
        assertThat(List.of(click(2), click(3), click(4))).containsExactly("--x...", "-xxx..", "xxxxx.");
        assertThat(store.get(CHECKED)).containsExactlyInAnyOrder(1, 11, 111, 112, 12);
        edit(rows -> rows.put(new Row(113, "new")));
        assertThat(List.of(marks(), click(1), click(0))).containsExactly("--xx.x.", "xxxxxx.", ".......");
        assertThat(store.get(CHECKED)).isEmpty();
    }
}
