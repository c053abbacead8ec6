package sluice.async.internal.outbox;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.Outbox;
import sluice.async.Outbox.Write;
import sluice.async.Session;
import sluice.async.internal.outbox.QueuedWrite.Stage;
import sluice.async.internal.patch.Patches;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.Runner;
import sluice.async.internal.run.Starter;
import sluice.async.internal.session.Membership;
import sluice.async.internal.session.Ownership;
import sluice.async.internal.session.SessionBoundary;
import sluice.store.Reply;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Instruction;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** The line of durable writes: which are shown, and whose turn it is. Store's thread only. */
public final class WriteQueue {
    /** Puts each run of an action into the line. */
    public static final Starter STARTER = new Starter() {
        @Override
        public <A extends @Nullable Object, R extends @Nullable Object> void start(
                Runner runner, Definition<A, R> definition, A argument, Reply<R> reply, boolean held) {
            of(runner.store).add(definition, argument, reply);
        }
    };

    private static final Service<WriteQueue> SERVICE = Service.of("outbox", WriteQueue::new);

    public final KeptWrites kept;
    final WriteStorage storage;
    private final Store store;
    private final Lifecycle lifecycle;
    private final Set<QueuedWrite> line = new LinkedHashSet<>();
    private final NavigableSet<Run<?, ?>> runs = new TreeSet<>(Run.BY_AGE);
    private final Runner runner;

    private WriteQueue(Store store) {
        this.store = store;
        this.lifecycle = Ownership.lifecycleOf(store);
        this.runner = Runner.of(store);
        this.storage = new WriteStorage(store, this);
        this.kept = new KeptWrites(store, this);
        lifecycle.join(Phase.PARK, this::park, Change.RESET, Change.SIGN_OUT, Change.CLOSE);
        lifecycle.join(Phase.RESUME, this::resume, Change.RESET, Change.SIGN_OUT, Change.SIGN_IN);
    }

    public static WriteQueue of(Store store) {
        return store.service(SERVICE);
    }

    /** Takes a journal, and resumes its writes when the store starts. Any thread. */
    public void keepIn(Outbox.Journal journal, List<WriteLog.Found> found) {
        storage.claim();
        lifecycle.atStart(Phase.RESUME, () -> open(journal, found));
    }

    private void open(Outbox.Journal journal, List<WriteLog.Found> found) {
        storage.open(journal);
        Stream.concat(line.stream(), kept.all()).forEach(storage::commit); // They have waited in memory so far.
        Set<String> ids = new HashSet<>();
        Set<Optional<String>> users = new HashSet<>();
        for (WriteLog.Found one : found) {
            QueuedWrite queued = new QueuedWrite(one, true);
            if (!ids.add(queued.id)) {
                continue;
            }
            kept.note(queued);
            if (queued.stage == Stage.KEPT) {
                continue;
            }
            line.add(queued);
            if (users.add(queued.user)) {
                queued.wasSent = true;
                queued.delivery.doubt(); // Only the first of a user's line can have been under way.
            }
            if (queued.stuck) {
                storage.reviewLater(queued);
            }
        }
        resume();
    }

    private <A extends @Nullable Object, R extends @Nullable Object> void add(
            Definition<A, R> action, A argument, Reply<R> reply) {
        storage.requireOpen(action);
        if (Membership.isSentForFormerUser(store)) {
            throw new IllegalStateException(
                    "'" + requireNonNull(runner.sender()).action() + "' was started by a user who has signed out");
        }
        Optional<Run<?, ?>> waiting = runner.senders()
                .filter(run -> reply.depth() > 0 && Durable.of(run) != null)
                .findFirst();
        if (waiting.isPresent()) {
            reply.fail(new IllegalStateException("The durable '" + waiting.get().action() + "' cannot run the durable '"
                    + action + "', which would queue behind it. Dispatch it instead."));
            return;
        }
        Ownership.Stamp stamp = store.get(Ownership.STAMP);
        Write<A> write = new Write<>(UUID.randomUUID().toString(), stamp.owner(), action.action(), argument);
        QueuedWrite queued = new QueuedWrite(new WriteLog.Whole(write, 0), false);
        Run<A, R> run = runner.create(action, argument, reply, made -> new Durable<>(made, queued, this));
        if (stamp.isSignedOut()) {
            open(run);
            run.reject(new IllegalStateException("'" + action + "' was not queued: nobody is signed in"));
            return;
        }
        run.prepare();
        line.add(queued);
        kept.note(queued);
        if (lifecycle.isUnderWay(Change.CLOSE)) {
            reply.fail(new CancellationException("'" + action + "' waits for the next launch: the store is closing"));
        } else {
            changed(queued);
            show(queued, run);
        }
        storage.commit(queued);
    }

