package sluice.async;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import sluice.async.Outbox.Write;
import sluice.async.QueuedWrite.Stage;
import sluice.async.internal.Ownership;
import sluice.async.internal.WriteLog;
import sluice.store.Reply;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Instruction;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** The line of durable writes: which are shown, and whose turn it is. Store's thread only. */
final class WriteQueue {
    private static final Service<WriteQueue> SERVICE = Service.of("outbox", WriteQueue::new);

    final WriteStorage storage;
    private final Store store;
    private final Lifecycle lifecycle;
    private final Set<QueuedWrite> line = new LinkedHashSet<>();

    private WriteQueue(Store store) {
        this.store = store;
        this.lifecycle = Ownership.lifecycleOf(store);
        this.storage = new WriteStorage(store, this);
        lifecycle.join(Phase.PARK, this::park, Change.RESET, Change.SIGN_OUT, Change.CLOSE);
        lifecycle.join(Phase.RESUME, this::resume, Change.RESET, Change.SIGN_OUT, Change.SIGN_IN);
    }

    static WriteQueue of(Store store) {
        return store.service(SERVICE);
    }

    void open(Outbox.Journal journal, List<WriteLog.Found> found) {
        storage.open(journal);
        Set<String> ids = new HashSet<>();
        Set<Optional<String>> users = new HashSet<>();
        for (WriteLog.Found one : found) {
            QueuedWrite queued = new QueuedWrite(this, one, true);
            if (!ids.add(queued.id)) {
                continue;
            }
            line.add(queued);
            if (users.add(queued.user)) {
                queued.delivery.doubt(); // Only the first of a user's line can have been under way.
            }
            if (queued.stuck) {
                storage.reviewLater(queued);
            }
        }
        resume();
    }

    <A extends @Nullable Object, R extends @Nullable Object> void add(
            AsyncAction<A, R> action, A argument, Reply<R> reply) {
        storage.requireOpen(action);
        Runner runner = Runner.of(store);
        Run<?, ?> sender = runner.sender();
        if (sender != null && sender.isFormerUsers()) {
            throw new IllegalStateException("'" + sender.action + "' was started by a user who has signed out");
        }
        for (Run<?, ?> waiting = sender; waiting != null && reply.depth() > 0; waiting = waiting.parent) {
            if (waiting.write != null) {
                reply.fail(new IllegalStateException("The durable '" + waiting.action + "' cannot run the durable '"
                        + action + "', which would queue behind it. Dispatch it instead."));
                return;
            }
        }
        Ownership.Stamp stamp = store.get(Ownership.STAMP);
        Write<A> write = new Write<>(UUID.randomUUID().toString(), stamp.owner(), action, argument);
        QueuedWrite queued = new QueuedWrite(this, new WriteLog.Whole(write), false);
        Run<A, R> run = runner.create(action, argument, reply, queued);
        if (stamp.isSignedOut()) {
            runner.open(run);
            run.reject(new IllegalStateException("'" + action + "' was not queued: nobody is signed in"));
            return;
        }
        run.preparePatches();
        line.add(queued);
        if (lifecycle.isUnderWay(Change.CLOSE)) {
            reply.fail(new CancellationException("'" + action + "' waits for the next launch: the store is closing"));
        } else {
            changed(queued);
            show(queued, run);
        }
        storage.commit(queued);
    }

    /** Gives a write another argument. It is not sent until that is on disk. */
    <A extends @Nullable Object> void rewrite(QueuedWrite queued, AsyncAction<A, ?> action, A argument) {
        queued.become(new WriteLog.Whole(new Write<>(queued.id, queued.user, action, argument)));
        queued.delivery.resolve();
        changed(queued);
        storage.commit(queued);
    }

    private void show(QueuedWrite queued, Run<?, ?> run) {
        queued.run = run;

        Runner.of(store).open(run);
    }

    /** Returns all users' writes that are still to be sent, with nothing for one that cannot be read. */
    List<Optional<Write<?>>> waiting() {
        return line.stream()
                .filter(queued -> queued.stage != Stage.LEAVING)
                .map(queued -> Optional.<Write<?>>ofNullable(queued.write))
                .toList();
    }

    private List<Run<?, ?>> runs() {
        return line.stream()
                .<Run<?, ?>>map(queued -> queued.run)
                .filter(Objects::nonNull)
                .toList();
    }

