package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.ListChangeListener;
import javafx.scene.control.Alert;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.Worker;
import sluice.collection.EntitySelector;
import sluice.store.Action;
import sluice.store.Slice;

class SelectTest extends FxTest {
    static final AsyncAction<CompletableFuture<String>, String> SAVE =
            AsyncAction.of("save", Worker.staged((gate, context) -> gate));
    static final AsyncAction<CompletableFuture<String>, String> READ =
            AsyncAction.of("read", Worker.staged((gate, context) -> gate));

    final List<Object> seen = new CopyOnWriteArrayList<>();

    @Test
    void listenersFireAfterAGarbageCollectionThoughNothingElseHoldsThem() {
        fx(() -> {
            ViewScope unheld = ViewScope.of(store);
            unheld.select(COUNT).map(count -> "n" + count).addListener((value, before, after) -> seen.add(after));
            unheld.selectBoolean(COUNT.map(count -> count > 0))
                    .not()
                    .or(new SimpleBooleanProperty())
                    .addListener((value, before, after) -> seen.add(after));
            unheld.list(ROWS, Row::id).addListener((ListChangeListener<Row>) change -> seen.add("list"));
        });
        assertThat(stillReachable(List.of(new WeakReference<>(new Object())))).isZero();
        fx(() -> store.dispatch(Action.batch(ADD.with(1), ROWS.set(rows(1)))));
        assertThat(seen).containsExactlyInAnyOrder("n1", false, "list");
    }

    @Test
    void aValueIsSubscribedFromItsFirstListenerToItsLast() {
        fx(() -> {
            ObservableValue<Integer> value = scope.select(COUNT.map(count -> seen.add(count) ? count : 0));
            store.dispatch(ADD.with(1));
            InvalidationListener listener = observable -> {};
            value.addListener(listener);
            store.dispatch(ADD.with(1));
            value.removeListener(listener);
            store.dispatch(ADD.with(1));
            assertThat(seen).containsExactly(1, 2);
            assertThat(value.getValue()).isEqualTo(3);
        });
    }

    @Test
    void aListenerReadsEveryOtherValueFromTheSameState() {
        fx(() -> {
            ObservableValue<Integer> doubled = scope.select(COUNT.map(count -> count * 2));
            scope.select(COUNT).addListener((value, before, after) -> seen.add(doubled.getValue() - 2 * after));
            doubled.addListener(observable -> {});
            store.dispatch(ADD.with(1));
        });
        assertThat(seen).containsExactly(0);
    }

    @Test
    void aThrowingListenerOfAValueOrListReachesOnErrorAndStopsNoOther() {
        fx(() -> {
            for (Observable observable : List.of(scope.select(COUNT), scope.list(ROWS, Row::id))) {
                observable.addListener(it -> List.of().get(0));
                observable.addListener(it -> seen.add("called"));
            }
            store.dispatch(Action.batch(ADD.with(1), ROWS.set(rows(1))));
        });
        assertThat(seen).hasSize(2);
        assertThat(errors).hasSize(2);
        errors.clear();
    }

    @Test
    void groupsArePendingTogetherAndTheirHandlersLearnWhichFired() {
        CompletableFuture<String> saved = new CompletableFuture<>();
        CompletableFuture<String> read = new CompletableFuture<>();
        Button button = new Button();
        fx(() -> {
            button.disableProperty()
                    .bind(scope.isPending(SAVE, READ).or(scope.selectBoolean(COUNT.map(count -> count > 0))));
            scope.onFulfilled(
                    List.of(SAVE, READ),
                    done -> seen.add(done.action() + " " + done.result() + " " + button.isDisable()));
            scope.onRejected(
                    List.of(SAVE, READ), failed -> seen.add(failed.action() + " failed " + button.isDisable()));
        });
        CompletableFuture<?> first = store.run(SAVE.with(saved));
        CompletableFuture<?> second = store.run(READ.with(read)).exceptionally(error -> "");
        saved.complete("ok");
        first.join();
        read.completeExceptionally(new IOException());
        second.join();
        assertThat(seen).containsExactly("save ok true", "read failed false");
    }

    @Test
    void aValueCanFollowAKey() {
        fx(() -> {
            store.dispatch(ROWS.set(rows(3)));
            ObjectProperty<Integer> id = new SimpleObjectProperty<>(1);
            scope.select(
                            id,
                            key -> EntitySelector.of(ROWS)
                                    .byKey(key)
                                    .map(row -> row.orElseThrow().text()),
                            "none")
                    .subscribe(text -> seen.add(text));
            id.set(2);
            store.dispatch(EDIT.with(rows -> rows.remove(1).put(new Row(2, "new"))));
            id.set(null);
        });
        assertThat(seen).containsExactly("row 1", "row 2", "new", "none");
    }

    @Test
    void framesGoOnWhileThreadsFloodTheStoreAndTheLastValueShows() throws Exception {
        Label label = new Label();
        show(() -> label);
        fx(() -> label.textProperty().bind(scope.select(COUNT).map(String::valueOf)));
        AtomicBoolean flooding = new AtomicBoolean(true);
        AtomicInteger sent = new AtomicInteger();
        List<Thread> threads = Stream.generate(() -> new Thread(() -> {
                    while (flooding.get()) {
                        scope.dispatch(ADD.with(1));
                        sent.incrementAndGet();
                    }
                }))
                .limit(4)
                .toList();
        threads.forEach(Thread::start);
        try {
            until(() -> Integer.parseInt(label.getText()) > 300_000);
        } finally {
            flooding.set(false);
        }
        for (Thread thread : threads) {
            thread.join();
        }
        until(() -> label.getText().equals(sent.toString()));
    }

    @Test
    void theStoreWorksInsideAListenersModalDialogAndEveryListenerSeesOneOrder() {
        show(Pane::new);
        Alert alert = call(() -> new Alert(Alert.AlertType.INFORMATION));
        fx(() -> {
            ObservableValue<Integer> count = scope.select(COUNT);
            count.addListener((value, before, after) -> {
                if (after == 1) {
                    alert.showAndWait();
                    store.dispatch(ADD.with(1));
                }
            });
            count.addListener((value, before, after) -> seen.add(before + ">" + after));
        });
        Platform.runLater(() -> store.dispatch(ADD.with(1)));
        until(() -> alert.isShowing() && seen.contains("0>1"));
        store.dispatch(ADD.with(1));
        until(() -> seen.contains("1>2"));
        fx(() -> store.dispatch(ADD.with(1)));
        assertThat(store.run(SAVE.with(CompletableFuture.completedFuture("done")))
                        .join())
                .isEqualTo("done");
        fx(alert::close);
        until(() -> seen.size() == 4);
        assertThat(seen).containsExactly("0>1", "1>2", "2>3", "3>4");
    }

    @Test
    void misuseIsNamed() {
        assertThatThrownBy(() -> scope.list(ROWS, Row::id)).hasMessageContaining("FX thread");
        fx(() -> {
            assertThatThrownBy(() -> new Label().textProperty().bind(scope.select(Slice.of("lost", ""))))
                    .hasMessageContaining("'lost' was never added");
            scope.close();
            scope.close();
            assertThatThrownBy(() -> scope.select(COUNT)).hasMessageContaining("scope is closed");
        });
    }
}
