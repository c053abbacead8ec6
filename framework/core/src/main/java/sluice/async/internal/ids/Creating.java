package sluice.async.internal.ids;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.RunEvent;
import sluice.async.internal.outbox.Durable;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.store.Feature;

/** Notes what becomes of the temporary id of a run that creates a record. Store's thread only. */
public record Creating<A extends @Nullable Object, R extends @Nullable Object>(
        Run<A, R> run,
        Assigns<A, R> setting,
        IdTable table,
        @Nullable Object temporary) implements RunPart<A, R> {
    /** What {@link AsyncAction#assigns} was given. */
    public record Assigns<A extends @Nullable Object, R extends @Nullable Object>(
            Feature ids, IdKind kind, Function<? super A, ?> temporary, Function<? super R, ?> real)
            implements Setting<A, R> {
        @Override
        public RunPart<A, R> partOf(Run<A, R> run) {
            IdTable table = IdTable.of(run.store());
            table.requireAdded(kind);
            return new Creating<>(run, this, table, temporary.apply(run.argument()));
        }
    }

    /** Returns null unless the run is a create. */
    static @Nullable Object temporaryOf(Run<?, ?> run) {
        Creating<?, ?> part = run.part(Creating.class);
        return part == null ? null : part.temporary;
    }

    /** An earlier release may have queued a create under an id of its own making. */
    private Optional<Object> id() {
        return Optional.ofNullable(temporary).filter(setting.kind.isTemporary());
    }

    @Override
    public void opening(RunEvent.Pending<A, R> event) {
        id().ifPresent(id -> table.creating(id, Durable.of(run) != null));
    }

    @Override
    public R incoming(R result, boolean isFinal) {
        if (isFinal) {
            id().ifPresent(id ->
                    table.assign(setting.kind, id, requireNonNull(setting.real.apply(result), "The result has no id")));
        }
        return result;
    }

    @Override
    public void ended(RunEvent<A, R> event) {
        if (event instanceof RunEvent.Rejected<A, R> rejected) {
            refuse("failed: "
                    + requireNonNullElse(
                            rejected.error().getMessage(), rejected.error().toString()));
        } else if (event instanceof RunEvent.Cancelled<A, R> cancelled && !cancelled.parked()) {
            refuse("was cancelled");
        } else {
            id().ifPresent(table::ended);
        }
    }

    private void refuse(String why) {
        id().ifPresent(id -> table.refuse(setting.kind, id, "'" + run.action() + "' " + why));
    }
}
