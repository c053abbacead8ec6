package sluice.async.internal.patch;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.Patch;
import sluice.async.RunEvent;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.async.internal.session.Membership;
import sluice.async.internal.status.RunStates;
import sluice.store.Action;

/** Shows a run's optimistic patches while it lasts, and confirms them or its updates. Store's thread only. */
public final class Patches<A extends @Nullable Object, R extends @Nullable Object> implements RunPart<A, R> {
    private final Run<A, R> run;
    private final Membership<?, ?> member;
    private final List<Function<? super A, ? extends Patch>> optimistic;
    private final List<BiFunction<? super A, ? super R, ? extends Patch>> updates;
    private final List<Patch> shown = new ArrayList<>(0);

    public Patches(
            Run<A, R> run,
            List<Function<? super A, ? extends Patch>> optimistic,
            List<BiFunction<? super A, ? super R, ? extends Patch>> updates) {
        this.run = run;
        this.member = Membership.of(run);
        this.optimistic = optimistic;
        this.updates = updates;
    }

    /** A mistake in one of the application's functions must not keep the run from ending. */
    public static void guarded(Run<?, ?> run, Runnable call) {
        try {
            call.run();
        } catch (RuntimeException | Error failure) {
            run.store()
                    .report(new IllegalStateException(
                            "A patch or the tags of '" + run.action() + "' failed: " + failure, failure));
        }
    }

    @Override
    public void prepare() {
        optimistic.forEach(
                patch -> shown.add(requireNonNull(patch.apply(run.argument()), "The optimistic patch is null")));
    }

    @Override
    public void opening(RunEvent.Pending<A, R> event) {
        member.holdsUsersData(() -> {
            withdraw();
            run.store().dispatch(RunStates.of(run.definition()).disown.with(run.id()));
        });
    }

    @Override
    public void opened() {
        if (member.hasOutlivedSession()) {
            shown.clear();
        }
        dispatchEach(patch -> patch.show(run.id()));
    }

    @Override
    public void ended(RunEvent<A, R> event) {
        if (event instanceof RunEvent.Fulfilled<A, R> done && !member.hasOutlivedSession()) {
            if (updates.isEmpty()) {
                dispatchEach(patch -> patch.confirm(run.id()));
            }
            updates.forEach(update -> guarded(
                    run,
                    () -> run.store()
                            .dispatch(
                                    update.apply(run.argument(), done.result()).confirm(run.id()))));
        }
        withdraw();
    }

    private void withdraw() {
        dispatchEach(patch -> patch.withdraw(run.id()));
        shown.clear();
    }

    /** Middleware may end the run or its session from within one of these actions. */
    private void dispatchEach(Function<Patch, Action> step) {
        for (int i = 0; i < shown.size(); i++) {
            Patch patch = shown.get(i);
            guarded(run, () -> run.store().dispatch(step.apply(patch)));
        }
    }
}
