package sluice.async;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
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
            Function<? super R, ? extends @Nullable Object> made) {}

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
            table.register(assigning.ids.kind);
        }
    }

    /** An earlier release may have queued a create under an id of its own making. */
    private boolean creates() {
        return temporary != null && options.assigning.ids.kind.isTemporary().test(temporary);
    }

    void opened() {
        if (options.versioning != null) {
            base = List.of(record(), String.valueOf(options.versioning.base.apply(argument)));
            run.store.service(BASES).merge(base, 1, Integer::sum);
        }
        if (creates()) {
            table.creating(temporary, options.name, options.durable);
        }
    }

    /** Returns whether it can be sent now. Otherwise {@code again} is run later, unless {@code wait} is closed. */
    boolean prepare(Runnable again, Consumer<Subscription> wait) {
        boolean loads = run.runner.hooks.isLoader(run.action);
        IdTable.Patience patience = run.write != null
                ? IdTable.Patience.IN_LINE
                : loads ? IdTable.Patience.UNLIMITED : IdTable.Patience.FOR_CREATE;
        Optional<A> real =
                argument == null ? Optional.empty() : table.toServer(argument, temporary, patience, again, wait);
        sent = real.orElse(null);
        Versioning<A, R> versioning = options.versioning;
        version = versioning == null
                ? null
                : run.store
                        .get(Assigned.SLICE)
                        .versionToSend(record(), String.valueOf(versioning.base.apply(argument)));
        return argument == null || real.isPresent();
    }

    private String record() {
        return options.versioning.name + "/" + options.versioning.key.apply(argument);
    }

    A sent() {
        return sent;
    }

    /** A create has no version to meet. */
    @Nullable
    String version() {
        return temporary == null ? version : null;
    }

    boolean mayMerge(Throwable error) {
        return options.merge != null && error instanceof RetryHint hint && hint.isConflict() && merges++ < MOST_MERGES;
    }

    void merged(A merged) {
        argument = fromServer(merged);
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
        Object made = version == null || result == null ? null : options.versioning.made.apply(result);
        if (made != null) {
            Assigned known = run.store.get(Assigned.SLICE);
            // A merge brings in what the writes behind it have not seen.
            run.store.dispatch(Assigned.SLICE.set((merges > 0 ? known.withoutVersions(record()) : known)
                    .after(
                            record(),
                            version,
                            made.toString(),
                            old -> run.store.service(BASES).containsKey(List.of(record(), old)))));
        }
        return fromServer(result);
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
                    ? "failed: " + rejected.error().getMessage()
                    : "was cancelled";
            table.refuse(options.assigning.ids.kind, temporary, "'" + run.action + "' " + why);
        }
    }
}
