package sluice.fx.inspector;

import static sluice.async.None.NONE;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import javafx.geometry.VPos;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import javafx.scene.paint.Color;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;
import sluice.async.RunEvent;
import sluice.async.internal.run.Definition;
import sluice.history.History;
import sluice.store.Store;
import sluice.store.Subscription;

/** The latest runs as bars over time, newest first. A gap in a bar is the wait before a retry. */
final class RunsPane extends Pane {
    private static final int KEPT = 100;
    private static final double ROW = 24;
    private static final double LABELS = 250;
    private static final double OUTCOMES = 230;
    private static final Color RUNNING = Color.web("#3b82f6");
    private static final Color WAITING = Color.web("#f59e0b");

    private static final class Bar {
        final RunEvent<?, ?> start;
        final ArrayDeque<RunEvent.Retrying<?, ?>> retries = new ArrayDeque<>();

        @Nullable
        RunEvent<?, ?> end;

        Bar(RunEvent<?, ?> start) {
            this.start = start;
        }
    }

    private final Store store;
    private final History history;
    private final Canvas canvas = new Canvas();
    /** Lends its colour, which the theme sets, to the drawing; and says when there is nothing to draw. */
    private final Label empty = new Label("No runs");

    private final NavigableMap<Long, Bar> bars = new TreeMap<>(Comparator.reverseOrder());
    private Subscription recording = () -> {};

    RunsPane(Store store, History history) {
        this.store = store;
        this.history = history;
        canvas.setId("runs");
        canvas.setManaged(false);
        empty.relocate(12, 12);
        getChildren().addAll(canvas, empty);
    }

    void record(boolean on) {
        recording.close();
        if (on) {
            history.entries().forEach(this::note);
            recording = history.onEntry(this::note);
        }
    }

    void clear() {
        bars.clear();
    }

    private void note(History.Entry entry) {
        if (!(entry.action() instanceof RunEvent<?, ?> event)) {
            return;
        }
        Bar bar = bars.get(event.runId());
        if (event instanceof RunEvent.Pending) {
            bars.put(event.runId(), new Bar(event));
            if (bars.size() > KEPT) {
                bars.pollLastEntry();
            }
        } else if (bar != null && event instanceof RunEvent.Retrying<?, ?> retry) {
            if (bar.retries.size() == KEPT) {
                bar.retries.removeFirst();
            }
            bar.retries.add(retry);
        } else if (bar != null && !(event instanceof RunEvent.Progress || event instanceof RunEvent.Queued)) {
            bar.end = event;
        }
    }

    void refresh() {
        canvas.setWidth(getWidth());
        canvas.setHeight(getHeight());
        GraphicsContext pen = canvas.getGraphicsContext2D();
        pen.clearRect(0, 0, getWidth(), getHeight());
        List<Bar> shown = bars.values().stream()
                .limit(Math.max(0, (long) (getHeight() / ROW) - 1))
                .toList();
        empty.setVisible(shown.isEmpty());
        canvas.setAccessibleText(shown.stream()
                .map(bar -> bar.start.action() + " " + outcome(bar))
                .collect(Collectors.joining("; ")));
        if (shown.isEmpty()) {
            return;
        }
        Instant first = shown.get(shown.size() - 1).start.at();
        Instant last =
                shown.stream().map(this::endOf).max(Comparator.naturalOrder()).orElseThrow();
        Duration span =
                Duration.ofMillis(Math.max(4, Duration.between(first, last).toMillis()));
        double width = Math.max(1, getWidth() - LABELS - OUTCOMES);
        ToDoubleFunction<Instant> x =
                at -> LABELS + width * Duration.between(first, at).toMillis() / span.toMillis();
        pen.setTextBaseline(VPos.CENTER);
        drawAxis(pen, span, width);
        for (int i = 0; i < shown.size(); i++) {
            drawBar(pen, shown.get(i), x, ROW * (i + 1.5));
        }
    }

    private void drawAxis(GraphicsContext pen, Duration span, double width) {
        pen.setTextAlign(TextAlignment.CENTER);
        for (int tick = 0; tick <= 4; tick++) {
            double at = Math.floor(LABELS + width * tick / 4);
            pen.setFill(Color.gray(0.5, 0.25));
            pen.fillRect(at, ROW, 1, getHeight());
            pen.setFill(empty.getTextFill());
            pen.fillText(tick == 0 ? "0" : Tables.text(span.multipliedBy(tick).dividedBy(4)), at, ROW / 2);
        }
        pen.setTextAlign(TextAlignment.LEFT);
    }

    private void drawBar(GraphicsContext pen, Bar bar, ToDoubleFunction<Instant> x, double y) {
        double from = x.applyAsDouble(bar.start.at());
        double end = x.applyAsDouble(endOf(bar));
        for (RunEvent.Retrying<?, ?> retry : bar.retries) {
            double failed = x.applyAsDouble(retry.at());
            from = Math.min(from, failed);
            double resumed = Math.min(end, x.applyAsDouble(retry.at().plus(retry.delay())));
            pen.setFill(WAITING);
            pen.fillRect(from, y - 6, Math.max(3, failed - from), 12);
            pen.fillRect(failed, y - 1, resumed - failed, 2);
            from = resumed;
        }
        pen.setFill(colour(bar));
        pen.fillRect(from, y - 6, Math.max(3, end - from), 12);
        pen.setFill(empty.getTextFill());
        Object argument = bar.start.argument();
        String label = bar.start.action()
                + (argument == NONE
                                || Definition.hidesArgument(bar.start)
                                || Summary.isSecret(bar.start.action().name())
                        ? ""
                        : " " + Summary.of(argument));
        pen.fillText(label.length() > 32 ? label.substring(0, 31) + "…" : label, 12, y, LABELS - 24);
        pen.fillText(outcome(bar), getWidth() - OUTCOMES + 16, y, OUTCOMES - 24);
    }

    private Instant endOf(Bar bar) {
        return bar.end == null ? store.now() : bar.end.at();
    }

    private static Color colour(Bar bar) {
        if (bar.end == null) {
            return RUNNING;
        }
        return Color.web(
                bar.end instanceof RunEvent.Fulfilled
                        ? "#16a34a"
                        : bar.end instanceof RunEvent.Rejected ? "#dc2626" : "#9ca3af");
    }

    private String outcome(Bar bar) {
        String status =
                bar.end == null ? "running" : bar.end.getClass().getSimpleName().toLowerCase(Locale.ROOT);
        String attempts = bar.retries.isEmpty()
                ? ""
                : ", attempt " + bar.retries.getLast().attempt();
        return status + ", " + Tables.text(Duration.between(bar.start.at(), endOf(bar))) + attempts;
    }
}
