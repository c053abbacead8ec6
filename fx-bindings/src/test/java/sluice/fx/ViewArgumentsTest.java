package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.util.List;
import javafx.fxml.FXML;
import javafx.fxml.FXMLLoader;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Label;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.junit.jupiter.api.Test;
import sluice.async.Session;
import sluice.store.Slice;

public class ViewArgumentsTest extends FxTest {
    public static final class Editor {
        final ViewScope scope;
        final long id;

        @FXML
        Label label;

        Editor(ViewScope scope, long id) {
            this.scope = scope;
            this.id = id;
        }

        @FXML
        void initialize() {
            label.textProperty().bind(scope.select(COUNT.map(count -> id + ": " + count)));
        }
    }

    /** A control with an fx:root file of its own. */
    public static final class Badge extends Label {
        public Badge() {
            FXMLLoader loader = new FXMLLoader(fxml("badge"));
            loader.setRoot(this);
            try {
                loader.load();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            ViewScope.current()
                    .ifPresent(scope -> textProperty().bind(scope.select(COUNT.map(count -> "badge " + count))));
        }
    }

    public record Plain(String madeBy) {}

    static URL fxml(String name) {
        return ViewArgumentsTest.class.getResource(name + ".fxml");
    }

    @Test
    void aTabFromFxmlShowsItsArgumentAndItsControlsReachTheScope() {
        Slice<List<Long>> open = Slice.of("open", List.of(7L, 8L));
        TabPane pane = call(TabPane::new);
        show(() -> {
            store.add(open);
            scope.bindTabs(pane, open, id -> View.load(store, fxml("tab"), id));
            return pane;
        });
        fx(() -> {
            store.dispatch(ADD.with(1));
            assertThat(pane.getTabs()).extracting(Tab::getText).containsOnly("Editor");
            assertThat(((VBox) pane.getTabs().get(1).getContent()).getChildren())
                    .extracting(node -> ((Label) node).getText())
                    .containsExactly("8: 1", "badge 1");
            assertThat(new Badge().getText()).isEmpty();
        });
    }

    @Test
    void aStageFromFxmlSuspendsWhileItIsHidden() {
        fx(() -> {
            View view = View.load(store, fxml("stage"), 3L);
            Stage window = view.root(Stage.class);
            window.show();
            window.hide();
            store.dispatch(ADD.with(1));
            assertThat(((Label) view.root()).getText()).isEqualTo("3: 0");
            window.show();
            assertThat(((Label) view.root()).getText()).isEqualTo("3: 1");
            assertThatThrownBy(() -> view.root(Tab.class)).hasMessageContaining("javafx.stage.Stage");
        });
    }

    @Test
    void aWrongArgumentNamesTheControllerAndTheParameter() {
        fx(() -> assertThatThrownBy(() -> View.load(store, fxml("stage"), 3))
                .hasMessageContainingAll(
                        "ViewArgumentsTest$Editor", "long as parameter 2", "was given java.lang.Integer"));
    }

    @Test
    void aDialogPaneGetsItsControllerFromTheLoadersOwnFactory() {
        fx(() -> {
            FXMLLoader loader = new FXMLLoader(fxml("dialog"));
            loader.setControllerFactory(type -> new Plain("the loader"));
            View view = View.load(store, loader, type -> null);
            assertThat(view.controller(Plain.class).madeBy()).isEqualTo("the loader");
            assertThat(view.root(DialogPane.class).getHeaderText()).isEqualTo("Sure?");
        });
    }

    private View searchBox() {
        return View.of(store, own -> {
            TextField field = new TextField();
            ViewScope.Local<String> search = own.local("");
            own.bind(field.textProperty(), search, search::set);
            Label echo = new Label();
            echo.textProperty().bind(own.select(search));
            return new VBox(field, echo);
        });
    }

    private static String echoOf(View view) {
        return ((Label) view.root().getChildrenUnmodifiable().get(1)).getText();
    }

    @Test
    void twoViewsOfOneKindHaveStateOfTheirOwnWhichGoesWithThem() {
        List<View> views = call(() -> List.of(searchBox(), searchBox()));
        show(() -> new VBox(views.get(0).root(), views.get(1).root()));
        robot.write("one").type(KeyCode.TAB).write("two");
        until(() -> views.stream().map(ViewArgumentsTest::echoOf).toList().equals(List.of("one", "two")));
        fx(views.get(0)::close);
        assertThat(store.state().toString()).contains("two").doesNotContain("value=one");
        fx(() -> {
            store.dispatch(Session.begin("ada"));
            store.dispatch(Session.end());
            assertThat(echoOf(views.get(1))).isEmpty();
        });
    }

    @Test
    void theStateOfAViewThatIsCollectedGoesToo() {
        show(VBox::new);
        WeakReference<Object> view = call(() -> {
            ViewScope lost = ViewScope.of(store);
            store.dispatch(lost.local("").set("left behind"));
            return new WeakReference<>(lost);
        });
        assertThat(store.state().toString()).contains("left behind");
        assertThat(stillReachable(List.of(view))).isZero();
        until(() -> !store.state().toString().contains("left behind"));
    }
}
