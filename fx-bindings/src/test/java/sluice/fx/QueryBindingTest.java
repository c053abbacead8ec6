package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import com.sun.javafx.stage.WindowHelper;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.layout.Pane;
import javafx.stage.Stage;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.AsyncState;
import sluice.async.None;
import sluice.async.Retry;
import sluice.async.Session;
import sluice.async.Worker;
import sluice.fx.control.Columns;
import sluice.query.Page;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.store.Reset;
import sluice.store.Slice;

class QueryBindingTest extends FxTest {
    final Map<Integer, CompletableFuture<String>> replies = new ConcurrentHashMap<>();
    final AtomicInteger loads = new AtomicInteger();
    final Query<Integer, String> names = Query.of("names", Worker.staged((id, context) -> {
        loads.incrementAndGet();
        return reply(id).copy();
    }));

    private CompletableFuture<String> reply(int id) {
        return replies.computeIfAbsent(id, unused -> new CompletableFuture<>());
    }

    @Test
    void aQueryFollowsItsArgumentAndMayKeepTheLastDataButNotAcrossUsers() {
        show(Pane::new);
        ObjectProperty<Integer> id = new SimpleObjectProperty<>();
        ObservableValue<AsyncState<String>> plain = call(() -> scope.query(names, id));
        ObservableValue<AsyncState<String>> keeping = call(() -> scope.queryKeepingData(names, id));
        fx(() -> {
            assertThat(plain.getValue()).isEqualTo(AsyncState.idle());
            store.dispatch(Session.begin("ann"));
            id.set(1);
        });
        reply(1).complete("one");
        until(() -> plain.getValue().data().isPresent());
        assertThat(loads).hasValue(1);
        fx(() -> {
            id.set(2);
            assertThat(plain.getValue().isLoading()).isTrue();
            assertThat(keeping.getValue().isRefreshing()).isTrue();
            assertThat(keeping.getValue().data()).contains("one");
            assertThat(keeping.getValue().isPlaceholder()).isTrue();
            store.dispatch(Session.end());
            assertThat(keeping.getValue().data()).isEmpty();
            id.set(null);
            assertThat(store.get(names.loader().isPending())).isFalse();
        });
    }

    @Test
    void staleDataReloadsWhenTheWindowGetsTheFocusBack() {
        reply(1).complete("one");
        show(Pane::new);

        ObservableValue<AsyncState<String>> state = call(() -> scope.query(names, 1));
        until(() -> state.getValue().data().isPresent());
        assertThat(loads).hasValue(1);
        fx(() -> {
            // As the window system would; Monocle never takes the focus away.
            WindowHelper.setFocused(stage, false);
            WindowHelper.setFocused(stage, true);
        });
        until(() -> loads.get() == 2);
    }

    @Test
    void closingADialogIsNoReturnOfTheApplicationsFocus() {
        Query<Integer, String> calm = names.reloadOn(Query.Trigger.APPLICATION_FOCUS);
        reply(1).complete("one");
        show(Pane::new);
        ObservableValue<AsyncState<String>> state = call(() -> scope.query(calm, 1));
        until(() -> state.getValue().data().isPresent());
        Stage dialog = call(Stage::new);
        fx(() -> {
            dialog.setScene(new Scene(new Pane(), 100, 100));
            dialog.show();
        });
        until(dialog::isFocused);
        // Time passes within the turn, so that a window manager's own events cannot come in between.
        fx(() -> {
            WindowHelper.setFocused(stage, false);
            WindowHelper.setFocused(dialog, true);
            clock.advance(Duration.ofMinutes(1));
            dialog.hide();
            WindowHelper.setFocused(stage, true);
            clock.advance(Duration.ofMinutes(1));
        });
        frame();
        fx(() -> assertThat(state.getValue().isPending()).isFalse());
        assertThat(loads).hasValue(1);

        fx(() -> {
            WindowHelper.setFocused(stage, false);
            clock.advance(Duration.ofSeconds(1));
        });
        fx(() -> WindowHelper.setFocused(stage, true));
        until(() -> loads.get() == 2);
    }

