package sluice.async.internal.ids;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.RunEvent;
import sluice.async.internal.outbox.Durable;
import sluice.async.internal.run.Call;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.store.Feature;
import sluice.store.State;

/** Notes what becomes of the temporary id of a run that creates a record. Store's thread only. */
public final class Creating<A extends @Nullable Object, R extends @Nullable Object> implements RunPart<A, R> {
    /** What {@link AsyncAction#assigns} was given. */
    public record Assigns<A extends @Nullable Object, R extends @Nullable Object>(
            Feature ids, IdKind kind, Function<? super A, ?> temporary, Function<? super R, ?> real)
            implements Setting<A, R> {
        @Override
        public RunPart<A, R> partOf(Run<A, R> run) {
            return new Creating<>(run, this);
        }
    }

    private final Run<A, R> run;
    private final Assigns<A, R> setting;
    private final IdTable table;
    private final @Nullable Object temporary;
    /**
     * The id that it creates: none if an earlier release has queued it under an id of its own making, or it comes
     * second.
     */
    private Optional<Object> id = Optional.empty();

    private @Nullable State beforeSending;
    private boolean isSecond;
    private boolean wasSent;

    private Creating(Run<A, R> run, Assigns<A, R> setting) {
        this.run = run;
        this.setting = setting;
        this.table = IdTable.of(run.store());
        this.temporary = setting.temporary.apply(run.argument());
        table.requireAdded(setting.kind);
    }

    /** Returns null unless the run is a create. */
    public static @Nullable Object temporaryOf(Run<?, ?> run) {
        Creating<?, ?> part = run.part(Creating.class);
        return part == null ? null : part.temporary;
    }

    /** Returns whether the run is a create that the server has shown to be carried out. */
    public static boolean hasArrived(Run<?, ?> run) {
        Creating<?, ?> part = run.part(Creating.class);
        return part != null && part.id.flatMap(part.table::realOf).isPresent();
    }

    boolean isDurable() {
        return Durable.of(run) != null;
    }

    @Nullable
    State stateBeforeSending() {
        return beforeSending;
    }

    @Override
    public void opening(RunEvent.Pending<A, R> event) {
        wasSent = Durable.wasSentBefore(run);
        if (temporary != null && setting.kind.isTemporary().test(temporary)) {
            // An echo may have told the id of a write that is to be repeated.
            isSecond = (table.realOf(temporary).isPresent() && !wasSent) || !table.begin(temporary, this);
            id = isSecond ? id : Optional.of(temporary);
        }
    }

    @Override
    public void opened() {
        if (isSecond) {
            run.reject(new IllegalStateException("The record " + temporary + " of '" + setting.kind.name()
                    + "' has a create already. Give each new record a temporary id of its own."));
        }
    }

    @Override
    public void outgoing(Call<A> call) {
        beforeSending = wasSent ? beforeSending : run.store().state();
        wasSent = true;
    }

    @Override
    public R incoming(R result, boolean isFinal) {
        if (isFinal) {
            id.ifPresent(own -> table.assign(
                    setting.kind, own, requireNonNull(setting.real.apply(result), "The result has no id")));
        }
        return result;
    }

    @Override
    public void ended(RunEvent<A, R> event) {
        beforeSending = null;
        if (event instanceof RunEvent.Rejected<A, R> rejected) {
            refuse("failed: "
                    + requireNonNullElse(
                            rejected.error().getMessage(), rejected.error().toString()));
        } else if (event instanceof RunEvent.Cancelled<A, R> cancelled && !cancelled.parked()) {
            refuse("was cancelled");
        } else {
            id.ifPresent(table::ended);
        }
    }

    private void refuse(String why) {
        id.ifPresent(own -> table.refuse(setting.kind, own, "'" + run.action() + "' " + why));
    }
}
