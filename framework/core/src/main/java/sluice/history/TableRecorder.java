package sluice.history;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.history.internal.Reversible;
import sluice.store.Action;
import sluice.store.Middleware;
import sluice.store.Store;
import sluice.store.internal.Instruction;
import sluice.store.internal.Lifecycle;

/** Gathers the writes to tables of one store into steps. Store's thread only. */
final class TableRecorder implements Middleware {
    /** It grows while it is the newest, so that a bulk edit costs no copy for each row. */
    static final class Step {
        private final List<Reversible> writes = new ArrayList<>(1);

        @Override
        public String toString() {
            return "a step";
        }
    }

    private final Store store;
    private final Steps<Step> steps;
    private @Nullable Step newest;
    private @Nullable Instant lastEdit;
    private boolean isInDispatch;

    TableRecorder(Store store, Steps<Step> steps) {
        this.store = store;
        this.steps = steps;
    }

    void note(Reversible write) {
        Step step = newest;
        if (step == null || !(isInDispatch || steps.groups(lastEdit, store.now()))) {
            step = new Step();
            steps.add(store, step);
            newest = step;
        }
        step.writes.add(write);
        lastEdit = store.now();
        if (!isInDispatch) {
            isInDispatch = true;
            Lifecycle.of(store).whenSettled(() -> isInDispatch = false);
        }
    }

    void forget() {
        store.dispatch(steps.slice.reset());
        newest = null;
    }

    @Override
    public void handle(Action action, Store same, Consumer<Action> next) {
        next.accept(action);
        if (action == steps.slice.reset()) {
            newest = null;
        } else if (action == steps.undo || action == steps.redo) {
            store.dispatch(Instruction.of(steps.slice.name() + "/reverse", unused -> travel(action == steps.undo)));
        }
    }

    private void travel(boolean back) {
        newest = null;
        Optional<Step> next = steps.take(store, back);
        while (next.isPresent() && next.get().writes.stream().allMatch(Reversible::isVoid)) {
            next = steps.take(store, back);
        }
        next.ifPresent(step -> {
            Step inverse = new Step();
            List<Reversible> left = new ArrayList<>(step.writes);
            left.removeIf(Reversible::isVoid);
            Collections.reverse(left);
            for (boolean insists = false; !left.isEmpty(); ) {
                List<Reversible> later = new ArrayList<>();
                for (Reversible write : left) {
                    if (insists || write.isReady()) {
                        reverse(write, inverse);
                    } else {
                        later.add(write);
                    }
                }
                insists = later.size() == left.size();
                left = later;
            }
            if (!inverse.writes.isEmpty()) {
                steps.keep(store, back, inverse);
            }
        });
    }

    private void reverse(Reversible write, Step inverse) {
        try {
            write.reverse().ifPresent(inverse.writes::add);
        } catch (RuntimeException failure) {
            store.report(failure);
        }
    }
}
