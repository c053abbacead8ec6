package sluice.bench;

import javafx.beans.value.ChangeListener;
import javafx.collections.ListChangeListener;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One piece of work done in several ways, each with real listeners. A way whose listeners never fire is an error. */
@State(Scope.Thread)
public abstract class Work {
    private Runnable step;
    private long heard;

    abstract Runnable prepare();

    final <T> ChangeListener<T> listener() {
        return (value, before, after) -> heard++;
    }

    final <T> ListChangeListener<T> listListener() {
        return change -> heard++;
    }

    /** Wires the way that is measured. */
    @Setup
    public void wire() {
        step = prepare();
        heard = 0;
    }

    /** Makes one change. */
    @Benchmark
    public void change() {
        step.run();
    }

    /** Checks that the changes arrived. */
    @TearDown
    public void check() {
        if (heard == 0) {
            throw new IllegalStateException("No listener fired");
        }
    }
}
