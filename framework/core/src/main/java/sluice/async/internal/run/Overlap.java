package sluice.async.internal.run;

import java.util.NavigableSet;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import sluice.async.RunEvent;
import sluice.store.Reply;
import sluice.store.internal.Lifecycle;

/** What a new run does about the others in its line. */
public enum Overlap implements Starter {
    PARALLEL,
    LATEST,
    IGNORE,
    IN_ORDER;

    @Override
    @SuppressWarnings("unchecked") // A line holds the runs of one action.
    public <A extends @Nullable Object, R extends @Nullable Object> void start(
            Runner runner, Definition<A, R> definition, A argument, Reply<R> reply, boolean held) {
        if (runner.lifecycle.isUnderWay(Lifecycle.Change.CLOSE)) {
            reply.fail(new CancellationException("'" + definition + "' did not run: the store is closing"));
            return;
        }
        NavigableSet<Run<?, ?>> others = runner.live.lineOf(definition, definition.keyOf(argument));
        if (this == IGNORE && !others.isEmpty() && !others.first().isDebouncing()) {
            ((Run<A, R>) others.first()).join(reply, held);
            return;
        }
        Run<A, R> run = runner.create(definition, argument, reply, this::turnOf);
        run.prepare();
        if (this == LATEST) {
            Runner.cancelAll(others);
        } else if (!others.isEmpty() && others.last().isDebouncing()) {
            others.last().cancel(); // Each has cancelled the one before it.
        }
        run.open();
        run.afterDebounce(this == IN_ORDER ? () -> offerTurn(run) : run::begin);
    }

    private <A extends @Nullable Object, R extends @Nullable Object> RunPart<A, R> turnOf(Run<A, R> run) {
        return new RunPart<>() {
            @Override
            public void ended(RunEvent<A, R> event) {
                if (Overlap.this == IN_ORDER) {
                    offerTurn(run);
                }
            }
        };
    }

    private static void offerTurn(Run<?, ?> run) {
        NavigableSet<Run<?, ?>> line = run.runner().live.lineOf(run.definition(), run.key());
        if (!line.isEmpty()) {
            run.standIn(line);
            line.first().begin();
        }
    }
}
