package sluice.persist;

import java.util.ArrayList;
import java.util.List;
import sluice.store.Feature;
import sluice.testing.TestStore;

/** Starts a store whose start-up reports errors, which {@code TestStore.of} would throw. */
public class Launches {
    public final List<String> errors = new ArrayList<>();

    public TestStore launch(Feature... features) {
        TestStore test = TestStore.of();
        test.store().add(features);
        reporting(test::settle);
        return test;
    }

    public void reporting(Runnable step) {
        try {
            step.run();
        } catch (AssertionError reported) {
            errors.add(reported.getMessage());
            for (Throwable further : reported.getSuppressed()) {
                errors.add(further.getMessage());
            }
        }
    }
}
