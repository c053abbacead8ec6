package sluice.fx.internal.rows;

import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import javafx.application.Platform;
import javafx.beans.value.ObservableValue;

/** A cell shows what was committed, whatever the state has made of it, until it is refreshed. FX thread only. */
public final class AfterEdits {
    private AfterEdits() {}

    /** Refreshes a control in the turn after an edit has ended at a place that needs it, unless another has begun. */
    public static <P> void refresh(
            ObservableValue<P> place, BooleanSupplier isEditing, Predicate<P> needsIt, Runnable refresh) {
        place.addListener((editing, before, after) -> {
            if (!isEditing.getAsBoolean() && needsIt.test(before)) {
                Platform.runLater(() -> {
                    if (!isEditing.getAsBoolean()) {
                        refresh.run();
                    }
                });
            }
        });
    }
}