    private void show(QueuedWrite queued, Run<?, ?> run) {
        queued.sending = Durable.of(run);
        open(run);
    }

    private void open(Run<?, ?> run) {
        SessionBoundary.of(store).bind(run.definition());
        runs.add(run);
        run.open();
        run.standIn(runs);
    }

    /** Returns all users' writes that are still to be sent or are kept, with nothing for one that cannot be read. */
    public List<Optional<Write<?>>> waiting() {
        return Stream.concat(line.stream(), kept.all())
                .filter(queued -> queued.stage != Stage.LEAVING)
                .map(queued -> Optional.<Write<?>>ofNullable(queued.write))
                .toList();
    }

    /** Returns whether {@link #waiting} has any. */
    public boolean hasWaiting() {
        return line.stream().anyMatch(queued -> queued.stage != Stage.LEAVING)
                || kept.all().findAny().isPresent();
    }

    void ended(Durable<?, ?> sending, boolean answered) {
        runs.remove(sending.run);
        if (sending.queued.sending == sending) {
            sending.queued.sending = null;
            leave(sending.queued, answered);
        }
    }

    void leave(QueuedWrite queued, boolean answered) {
        kept.forget(queued);
        queued.stage = Stage.LEAVING;
        queued.stuck = false;
        queued.answered = answered;
        changed(queued);
        storage.commit(queued);
    }

    void left(QueuedWrite queued) {
        queued.stage = Stage.LEAVING;
        leaveLine(queued);
    }

    void leaveLine(QueuedWrite queued) {
        line.remove(queued);
        queued.stuck = false;
        changed(queued);
        sendNext();
    }

    /** Gives the owner's first write its turn, unless it has it already or cannot take it. */
    void sendNext() {
        QueuedWrite first = first();
        if (first != null
                && first.sending != null
                && storage.holds(first)
                && first.user.equals(store.get(Session.user()))
                && !lifecycle.isChanging()) {

            first.sending.send();
        }
    }

    private @Nullable QueuedWrite first() {
        Optional<String> user = store.get(Session.user());
        for (QueuedWrite queued : line) {
            // While nobody is signed in, a parked write may turn out to be this user's, and must not be overtaken.
            // So may an unsaved one after a crash, if the disk still has it as nobody's.
            if (user.isEmpty() || queued.concerns(user) || queued.unsaved) {
                return queued;
            }
        }
        return null;
    }

    private void park() {
        runs.forEach(Run::markParked);
        line.forEach(queued -> queued.sending = null);
        kept.park();
        if (!lifecycle.isUnderWay(Change.CLOSE)) {
            UnsentList.show(store, List.of());
        }
        Runner.cancelAll(runs);
    }

    /** Brings back the owner's writes. */
    void resume() {
        for (QueuedWrite queued : ownersLine()) {
            adopt(queued);
            if (queued.stage == Stage.WAITING && queued.sending == null && isShowing(queued)) {
                resume(queued, requireNonNull(queued.write));
            }
        }
        kept.resume();
        relist();
        sendNext();
    }

    /** A write that was nobody's becomes the owner's. */
    void adopt(QueuedWrite queued) {
        Optional<String> owner = store.get(Session.owner());
        boolean isKept = queued.stage == Stage.KEPT;
        if ((isKept || queued.stage == Stage.WAITING) && queued.user.isEmpty() && owner.isPresent()) {
            queued.become(new WriteLog.Whole(ownedBy(requireNonNull(queued.write), owner), queued.revision, isKept));
            storage.commit(queued);
        }
    }

    private static <A extends @Nullable Object> Write<A> ownedBy(Write<A> write, Optional<String> user) {
        return new Write<>(write.id(), user, write.action(), write.argument());
    }

