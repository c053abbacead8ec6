package sluice.async.internal.ids;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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
import sluice.async.internal.run.Failures;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.store.Subscription;

/** Sends a write with the version that the client's own earlier writes have led to. Store's thread only. */
public final class Versioning<A extends @Nullable Object, R extends @Nullable Object> implements RunPart<A, R> {
    /** A small number, perhaps in an entity tag. A greater one is taken for a time. */
    private static final Pattern COUNTER = Pattern.compile("(W/)?\"?v?(\\d{1,9})\"?");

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
    private Subscription use = () -> {};
    private @Nullable String version;
    private @Nullable Call<A> lastCall;
    private boolean merged;
    /** Whether an attempt before the present one may have been carried out. */
    private boolean isRepeat;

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
        use = kept().use(record(Optional.empty()), basedOn());
        isRepeat = Durable.wasSentBefore(run);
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
        // No version is that of a record which the server does not have yet.
        if (!creates && call.step.isEmpty() && !"null".equals(version)) {
            call.version = version;
            call.kindOfRecord = setting.name;
            call.record = () -> String.valueOf(setting.key.apply(call.argument));
        }
        lastCall = call.step.isEmpty() ? call : lastCall;
        call.keyEnding = creates ? "" : "/" + basedOn(); // Released versions have sent their writes so.
    }

    @Override
    public boolean failed(Throwable error, RetryHint hint) {
        // An error with a hint of its own is an answer, or its transport notes the doubt.
        isRepeat |= run.attempts().atWorker()
                && !Failures.neverLeft(error)
                && (hint.isUnreachable() || !(error instanceof RetryHint));
        return false;
    }

    @Override
    public void replaced(A argument) {
        merged = true;
        // Someone else has had a hand in the record, which the writes behind this one have not seen.
        run.store().dispatch(Assigned.SLICE.set(known().withoutVersions(ownRecord())));
    }

    @Override
    public R incoming(R result, boolean isFinal) {
        if (isFinal && lastCall != null && lastCall.wroteWithoutVersion()) {
            run.store()
                    .report(
                            new IllegalStateException(
                                    "No call of '" + run.action()
                                            + "' was recognised as the one that writes its record, so none had If-Match. Give that one the header, from context.version()."));
        }
        // The writes behind a merged one have not seen what it sent.
        Object made = !isFinal || result == null || merged ? null : setting.made.apply(result);
        String sent = requireNonNull(version);
        if (made != null && !mayBeAnothers(result, sent, made.toString())) {
            Predicate<String> inUse = old -> kept().isInUse(record(Optional.empty()), old);
            run.store()
                    .dispatch(Assigned.SLICE.set(
                            kept().bounded(known().after(ownRecord(), sent, made.toString(), writeId(), inUse))));
        }
        return result;
    }

    /** A server may answer a repeat with the record as it is by then, which someone else may have changed. */
    private boolean mayBeAnothers(R result, String sent, String made) {
        return (isRepeat || Durable.isInDoubt(run)) && skipsAVersion(sent, made) && !repeatsTheArgument(result, made);
    }

    /** By their texts, since the core has no reflection. The version may differ, and so may the id of a create. */
    private boolean repeatsTheArgument(R result, String made) {
        if (!(result instanceof Record)
                || lastCall == null
                || !result.getClass().isInstance(lastCall.argument)) {
            return false;
        }
        String[] mine = String.valueOf(lastCall.argument).split(", |]$", -1);
        String[] theirs = result.toString().split(", |]$", -1);
        if (mine.length != theirs.length) {
            return false;
        }
        int[] differing = IntStream.range(0, mine.length)
                .filter(at -> !mine[at].equals(theirs[at]))
                .filter(at -> !(creates && mine[at].endsWith("=" + Creating.temporaryOf(run))))
                .toArray();
        return differing.length == 0 || (differing.length == 1 && theirs[differing[0]].endsWith("=" + made));
    }

    /** A server may count in steps of ten or more. */
    private static boolean skipsAVersion(String sent, String made) {
        Matcher before = COUNTER.matcher(sent);
        Matcher after = COUNTER.matcher(made);
        boolean isFirst = sent.isEmpty() || sent.equals("null");
        if (!after.matches() || !(isFirst || before.matches())) {
            return false;
        }
        long from = isFirst ? 0 : Long.parseLong(before.group(2));
        long step = Long.parseLong(after.group(2)) - from;
        return step > 1 && !(step % 10 == 0 && from > 0 && from % step == 0);
    }

    @Override
    public void ended(RunEvent<A, R> event) {
        use.close();
    }

    private KeptVersions kept() {
        return run.store().service(KeptVersions.SERVICE);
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

    String ownRecord() {
        return record(run.store().get(Session.owner()));
    }

    private String basedOn() {
        return String.valueOf(setting.base.apply(run.attempts().argument()));
    }
}
