package sluice.bench;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import javafx.application.Platform;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import sluice.bench.lists.Frames;
import sluice.bench.lists.Million;
import sluice.bench.lists.OneEdit;
import sluice.bench.lists.Pushes;
import sluice.bench.lists.WholeLists;
import sluice.bench.records.RecordCosts;
import sluice.bench.saving.Saving;

/** Runs the benchmarks, or those whose name matches the argument, and prints each way beside the others. */
public final class Report {
    private Report() {}

    /** Needs a display. */
    public static void main(String[] arguments) throws Exception {
        Predicate<String> wanted =
                Pattern.compile(arguments.length == 0 ? "" : arguments[0]).asPredicate();
        System.out.println(
                "Java " + Runtime.version() + ", " + Runtime.getRuntime().availableProcessors() + " processors");
        for (Class<?> work : List.of(BoundRows.class, Counter.class, PlainList.class, SortedList.class, Growth.class)) {
            if (wanted.test(work.getSimpleName())) {
                measure(work);
            }
        }
        if (wanted.test("Saving")) {
            Saving.report();
        }
        Platform.setImplicitExit(false);
        Platform.startup(() -> {});
        try {
            WholeLists.report(wanted);
            if (wanted.test("OneEdit")) {
                OneEdit.report();
            }
            if (wanted.test("Frames")) {
                Frames.report();
            }
            if (wanted.test("Pushes")) {
                Pushes.report();
            }
            if (wanted.test("FormRows")) {
                FormRows.report();
            }
            if (wanted.test("Records")) {
                RecordCosts.report();
            }
            if (wanted.test("Million")) {
                Million.report();
            }
            if (wanted.test("Memory")) {
                Memory.report();
            }
            if (wanted.test("Flood")) {
                Flood.report();
            }
            if (wanted.test("Calls")) {
                Calls.report(0);
                Calls.report(2);
            }
        } finally {
            Platform.exit();
        }
    }

    private static void measure(Class<?> work) throws RunnerException {
        Collection<RunResult> results = new Runner(new OptionsBuilder()
                        .include(Pattern.quote(work.getName() + "."))
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .forks(2)
                        .warmupIterations(6)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(5)
                        .measurementTime(TimeValue.seconds(1))
                        .addProfiler("gc")
                        .jvmArgs(
                                "-Xms2g",
                                "-Xmx2g",
                                "-Djmh.executor=CUSTOM",
                                "-Djmh.executor.class=" + FxExecutor.class.getName())
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
        double first = results.iterator().next().getPrimaryResult().getScore();
        System.out.println("\n" + work.getSimpleName());
        for (RunResult result : results) {
            System.out.printf(
                    Locale.ROOT,
                    "  %-22s %,14.1f +- %,12.1f ns (%,10.3fx the first) %,12.0f bytes allocated%n",
                    result.getParams().getParam("way"),
                    result.getPrimaryResult().getScore(),
                    result.getPrimaryResult().getScoreError(),
                    result.getPrimaryResult().getScore() / first,
                    requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                            .getScore());
        }
    }

    /** Returns what a task gives on the FX thread. */
    public static <T> T onFx(Supplier<T> task) {
        return CompletableFuture.supplyAsync(task, Platform::runLater).join();
    }

    /** Returns the middle value. */
    public static double median(double[] values) {
        return DoubleStream.of(values).sorted().toArray()[values.length / 2];
    }
}
