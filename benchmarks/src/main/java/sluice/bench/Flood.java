package sluice.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.value.ChangeListener;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.stage.Stage;
import sluice.fx.FxStore;
import sluice.fx.ViewScope;
import sluice.store.ActionCreator;
import sluice.store.Slice;

/** Two threads count up a label that is on screen, while a third measures how long the FX thread makes it wait. */
final class Flood {
    private static final int ROUNDS = 5;

    private record Result(double perSecond, double p99Millis, double worstMillis) {}

    private Flood() {}

    static void report() throws InterruptedException {
        System.out.println("\nFlood (median of " + ROUNDS + " rounds, after one to warm up)");
        Result baseline = median(200_000, Flood::eachRunLater);
        print("runLater each, 200,000", baseline, baseline);
        print("sluice, 1,000,000", median(1_000_000, Flood::sluice), baseline);
        print("hand-wired, 1,000,000", median(1_000_000, Flood::handWired), baseline);
    }

    private static void print(String way, Result result, Result baseline) {
        System.out.printf(
                Locale.ROOT,
                "  %-24s %,14.0f a second (%6.1fx)   UI wait: 99%% under %8.1f ms, worst %8.1f ms%n",
                way,
                result.perSecond,
                result.perSecond / baseline.perSecond,
                result.p99Millis,
                result.worstMillis);
    }

    private static Runnable eachRunLater(Label label) {
        IntegerProperty count = new SimpleIntegerProperty();
        label.textProperty().bind(count.map(String::valueOf));
        return () -> Platform.runLater(() -> count.set(count.get() + 1));
    }

    private static Runnable sluice(Label label) {
        Slice<Integer> count = Slice.of("count", 0);
        ActionCreator<Integer> add = count.action("add", Integer::sum);
        ViewScope scope = ViewScope.of(FxStore.builder().add(count).build());
        label.textProperty().bind(scope.select(count).map(String::valueOf));
        return () -> scope.dispatch(add.with(1));
    }

    private static Runnable handWired(Label label) {
        AtomicInteger count = new AtomicInteger();
        AtomicBoolean posted = new AtomicBoolean();
        return () -> {
            count.incrementAndGet();
            if (!posted.get() && posted.compareAndSet(false, true)) {
                Platform.runLater(() -> {
                    posted.set(false);
                    label.setText(count.toString());
                });
            }
        };
    }

    private static Result median(int actions, Function<Label, Runnable> way) throws InterruptedException {
        Label label = Report.onFx(Label::new);
        Stage stage = Report.onFx(() -> {
            Stage shown = new Stage();
            shown.setScene(new Scene(label, 300, 100));
            shown.show();
            return shown;
        });
        round(actions, label, way);
        double[] rates = new double[ROUNDS];
        List<Long> waits = new ArrayList<>();
        for (int i = 0; i < ROUNDS; i++) {
            rates[i] = round(actions, label, way, waits);
        }
        Platform.runLater(stage::close);
        Collections.sort(waits);
        return new Result(
                Report.median(rates), waits.get((int) (waits.size() * 0.99)) / 1e6, waits.get(waits.size() - 1) / 1e6);
    }

    private static void round(int actions, Label label, Function<Label, Runnable> way) throws InterruptedException {
        round(actions, label, way, new ArrayList<>());
    }

    /** Probes go out every millisecond whether or not the last was answered, so that a freeze counts in full. */
    private static double round(int actions, Label label, Function<Label, Runnable> way, List<Long> waits)
            throws InterruptedException {
        CountDownLatch shown = new CountDownLatch(1);
        String last = String.valueOf(actions);
        ChangeListener<String> listener = (text, before, after) -> {
            if (after.equals(last)) {
                shown.countDown();
            }
        };
        Runnable action = Report.onFx(() -> {
            label.textProperty().unbind();
            label.setText("");
            label.textProperty().addListener(listener);
            return way.apply(label);
        });
        long start = System.nanoTime();
        for (int thread = 0; thread < 2; thread++) {
            new Thread(() -> IntStream.range(0, actions / 2).forEach(i -> action.run())).start();
        }
        do {
            long posted = System.nanoTime();
            Platform.runLater(() -> waits.add(System.nanoTime() - posted));
        } while (!shown.await(1, TimeUnit.MILLISECONDS));
        double seconds = (System.nanoTime() - start) / 1e9;
        return Report.onFx(() -> {
            label.textProperty().removeListener(listener);
            return actions / seconds;
        });
    }
}
