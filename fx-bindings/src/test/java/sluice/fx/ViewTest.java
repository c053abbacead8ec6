package sluice.fx;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.fxml.FXML;
import javafx.fxml.FXMLLoader;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Worker;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Selector;

class ViewTest extends FxTest {
    static final class Outer {
        private final ViewScope scope;

        @FXML
        Label count;

        Outer(ViewScope scope) {
            this.scope = scope;
        }

        @FXML
        void initialize() {
            count.textProperty().bind(scope.select(COUNT).map(String::valueOf));
        }
    }

    record Inner(Integer step, ViewScope scope) {
        @FXML
        void add() {
            scope.dispatch(ADD.with(step));
        }
    }

    private View load() {
        return View.load(
                store,
                new FXMLLoader(ViewTest.class.getResource("outer.fxml")),
                type -> type == Integer.class ? 5 : null);
    }

    private List<Node> content() {
        return ((Pane) stage.getScene().getRoot()).getChildren();
    }

    @Test
    void controllersGetTheScopeAlsoWhenIncludedAndAContainerSuppliesTheRest() {
        View view = call(this::load);
        show(view::root);
        robot.clickOn("#add");
        until(() -> view.controller(Outer.class).count.getText().equals("5"));
    }

    @Test
    void aFailedLoadNamesItsCause() {
        fx(() -> {
            assertThatThrownBy(() -> View.load(store, ViewTest.class.getResource("outer.fxml")))
                    .hasMessageContaining("ViewTest$Inner asks for a java.lang.Integer");
            assertThatThrownBy(() -> View.load(store, ViewTest.class.getResource("missing.fxml")))
                    .hasMessageContaining("not found");
        });
    }

    @Test
    void aHiddenViewStandsStillAndCatchesUpWhenShown() {
        View view = call(this::load);
        show(view::root);
        Label label = view.controller(Outer.class).count;
        List<Row> list = call(() -> view.scope().list(ROWS, Row::id));
        for (List<Runnable> way : List.<List<Runnable>>of(
                List.of(stage::hide, stage::show),
                List.of(() -> content().clear(), () -> content().add(view.root())))) {
            int before = store.get(COUNT);
            fx(way.get(0));
            fx(() -> {
                store.dispatch(Action.batch(ADD.with(1), ROWS.set(rows(before + 1))));
                assertThat(List.of(label.getText(), list.size())).containsExactly(String.valueOf(before), before);
                way.get(1).run();
                assertThat(List.of(label.getText(), list.size()))
                        .containsExactly(String.valueOf(before + 1), before + 1);
            });
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aThousandViewsAreCollectedAndLeaveNoSubscription(boolean closed) {
        show(Pane::new);
        AtomicInteger subscribed = new AtomicInteger();
        AsyncAction<None, None> action = AsyncAction.of("action", context -> NONE);
        ObjectProperty<Integer> longLived = new SimpleObjectProperty<>(1);
        List<WeakReference<Object>> views = new ArrayList<>();
        fx(() -> IntStream.range(0, 1000).forEach(i -> {
            View view = View.of(store, own -> {
                Label label = new Label();
                label.textProperty()
                        .bind(own.select(
                                longLived,
                                key -> COUNT.map(String::valueOf).whileObserved(unused -> {
                                    subscribed.incrementAndGet();
                                    return subscribed::decrementAndGet;
                                }),
                                ""));
                label.visibleProperty().bind(own.isPending(action).not());
                own.onFulfilled(action, done -> label.setText(""));
                return label;
            });
            views.add(new WeakReference<>(view.root()));
            views.add(new WeakReference<>(view.scope()));
            if (closed) {
                view.close();
            } else {
                content().add(view.root());
                assertThat(subscribed).hasValue(i + 1);
                content().clear();
            }
        }));
        frame();
        frame();
        assertThat(subscribed).hasValue(0);
        assertThat(stillReachable(views)).isZero();
        assertThat(List.of(store.isHandled(action.fulfilled()), longLived.get()))
                .containsExactly(false, 1);
    }

    @Test
    void pollsAndQueriesStopWhileTheViewIsHidden() {
        AsyncAction<None, String> action =
                AsyncAction.of("poll", Worker.staged((none, context) -> new CompletableFuture<>()));
        Query<None, String> query = Query.of("query", Worker.staged((none, context) -> new CompletableFuture<>()));
        show(() -> View.of(store, own -> {
                    own.poll(action.with(NONE), ofSeconds(1));
                    own.query(query, NONE);
                    return new Pane();
                })
                .root());
        Selector<List<Boolean>> pending =
                Selector.all(List.of(action.isPending(), query.loader().isPending()));
        assertThat(store.get(pending)).containsOnly(true);
        fx(stage::hide);
        fx(() -> clock.advance(ofMinutes(1)));
        assertThat(store.get(pending)).containsOnly(false);
        fx(stage::show);
        assertThat(store.get(pending)).containsOnly(true);
    }

    @Test
    void aViewThatIsPutBackWithinOneTurnMissesNoEvent() {
        List<Integer> heard = new ArrayList<>();
        View view = call(() -> View.of(store, inner -> {
            inner.on(ADD, heard::add);
            return new Label("form");
        }));
        VBox box = call(() -> new VBox(view.root()));
        show(() -> box);
        fx(() -> {
            box.getChildren().clear();
            store.dispatch(ADD.with(1));
            box.getChildren().add(view.root());
        });
        fx(() -> box.getChildren().clear());
        fx(() -> store.dispatch(ADD.with(2)));
        assertThat(heard).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWindowThatIsShownAgainIsSizedForWhatItsViewSaysNow(boolean fromListener) {
        Label label = call(Label::new);
        Stage window = call(Stage::new);
        fx(() -> {
            window.setScene(new Scene(View.of(store, inner -> {
                        label.textProperty().bind(inner.select(COUNT.map("line\n"::repeat)));
                        return new VBox(label);
                    })
                    .root()));
            window.show();
            window.hide();
            window.sizeToScene();
            if (fromListener) {
                scope.on(ADD, by -> window.show());
            }
            store.dispatch(ADD.with(10));
            window.show();
            assertThat(window.getScene().getHeight()).isGreaterThan(100);
        });
    }
}
