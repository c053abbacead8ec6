package sluice.async;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Assigned;
import sluice.async.internal.IdTable;
import sluice.store.Service;
import sluice.store.Subscription;

/**
 * What one run sends to the server and gets from it: with real ids, a version, and after a conflict merged. Store's
 * thread only.
 */
@SuppressWarnings("NullAway") // Arguments and results are null only where their types allow it.
final class ServerSide<A extends @Nullable Object, R extends @Nullable Object> {
    private static final int MOST_MERGES = 10;

    /** How many open runs are based on each record and version. */
    private static final Service<Map<List<String>, Integer>> BASES =
            Service.of("bases of writes", store -> new HashMap<>());

    record Assigning<A, R>(ServerIds<?> ids, Function<? super A, ?> temporary, Function<? super R, ?> real) {}

    record Versioning<A, R>(
            String name,
            Function<? super A, ?> key,
            Function<? super A, ?> base,
            Function<? super R, ? extends @Nullable Object> made) {
        /** With the user, since another user's write is a conflict, on this machine too. */
        String record(A argument, Optional<String> user) {
            return name + "/" + key.apply(argument)
                    + user.map(who -> " of " + who).orElse("");
        }
    }

    private final Run<A, R> run;
    private final Options<A, R> options;
    private final IdTable table;
    private final @Nullable Object temporary;

    /** The run's own argument, until a merge replaces it. */
    private A argument;

    private A sent;
    private @Nullable String version;
    private int merges;
    private @Nullable List<String> base;

    ServerSide(Run<A, R> run) {
        this.run = run;
        this.options = run.options;
        this.table = run.runner.ids;
        this.argument = run.argument;
        Assigning<A, R> assigning = options.assigning;
        this.temporary = assigning == null ? null : assigning.temporary.apply(argument);
        if (assigning != null) {
            table.requireAdded(assigning.ids.kind);
        }
    }

    /** An earlier release may have queued a create under an id of its own making. */
    private boolean creates() {
        return temporary != null && options.assigning.ids.kind.isTemporary().test(temporary);
    }

    void opened() {
        if (options.versioning != null) {
            base = List.of(record(), basedOn());
            run.store.service(BASES).merge(base, 1, Integer::sum);
        }
        if (creates()) {
            table.creating(temporary, options.durable);
        }
    }

    /** Returns whether it can be sent now. Otherwise {@code again} is run later, unless {@code wait} is closed. */
    boolean prepare(Runnable again, Consumer<Subscription> wait) {
        IdTable.Patience patience = run.write != null ? IdTable.Patience.IN_LINE : IdTable.Patience.FOR_CREATE;
        Versioning<A, R> versioning = options.versioning;
        if (versioning != null && temporary == null && run.writeId != null) {
            table.requireVersions(run.writeId);
        }
        // An echo tells the id before the reply tells the first version.
        if (versioning != null
                && temporary == null
                && table.awaitsReply(versioning.key.apply(argument), patience, again, wait)) {
            return false;
        }
        Optional<A> real =
                argument == null ? Optional.empty() : table.toServer(argument, temporary, patience, again, wait);
        sent = real.orElse(null);
        version = versioning == null
                ? null
                : known().versionToSend(ownRecord(), basedOn(), requireNonNullElse(run.writeId, ""));
        return argument == null || real.isPresent();
    }

    private Assigned known() {
        return run.store.get(Assigned.SLICE);
    }

    private String record() {
        return options.versioning.record(argument, Optional.empty());
    }

    private String ownRecord() {
        return options.versioning.record(argument, run.store.get(Session.owner()));
    }

    private String basedOn() {
        return String.valueOf(options.versioning.base.apply(argument));
    }

    /** A merged write is another one to the server, which may have kept its refusal under the old key. */
    @Nullable
    String idempotencyKey() {
        return run.writeId == null || version() == null ? run.writeId : run.writeId + "/" + basedOn();
    }

    A sent() {
        return sent;
    }

    /** A create has no version to meet. */
    @Nullable
    String version() {
        return temporary == null ? version : null;
    }

    /** Returns whether a failure of the worker is to be merged. */
    boolean failed(Throwable error) {
        boolean isConflict = error instanceof RetryHint hint && hint.isConflict();
        if (isConflict) {
            forgetVersions();
        }
        return isConflict && options.merge != null && merges++ < MOST_MERGES;
    }

    /** Someone else has had a hand in the record, which the writes behind this one have not seen. */
    private void forgetVersions() {
        if (version != null) {
            run.store.dispatch(Assigned.SLICE.set(known().withoutVersions(ownRecord())));
        }
    }

    void merged(A merged) {
        argument = fromServer(merged);
        forgetVersions(); // It may have been edited in the row of an early copy, under the real id.
        if (run.write != null) {
            run.write.queue.rewrite(run.write, run.action, argument);
        }
    }

    <T extends @Nullable Object> T fromServer(T value) {
        return value == null ? null : table.fromServer(value);
    }

    R answered(R result) {
        if (creates()) {
            table.assign(
                    options.assigning.ids.kind,
                    temporary,
                    requireNonNull(options.assigning.real.apply(result), "The result has no id"));
        }
        // The writes behind a merged one have not seen what it sent.
        Object made = version == null || result == null || merges > 0 ? null : options.versioning.made.apply(result);
        if (made != null) {
            Predicate<String> inUse = old -> run.store.service(BASES).containsKey(List.of(record(), old));
            run.store.dispatch(Assigned.SLICE.set(
                    known().after(ownRecord(), version, made.toString(), requireNonNullElse(run.writeId, ""), inUse)));
        }
        return fromServer(result);
    }

    /** Returns what its worker has given to another action, with the ids that the store knows. */
    <T extends @Nullable Object> T handedOn(T value) {
        return value == null ? null : table.handedOn(value, argument);
    }

    void ended(RunEvent<A, R> event) {
        if (base != null) {
            run.store.service(BASES).computeIfPresent(base, (unused, count) -> count == 1 ? null : count - 1);
        }
        if (!creates()) {
            return;
        }
        if (event instanceof RunEvent.Fulfilled || run.parked) {
            table.ended(temporary);
        } else {
            String why = event instanceof RunEvent.Rejected<A, R> rejected
                    ? "failed: "
                            + requireNonNullElse(
                                    rejected.error().getMessage(),
                                    rejected.error().toString())
                    : "was cancelled";
            table.refuse(options.assigning.ids.kind, temporary, "'" + run.action + "' " + why);
        }
    }
}
