package sluice.async.internal.ids;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.RetryHint;
import sluice.async.RunEvent;
import sluice.async.Session;
import sluice.async.internal.outbox.Durable;
import sluice.async.internal.outbox.StuckException;
import sluice.async.internal.run.Attempts;
import sluice.async.internal.run.Call;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.store.Service;

/** Sends a write with the version that the client's own earlier writes have led to. Store's thread only. */
public final class Versioning<A extends @Nullable Object, R extends @Nullable Object> implements RunPart<A, R> {
    /** How many open runs are based on each record and version. */
    private static final Service<Map<List<String>, Integer>> BASES =
            Service.of("bases of writes", store -> new HashMap<>());

    /** What {@link AsyncAction#versioned} was given. */
    public record Versioned<A extends @Nullable Object, R extends @Nullable Object>(
            String name,
            Function<? super A, ?> key,
            Function<? super A, ?> base,
            Function<? super R, ? extends @Nullable Object> made)
            implements Setting<A, R> {
        /** With the user, since another user's write is a conflict, on this machine too. */
        String record(A argument, Optional<String> user) {
            return name + "/" + key.apply(argument)
                    + user.map(who -> " of " + who).orElse("");
        }

        @Override
        public RunPart<A, R> partOf(Run<A, R> run) {
            return new Versioning<>(run, this);
        }
    }

    private final Run<A, R> run;
    private final Versioned<A, R> setting;
    private final boolean creates;
    private List<String> base = List.of();
    private @Nullable String version;
    private boolean merged;

    private Versioning(Run<A, R> run, Versioned<A, R> setting) {
        this.run = run;
        this.setting = setting;
        this.creates = Creating.temporaryOf(run) != null;
    }

    /** Returns whether an action writes on condition of a version. */
    public static boolean isConditional(AsyncAction<?, ?> action) {
        Definition<?, ?> definition = Definition.of(action);
        return definition.setting(Versioned.class).isPresent()
                && definition.setting(Creating.Assigns.class).isEmpty();
    }

    @Override
    public void opening(RunEvent.Pending<A, R> event) {
        base = List.of(record(Optional.empty()), basedOn());
        run.store().service(BASES).merge(base, 1, Integer::sum);
    }

    @Override
    public boolean mayAttempt() {
        IdTable table = IdTable.of(run.store());
        Attempts<A, R> attempts = run.attempts();
        Optional<StuckException> lost = table.lossOfVersions(writeId()).filter(unused -> !creates);
        lost.ifPresent(attempts::failed);
        // An echo tells the id before the reply tells the first version.
        if (lost.isPresent()
                || (!creates
                        && table.awaitsReply(
                                setting.key.apply(attempts.argument()),
                                !writeId().isEmpty(),
                                attempts::start,
                                attempts::waitFor))) {
            return false;
        }
        version = known().versionToSend(ownRecord(), basedOn(), writeId());
        return true;
    }

    @Override
    public void outgoing(Call<A> call) {
        if (!creates) {
            call.version = call.step.isEmpty() ? version : null;
            // A merged write is another one to the server, which may have kept its refusal under the old key.
            call.idempotencyKey = writeId().isEmpty() ? null : writeId() + "/" + basedOn();
        }
    }

    @Override
    public boolean failed(Throwable error, RetryHint hint) {
        if (run.attempts().atWorker() && hint.isConflict()) {
            forgetVersions();
        }
        return false;
    }

    @Override
    public void replaced(A argument) {
        merged = true;
        forgetVersions(); // It may have been edited in the row of an early copy, under the real id.
    }

    /** Someone else has had a hand in the record, which the writes behind this one have not seen. */
    private void forgetVersions() {
        run.store().dispatch(Assigned.SLICE.set(known().withoutVersions(ownRecord())));
    }

    @Override
    public R incoming(R result, boolean isFinal) {
        // The writes behind a merged one have not seen what it sent.
        Object made = !isFinal || result == null || merged ? null : setting.made.apply(result);
        if (made != null) {
            Predicate<String> inUse =
                    old -> run.store().service(BASES).containsKey(List.of(record(Optional.empty()), old));
            run.store()
                    .dispatch(Assigned.SLICE.set(
                            known().after(ownRecord(), requireNonNull(version), made.toString(), writeId(), inUse)));
        }
        return result;
    }

    @Override
    public void ended(RunEvent<A, R> event) {
        run.store().service(BASES).computeIfPresent(base, (unused, count) -> count == 1 ? null : count - 1);
    }

    private Assigned known() {
        return run.store().get(Assigned.SLICE);
    }

    private String writeId() {
        return requireNonNullElse(Durable.writeIdOf(run), "");
    }

    private String record(Optional<String> user) {
        return setting.record(run.attempts().argument(), user);
    }

    private String ownRecord() {
        return record(run.store().get(Session.owner()));
    }

    private String basedOn() {
        return String.valueOf(setting.base.apply(run.attempts().argument()));
    }
}