    /** Through a command, so that middleware and tools see where the run comes from. */
    @SuppressWarnings("unchecked") // Nobody looks at the result.
    private <A extends @Nullable Object> void resume(QueuedWrite queued, Write<A> write) {
        Definition<A, Object> action = (Definition<A, Object>) Definition.of(write.action());
        AtomicReference<@Nullable Throwable> failure =
                new AtomicReference<>(new IllegalStateException("Middleware has stopped it from being resumed"));
        store.dispatch(new Instruction<Object>(action + "/resume", null, (same, reply) -> {
            Run<A, Object> run;
            try {
                run = runner.create(action, write.argument(), reply, made -> new Durable<>(made, queued, this));
            } catch (RuntimeException | Error unfit) {
                failure.set(unfit);
                return;
            }
            failure.set(null);
            if (queued.stuck) {
                queued.stuck = false;
                queued.reason = null;
            }
            Patches.guarded(run, run::prepare); // The write is whole without them.
            runner.sendFrom(null, () -> show(queued, run)); // It is not the work of a worker that has signed in.
        }));
        Optional.ofNullable(failure.get()).ifPresent(reason -> storage.stick(queued, reason));
    }

    private List<QueuedWrite> ownersLine() {
        Optional<String> owner = store.get(Session.owner());
        return line.stream().filter(queued -> queued.concerns(owner)).toList();
    }

    boolean isShowing(QueuedWrite queued) {
        return !lifecycle.isChanging() && queued.concerns(store.get(Session.owner()));
    }

    /** Brings one write's line in {@link Outbox#unsent} up to date. It must not have to move. */
    void changed(QueuedWrite queued) {
        if (!queued.isListed() || isShowing(queued)) {
            UnsentList.update(store, queued);
        }
    }

    void relist() {
        if (!lifecycle.isChanging()) {
            UnsentList.show(store, ownersLine());
        }
    }

    /**
     * Gives writes that have not been sent other arguments, in their places. They are all off the screen before the
     * first is asked for.
     *
     * @param argumentOf gives nothing for one that is to be discarded
     */
    public void revise(List<String> ids, Function<Write<?>, Optional<Object>> argumentOf) {
        Set<String> wanted = Set.copyOf(ids);
        List<QueuedWrite> chosen = line.stream()
                .filter(queued -> wanted.contains(queued.id) && queued.sending != null && !queued.wasSent)
                .toList();
        List<Run<?, ?>> old = chosen.stream()
                .<Run<?, ?>>map(queued -> requireNonNull(queued.sending).run)
                .toList();
        old.forEach(Run::markParked);
        chosen.forEach(queued -> queued.sending = null);
        Runner.cancelAll(old);
        for (QueuedWrite queued : chosen) {
            Optional<Object> argument = argumentOf.apply(requireNonNull(queued.write));
            if (argument.isPresent()) {
                queued.revise(argument.get(), false);
                storage.commit(queued);
                changed(queued);
                resume(queued, requireNonNull(queued.write));
            } else {
                leave(queued, false);
            }
        }
    }

    /** A write can go only after those ahead of it, so they are tried as well. */
    public void retry(String id) {
        List<QueuedWrite> listed = ownersLine();
        int place = listed.stream().map(queued -> queued.id).toList().indexOf(id);
        for (QueuedWrite queued : listed.subList(0, place + 1)) {
            if (queued.sending != null && !queued.unsaved) {
                queued.sending.run.attempts().retryNow();
            } else if (queued.stuck) {
                storage.review(queued);
            }
        }
    }

    public void discard(String id) {
        ownersLine().stream().filter(queued -> queued.id.equals(id)).forEach(this::discard);
    }

    /** Discards those of an action's writes that have no run to cancel. */
    public void discardStuck(AsyncAction<?, ?> action) {
        ownersLine().stream()
                .filter(queued -> queued.stuck && queued.sending == null && queued.action.equals(action.name()))
                .forEach(this::discard);
    }

    private void discard(QueuedWrite queued) {
        if (queued.sending != null) {
            queued.sending.run.cancel();
        } else if (queued.isListed()) {
            leave(queued, false);
        }
    }
}