    @Test
    void aListLoadsPagesAsItScrollsAndShowsARepeatedRowOnce() {
        Query<None, Pages<Integer>> numbers = Query.paged("numbers", 3, (request, context) -> {
            loads.incrementAndGet();
            return Page.numbered(
                    IntStream.rangeClosed(request.number() * 50 - 50, request.number() * 50)
                            .boxed()
                            .toList(),
                    true);
        });
        ListView<Integer> list = call(ListView::new);
        show(() -> {
            scope.bindPages(list, numbers, new SimpleObjectProperty<>(NONE), number -> number);
            return list;
        });
        for (int page = 1; page <= 3; page++) {
            int size = page * 50 + 1;
            until(() -> list.getItems().size() == size);
            frame();
            frame();
            assertThat(loads).hasValue(page);
            fx(() -> list.scrollTo(size - 1));
        }
        frame();
        frame();
        assertThat(loads).hasValue(3);
    }

    @Test
    void aTableThatTheServerSortsAsksOnceForEachClickAndPagesOn() {
        Slice<List<Pages.Sort>> sort = Slice.of("sort", List.of(new Pages.Sort("number", false)));
        List<List<Pages.Sort>> asked = new CopyOnWriteArrayList<>();
        Query<List<Pages.Sort>, Pages<Integer>> numbers = Query.paged("numbers", 3, (request, context) -> {
            int sign = request.argument().stream().anyMatch(Pages.Sort::descending) ? -1 : 1;
            return Page.numbered(
                    IntStream.range(request.number() * 50 - 49, request.number() * 50 + 1)
                            .map(number -> number * sign)
                            .boxed()
                            .toList(),
                    true);
        });
        TableView<Integer> table = call(TableView::new);
        show(() -> {
            store.add(sort);
            TableColumn<Integer, Integer> column = Columns.of("Number", number -> number);
            table.getColumns().add(column);
            BoundItems<Integer, Integer> items = scope.bindPages(table, numbers, scope.select(sort), number -> number);
            assertThatThrownBy(() -> items.bindSort(sort, sort::set)).hasMessageContaining("'Number' needs an id");
            column.setId("number");
            items.bindSort(sort, order -> {
                asked.add(order);
                return sort.set(order);
            });
            assertThat(table.getSortOrder()).containsExactly(column);
            return table;
        });
        until(() -> table.getItems().size() == 50);
        robot.clickOn("Number");
        until(() -> table.getItems().indexOf(-1) == 0);
        fx(() -> table.scrollTo(49));
        until(() -> table.getItems().size() == 100);
        fx(() -> store.dispatch(sort.set(List.of())));
        frame();
        assertThat(call(() -> table.getSortOrder().size())).isZero();
        assertThat(asked).containsExactly(List.of(new Pages.Sort("number", true)));
    }

    @Test
    void aScopeHearsOfAQueryAClassAndAGroup() {
        Query<Integer, Integer> inverse = Query.of("inverse", (Integer number, AsyncContext context) -> 1 / number)
                .retry(Retry.times(0));
        AsyncAction<None, None> endless =
                AsyncAction.of("endless", Worker.staged((none, context) -> new CompletableFuture<>()));
        List<String> heard = new ArrayList<>();
        show(Label::new);
        fx(() -> {
            scope.onFulfilled(inverse, done -> heard.add("loaded " + done.argument()));
            scope.onRejected(inverse, failed -> heard.add("failed " + failed.argument()));
            scope.on(Reset.class, reset -> heard.add("reset"));
            scope.dispatch(new Reset());
            List.of(0, 1).forEach(number -> scope.dispatch(inverse.fetch(number)));
            scope.dispatch(endless.with(None.NONE));
            assertThat(scope.isPending(List.of(inverse.loader(), endless)).get())
                    .isTrue();
            assertThat(scope.isPending(List.of()).get()).isFalse();
        });
        until(() -> heard.size() == 3);
        assertThat(heard).containsExactlyInAnyOrder("reset", "loaded 1", "failed 0");
    }

    @Test
    void aViewThatLeavesAtASignOutLoadsNothingMore() {
        reply(1).complete("one");
        Pane pane = call(Pane::new);
        show(() -> pane);
        fx(() -> {
            store.dispatch(Session.begin("ann"));
            pane.getChildren()
                    .add(View.of(store, own -> {
                                Label label = new Label();
                                label.textProperty()
                                        .bind(own.query(names, 1)
                                                .map(state -> state.data().orElse("")));
                                return label;
                            })
                            .root());
            store.on(Session.Ended.class, ended -> pane.getChildren().clear());
        });
        until(() -> store.get(names.data(1)).isPresent());

        fx(() -> {
            store.dispatch(Session.end());
            assertThat(store.get(names.loader().isPending())).isFalse();
        });

        assertThat(loads).hasValue(1);
    }
}
