package sluice.async.internal.patch;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.Invalidate;
import sluice.async.RunEvent;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;

/** Invalidates a run's tags when it has ended. */
public record Invalidation<A extends @Nullable Object, R extends @Nullable Object>(
        Run<A, R> run,
        List<Function<? super A, ? extends Collection<?>>> byArgument,
        List<BiFunction<? super A, ? super R, ? extends Collection<?>>> byResult)
        implements RunPart<A, R> {
    @Override
    public void ended(RunEvent<A, R> event) {
        if (event instanceof RunEvent.Fulfilled || (run.hasBegun() && !byArgument.isEmpty())) {
            Patches.guarded(run, () -> {
                Set<Object> tags = new HashSet<>();
                byArgument.forEach(function -> tags.addAll(function.apply(run.argument())));
                if (event instanceof RunEvent.Fulfilled<A, R> done) {
                    byResult.forEach(function -> tags.addAll(function.apply(run.argument(), done.result())));
                }
                run.store().dispatch(new Invalidate(tags));
            });
        }
    }
}
