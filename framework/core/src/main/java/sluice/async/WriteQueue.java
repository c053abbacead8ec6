package sluice.async;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.async.Outbox.Write;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Workers;

/** Saves durable runs, and gives each its turn. Store's thread only; the journal is called in the background. */
final class WriteQueue {
    private static final class Item {
        Write<?> write;
        boolean saved;
        /** Null while it is parked: on disk, but not shown and not sent. */
        @Nullable
        Run<?, ?> run;

        Item(Write<?> write) {
            this.write = write;
        }
    }

    private interface Chore {
        void run(Outbox.Journal journal) throws IOException;
    }

    private final Runner runner;
    private final Map<String, Item> items = new LinkedHashMap<>();
    private volatile Outbox.@Nullable Journal journal;
    private CompletableFuture<?> chores = CompletableFuture.completedFuture(null);
    private @Nullable Run<?, ?> sending;
    private int shown;
    private int removing;
    private boolean closed;

    WriteQueue(Runner runner) {
        this.runner = runner;
    }

    void use(Outbox.Journal newJournal) {
        if (journal != null) {
            throw new IllegalArgumentException(
                    "A store has one outbox. Register all durable actions in one Persistence.");
        }
        journal = newJournal;
    }

    void restore(List<Write<?>> writes) {
        for (Write<?> write : writes) {
            Item item = new Item(write);
            item.saved = true;
            items.put(write.id(), item);
        }
        runner.store.get(Session.user()).ifPresentOrElse(this::sessionBegan, this::resume);
    }

    <A extends @Nullable Object, R extends @Nullable Object> void add(
            AsyncAction<A, R> action, A argument, Reply<R> reply) {
        if (journal == null || closed) {
            throw new IllegalStateException(
                    closed
                            ? "The store is closing"
                            : "'" + action
                                    + "' is durable, but this store has nowhere to keep it. Add a Persistence with writes(...).");
        }
        for (Run<?, ?> waiting = runner.sender; waiting != null && reply.depth() > 0; waiting = waiting.parent) {
            if (waiting.options.durable) {
                reply.fail(new IllegalStateException("The durable '" + waiting.action + "' cannot run the durable '"
                        + action + "', which would queue behind it. Dispatch it instead."));
                return;
            }
        }
        Optional<String> owner = runner.store.get(Session.owner());
        Item item = new Item(new Write<>(UUID.randomUUID().toString(), owner, action, argument));
        Run<A, R> run = runner.create(action, argument, reply, item.write.id());
        items.put(item.write.id(), item);
        show(item, run);
        if (owner.isEmpty() && runner.sessions.current() > 0) {
            run.reject(new IllegalStateException("'" + action + "' was not queued: nobody is signed in"));
        } else if (!run.hasEnded()) {
            save(item, true);
        }
    }

    private void save(Item item, boolean isNew) {
        Write<?> write = item.write;
        item.saved = false;
        inBackground(journal -> journal.save(write), failure -> {
            if (failure != null && isNew && item.run != null) {
                item.run.reject(failure);
                return;
            }
            if (failure != null) {
                runner.store.report(failure);
            } else if (isNew && item.run != null) {
                item.run.queued();
            }
            item.saved = item.write == write;
            sendNext();
        });
    }

    private void show(Item item, Run<?, ?> run) {
        item.run = run;
        count(1);
        runner.open(run);
        if (run.depth() > 0) {
            items.values().stream()
                    .map(other -> other.run)
                    .filter(Objects::nonNull)
                    .forEach(ahead -> ahead.deepen(run.depth()));
        }
    }

    private void count(int change) {
        shown += change;
        runner.store.dispatch(Outbox.WAITING.set(shown));
    }

    void ended(Run<?, ?> run) {
        Item item = items.get(run.writeId);
        if (item == null || item.run != run) {
            return;
        }
        items.remove(run.writeId);
        item.run = null;
        count(-1);
        // The next waits until this one is off the disk, so that a crash repeats one write at most.
        removing++;
        inBackground(journal -> journal.remove(item.write.id()), failure -> {
            if (failure != null) {
                runner.store.report(failure);
            }
            removing--;
            sendNext();
        });
    }

    private void sendNext() {
        if (removing > 0 || (sending != null && !sending.hasEnded())) {
            return;
        }
        Optional<String> user = runner.store.get(Session.user());
        for (Item item : items.values()) {
            // While nobody is signed in, a parked write may turn out to be this user's, and must not be overtaken.
            if (item.run != null || user.isEmpty()) {
                if (item.run != null && item.saved && item.write.user().equals(user)) {
                    sending = item.run;
                    item.run.begin();
                }
                return;
            }
        }
    }

    void sessionBegan(String user) {
        for (Item item : items.values()) {
            if (item.write.user().isEmpty()) {
                item.write = ownedBy(item.write, user);
                save(item, false);
            }
        }
        resume();
    }

    private static <A extends @Nullable Object> Write<A> ownedBy(Write<A> write, String user) {
        return new Write<>(write.id(), Optional.of(user), write.action(), write.argument());
    }

    /** Takes all writes off the screen, but not off the disk, and afterwards brings back those of the owner. */
    void whileParked(Runnable change) {
        park();
        change.run();
        resume();
    }

    private void park() {
        List<Run<?, ?>> runs = new ArrayList<>();
        for (Item item : items.values()) {
            if (item.run != null) {
                runs.add(item.run);
                item.run.parked = true;
                item.run = null;
            }
        }
        if (!runs.isEmpty()) {
            count(-runs.size());
            runner.cancelEach(runs, run -> true);
        }
    }

    private void resume() {
        Optional<String> owner = runner.store.get(Session.owner());
        for (Item item : List.copyOf(items.values())) {
            if (!closed
                    && item.run == null
                    && (item.write.user().isEmpty() || item.write.user().equals(owner))) {
                runner.store.dispatch(resumption(item, item.write.action(), item.write));
            }
        }
        sendNext();
    }

    @SuppressWarnings("unchecked") // The write holds this action and its argument.
    private <A extends @Nullable Object, R extends @Nullable Object> Command<R> resumption(
            Item item, AsyncAction<A, R> action, Write<?> write) {
        return new Command<>() {
            @Override
            public String actionType() {
                return action.name() + "/resume";
            }

            @Override
            public void execute(Store store, Reply<R> reply) {
                show(item, runner.create(action, (A) write.argument(), reply, write.id()));
            }
        };
    }

    private void inBackground(Chore chore, Consumer<@Nullable Throwable> then) {
        Store store = runner.store;
        Outbox.Journal target = requireNonNull(journal);
        chores = chores.thenRunAsync(
                () -> {
                    Throwable failure = attempt(chore, target);
                    if (!store.execute(() -> then.accept(failure)) && failure != null) {
                        store.report(failure);
                    }
                },
                task -> store.workers().execute(Workers.CHORES, task));
    }

    private static @Nullable Throwable attempt(Chore chore, Outbox.Journal journal) {
        try {
            chore.run(journal);
            return null;
        } catch (IOException | RuntimeException | Error failure) {
            return failure;
        }
    }

    /** Returns once every accepted write is on disk. */
    void close() {
        closed = true;
        park();
        try {
            runner.store.workers().waitFor(chores);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
