package sluice.demo.todos;

import static sluice.demo.todos.Todos.TODOS;

import java.util.List;
import java.util.stream.Stream;
import javafx.css.PseudoClass;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import org.jspecify.annotations.Nullable;
import sluice.fx.ViewScope;
import sluice.store.Selector;

/** One row. Its handlers ask for the item when they fire, since a cell is reused for other todos. */
final class TodoCell extends ListCell<Todo> {
    private static final PseudoClass DONE = PseudoClass.getPseudoClass("done");

    private final CheckBox tick = new CheckBox();
    private final Label title = new Label();
    private final TextField editor = new TextField();
    private final Label unsaved = new Label();
    private final Button delete = new Button("✕");
    private final HBox row = new HBox(tick, title, unsaved, delete);

    TodoCell(ViewScope scope) {
        row.getStyleClass().add("todo");
        title.getStyleClass().add("title");
        unsaved.getStyleClass().add("unsaved");
        delete.getStyleClass().addAll("delete", "flat");
        Stream.of(title, editor).forEach(node -> HBox.setHgrow(node, Priority.ALWAYS));
        Stream.of(tick, delete).forEach(node -> node.setFocusTraversable(false));
        Stream.of(unsaved, delete).forEach(node -> node.setMinWidth(USE_PREF_SIZE));
        setPrefWidth(0); // So that a long title is cut short rather than the list scrolling sideways.

        unsaved.textProperty().bind(scope.select(itemProperty(), TodoCell::standingOf, ""));
        unsaved.visibleProperty().bind(unsaved.textProperty().isNotEmpty());
        unsaved.managedProperty().bind(unsaved.visibleProperty());
        tick.setOnAction(event -> scope.dispatch(Todos.tick(getItem())));
        delete.setOnAction(event -> scope.dispatch(Trash.delete(List.of(getItem()))));
        editor.setAccessibleText("New title");
        editor.setOnAction(event -> finishEdit());
        editor.focusedProperty().addListener((focused, was, is) -> {
            if (!is && isEditing() && getListView().getEditingIndex() == getIndex()) {
                finishEdit();
            }
        });
        editor.setOnKeyPressed(key -> {
            if (key.getCode() == KeyCode.ESCAPE) {
                cancelEdit();
            }
        });
    }

    private static Selector<String> standingOf(Todo todo) {
        return TODOS.unsaved()
                .byKey(todo.id())
                .map(row -> row.map(unsaved -> switch (unsaved.status()) {
                            case WAITING -> "Not saved yet";
                            case REFUSED -> "Refused";
                            case CONFLICT -> "In conflict";
                        })
                        .orElse(""));
    }

    @Override
    protected void updateItem(@Nullable Todo todo, boolean empty) {
        super.updateItem(todo, empty);
        setGraphic(todo == null ? null : row);
        setAccessibleText(todo == null ? null : todo.title() + (todo.done() ? ", done" : ""));
        if (todo != null) {
            title.setText(todo.title());
            tick.setSelected(todo.done());
            tick.setAccessibleText("Done: " + todo.title());
            delete.setAccessibleText("Delete " + todo.title());
            row.pseudoClassStateChanged(DONE, todo.done());
        }
    }

    @Override
    public void startEdit() {
        super.startEdit();
        if (isEditing() && editor.getParent() == null) {
            editor.setText(getItem().title());
            row.getChildren().set(1, editor);
            editor.requestFocus();
            editor.selectAll();
        }
    }

    private void finishEdit() {
        Todo todo = getItem();
        String text = editor.getText().strip();
        if (text.isEmpty() || text.equals(todo.title())) {
            cancelEdit();
        } else {
            commitEdit(todo.withTitle(text));
            showTitle();
        }
    }

    @Override
    public void cancelEdit() {
        super.cancelEdit();
        showTitle();
    }

    private void showTitle() {
        if (editor.isFocused()) {
            getListView().requestFocus();
        }
        if (title.getParent() == null) {
            row.getChildren().set(1, title);
        }
    }
}