    void ended(QueuedWrite queued, Run<?, ?> run, boolean answered) {
        if (queued.run == run) {
            queued.run = null;
            leave(queued, answered);
        }
    }

    private void leave(QueuedWrite queued, boolean answered) {
        queued.stage = Stage.LEAVING;
        queued.stuck = false;
        queued.answered = answered;
        changed(queued);
        storage.commit(queued);
    }

    void left(QueuedWrite queued) {
        line.remove(queued);
        queued.stuck = false;
        queued.stage = Stage.LEAVING;
        changed(queued);
        sendNext();
    }

    /** Gives the owner's first write its turn, unless it has it already or cannot take it. */
    void sendNext() {
        QueuedWrite first = first();
        if (first != null
                && first.run != null
                && first.isOnDisk()
                && first.user.equals(store.get(Session.user()))
                && !lifecycle.isChanging()) {

            first.run.begin();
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
        List<Run<?, ?>> runs = runs();
        runs.forEach(run -> run.parked = true);
        line.forEach(queued -> queued.run = null);
        if (!lifecycle.isUnderWay(Change.CLOSE)) {
            UnsentList.show(store, List.of());
        }
        Runner.of(store).cancelEach(runs, run -> true);
    }

    /** Brings back the owner's writes. Those that were nobody's become the owner's. */
    void resume() {
        Optional<String> owner = store.get(Session.owner());
        for (QueuedWrite queued : ownersLine()) {
            if (queued.stage == Stage.WAITING && queued.user.isEmpty() && owner.isPresent()) {
                queued.become(new WriteLog.Whole(ownedBy(requireNonNull(queued.write), owner)));
                storage.commit(queued);
            }
            if (queued.stage == Stage.WAITING && queued.run == null && isShowing(queued)) {
                resume(queued, requireNonNull(queued.write));
            }
        }
        relist();
        sendNext();
    }

    private static <A extends @Nullable Object> Write<A> ownedBy(Write<A> write, Optional<String> user) {
        return new Write<>(write.id(), user, write.action(), write.argument());
    }

    /** Through a command, so that middleware and tools see where the run comes from. */
    private <A extends @Nullable Object, R extends @Nullable Object> void resume(
            QueuedWrite queued, AsyncAction<A, R> action, A argument) {
        AtomicReference<@Nullable Throwable> failure =
                new AtomicReference<>(new IllegalStateException("Middleware has stopped it from being resumed"));
        store.dispatch(new Instruction<R>(action.name() + "/resume", null, (same, reply) -> {
            Run<A, R> run;
            try {
                run = Runner.of(store).create(action, argument, reply, queued);
            } catch (RuntimeException | Error unfit) {
                failure.set(unfit);
                return;
            }
            failure.set(null);
            if (queued.stuck) {
                queued.stuck = false;
                queued.reason = null;
            }
            run.guarded(run::preparePatches); // The write is whole without them.
            show(queued, run);
        }));
        Optional.ofNullable(failure.get()).ifPresent(reason -> storage.stick(queued, reason));
    }

    private <A extends @Nullable Object> void resume(QueuedWrite queued, Write<A> write) {
        resume(queued, write.action(), write.argument());
    }

    private List<QueuedWrite> ownersLine() {
        Optional<String> owner = store.get(Session.owner());
        return line.stream().filter(queued -> queued.concerns(owner)).toList();
    }

    private boolean isShowing(QueuedWrite queued) {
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

    /** A write can go only after those ahead of it, so they are tried as well. */
    void retry(String id) {
        List<QueuedWrite> listed = ownersLine();
        int place = listed.stream().map(queued -> queued.id).toList().indexOf(id);
        for (QueuedWrite queued : listed.subList(0, place + 1)) {
            if (queued.run != null && !queued.unsaved) {
                queued.run.retryNow();
            } else if (queued.stuck) {
                storage.review(queued);
            }
        }
    }

    void discard(String id) {
        ownersLine().stream().filter(queued -> queued.id.equals(id)).forEach(this::discard);
    }

    /** Discards those of an action's writes that have no run to cancel. */
    void discardStuck(AsyncAction<?, ?> action) {
        ownersLine().stream()
                .filter(queued -> queued.stuck && queued.run == null && queued.action.equals(action.name()))
                .forEach(this::discard);
    }

    private void discard(QueuedWrite queued) {
        if (queued.run != null) {
            queued.run.cancel();
        } else if (queued.isListed()) {
            leave(queued, false);
        }
    }
}
