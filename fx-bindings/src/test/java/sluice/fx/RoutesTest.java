package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.ListView;
import javafx.scene.control.TextField;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.None;
import sluice.async.Session;
import sluice.async.Worker;
import sluice.form.Field;
import sluice.form.Form;
import sluice.navigation.Navigation;
import sluice.query.Query;
import sluice.store.Action;

class RoutesTest extends FxTest {
    sealed interface Screen {}

    record All() implements Screen {}

    record One(int id) implements Screen {}

    record Note(String text) {}

    static final Navigation<Screen> SCREENS = Navigation.of("screens", Screen.class, new All());
    static final Field<Note, String> TEXT = Field.of("text", Note::text);
    static final Form<None, Note> NOTE =
            Form.ofNew("note", new Note(""), List.of(TEXT), (blank, draft) -> new Note(draft.get(TEXT)));

    final AtomicInteger loads = new AtomicInteger();
    final Query<None, List<Row>> all = Query.of("all", Worker.staged((none, context) -> {
        loads.incrementAndGet();
        return CompletableFuture.completedFuture(rows(500).asList());
    }));
    final List<Screen> made = new CopyOnWriteArrayList<>();
    final List<String> heard = new CopyOnWriteArrayList<>();
    final AtomicInteger asked = new AtomicInteger();
    volatile BooleanSupplier answer = () -> false;
    ListView<Row> list;
    TextField field;
    StackPane pane;

    private void open() {
        show(() -> {
            pane = new StackPane();
            scope.bindRoutes(pane, SCREENS, screen -> {
                made.add(screen);
                return View.of(store, own -> {
                    own.on(ADD, amount -> heard.add(screen.toString()));
                    return screen instanceof One one ? editor(own, one) : listing(own);
                });
            });
            return pane;
        });
        until(() -> list.getItems().size() == 500);
    }

    private Parent listing(ViewScope own) {
        list = new ListView<>();
        own.bindItems(list, all.observe(None.NONE).map(state -> state.data().orElse(List.of())), Row::id);
        return new VBox(new TextField(), list);
    }

    private Parent editor(ViewScope own, One one) {
        if (one.id() < 0) {
            throw new IllegalArgumentException("no such row");
        }
        field = new TextField();
        BoundForm<Note> form = own.form(NOTE);
        form.bind(field, TEXT);
        form.askBeforeClosing(field, () -> {
            asked.incrementAndGet();
            return answer.getAsBoolean();
        });
        return new VBox(field);
    }

    private void dispatch(Action action) {
        fx(() -> store.dispatch(action));
        frame();
    }

    private int topRow() {
        frame();
        return call(() -> ((VirtualFlow<?>) list.lookup(".virtual-flow"))
                .getFirstVisibleCell()
                .getIndex());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void backFindsTheSelectionScrollPositionAndFocus(boolean cacheHasDroppedTheRows) {
        open();
        fx(() -> {
            list.getSelectionModel().select(305);
            list.scrollTo(300);
            list.requestFocus();
        });
        int top = topRow();
        dispatch(SCREENS.go(new One(305)));
        dispatch(ADD.with(1));
        clock.advance(cacheHasDroppedTheRows ? Duration.ofHours(1) : Duration.ZERO);
        frame();
        assertThat(loads).hasValue(1);

        dispatch(SCREENS.back());
        until(() -> list.getItems().size() == 500);
        dispatch(ADD.with(1));
        assertThat(topRow()).isEqualTo(top).isGreaterThan(290);
        assertThat(call(() -> list.getSelectionModel().getSelectedIndex())).isEqualTo(305);
        assertThat(call(() -> stage.getScene().getFocusOwner())).isSameAs(list);
        assertThat(made).containsExactly(new All(), new One(305));
        assertThat(heard).containsExactly("One[id=305]", "All[]");
    }

    @Test
    void theKeysWorkInATextFieldAndSoDoTheSideButtons() {
        open();
        dispatch(SCREENS.go(new One(1)));
        robot.clickOn(field);
        fx(() -> field.fireEvent(new KeyEvent(KeyEvent.KEY_PRESSED, "", "", KeyCode.LEFT, false, false, true, false)));
        assertThat(store.get(SCREENS)).isEqualTo(new All());
        fx(() -> list.fireEvent(new MouseEvent(
                MouseEvent.MOUSE_PRESSED,
                0,
                0,
                0,
                0,
                MouseButton.FORWARD,
                1,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                null)));
        assertThat(store.get(SCREENS)).isEqualTo(new One(1));
    }

    @Test
    void aDirtyFormAsksOnceAndMayKeepItsView() {
        open();
        dispatch(SCREENS.go(new One(1)));
        robot.clickOn(field).write("draft");
        dispatch(Action.batch(SCREENS.back(), SCREENS.back()));
        assertThat(List.of(asked.get(), store.get(SCREENS), call(field::getText)))
                .containsExactly(1, new One(1), "draft");

        answer = () -> true;
        dispatch(SCREENS.back());
        assertThat(store.get(SCREENS)).isEqualTo(new All());
        dispatch(SCREENS.forward());
        assertThat(call(() -> field.getText())).isEmpty();

        robot.clickOn(field).write("x");
        dispatch(Action.batch(NOTE.at(None.NONE).discard(), SCREENS.back()));
        assertThat(List.of(asked.get(), store.get(SCREENS))).containsExactly(2, new All());
    }

    @Test
    void aSignOutWhileTheQuestionIsOpenEndsTheMoveAndEveryView() {
        dispatchBeforeShowing(Session.begin("ann"));
        open();
        ListView<Row> anns = list;
        dispatch(SCREENS.go(new One(1)));
        robot.clickOn(field).write("x");
        answer = () -> {
            store.dispatch(Session.end());
            return true;
        };
        dispatch(SCREENS.go(new One(2)));
        assertThat(made).containsExactly(new All(), new One(1), new All());
        assertThat(list).isNotSameAs(anns);
        assertThat(store.get(SCREENS.canGoBack())).isFalse();
    }

    private void dispatchBeforeShowing(Action action) {
        fx(() -> store.dispatch(action));
    }

    @Test
    void aViewThatCannotBeReachedIsCollectedAndOneThatThrowsIsReported() {
        open();
        dispatch(SCREENS.go(new One(1)));
        WeakReference<Node> gone = new WeakReference<>(field);
        dispatch(SCREENS.replace(new One(-1)));
        assertThat(errors.remove(0)).hasMessageContaining("One[id=-1]").hasMessageContaining("no such row");
        assertThat(call(() -> pane.getChildren().size())).isZero();
        dispatch(SCREENS.go(new One(2)));
        robot.clickOn(field);
        frame();
        assertThat(stillReachable(List.of(gone))).isZero();
    }

    @Test
    void movesInOneBatchAllCountWhetherOrNotTheFormAsks() {
        open();
        dispatch(SCREENS.go(new One(1)));
        dispatch(Action.batch(SCREENS.go(new One(2)), SCREENS.go(new One(1))));
        assertThat(store.get(SCREENS)).isEqualTo(new One(1));

        robot.clickOn(field).write("x");
        answer = () -> true;
        dispatch(Action.batch(SCREENS.back(), SCREENS.back(), SCREENS.go(new One(3))));
        dispatch(SCREENS.back());
        assertThat(List.of(asked.get(), store.get(SCREENS))).containsExactly(1, new One(1));
    }
}
