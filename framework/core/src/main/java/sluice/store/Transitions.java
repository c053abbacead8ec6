package sluice.store;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.threads.Chores;

/** Takes one store through the phases of its lifecycle. */
final class Transitions implements Lifecycle {
    private static final List<Phase> BEFORE_THE_EVENT = List.of(Phase.PARK, Phase.CANCEL, Phase.CLEAR);
    private static final List<Phase> AFTER_THE_EVENT = List.of(Phase.RESUME, Phase.RELOAD, Phase.FLUSH);

    private static final int MOST_FLUSHES = 3;

    private record Part(Phase phase, Runnable work, Set<Change> changes) {}

    private final Store store;
    private final List<Part> parts = new CopyOnWriteArrayList<>();
    private final List<Part> starting = new ArrayList<>();
    private final List<Chores> chores = new CopyOnWriteArrayList<>();
    private final Deque<Runnable> closeHooks = new ConcurrentLinkedDeque<>();
    private final Set<Change> underWay = EnumSet.noneOf(Change.class);
    private final Set<Change> toResume = EnumSet.noneOf(Change.class);
    private final Set<Change> settling = EnumSet.noneOf(Change.class);
    private volatile List<Map.Entry<Class<?>, Change>> events = List.of(Map.entry(Reset.class, Change.RESET));
    private volatile boolean building = true;

    Transitions(Store store) {
        this.store = store;
    }

    @Override
    public void join(Phase phase, Runnable part, Change... changes) {
        parts.add(new Part(phase, part, Set.of(changes)));
    }

    @Override
    public void atStart(Phase phase, Runnable part) {
        if (building) {
            starting.add(new Part(phase, part, Set.of()));
        } else {
            store.execute(part);
        }
    }

    @Override
    public void restore(Runnable part) {
        if (building) {
            part.run();
        } else {
            store.execute(part);
        }
    }

    @Override
    public boolean isBuilding() {
        return building;
    }

    /** On the building thread, once every feature is installed. */
    void built() {
        for (int i = 0; i < starting.size(); i++) { // A part may add others.
            if (starting.get(i).phase == Phase.RESTORE) {
                starting.get(i).work.run();
            }
        }
        building = false;
    }

    /** The store's first task, which comes before whatever the features have dispatched. */
    void start() {
        for (Phase phase : List.of(Phase.ATTACH, Phase.RESUME)) {
            starting.stream().filter(part -> part.phase == phase).forEach(this::guarded);
        }
        starting.clear();
    }

    @Override
    public synchronized void bind(Class<? extends Action> event, Change change) {
        events = Stream.concat(events.stream(), Stream.of(Map.<Class<?>, Change>entry(event, change)))
                .distinct()
                .toList();
    }

    @Nullable
    Change boundTo(Action action) {
        List<Map.Entry<Class<?>, Change>> bound = events;
        for (int i = 0; i < bound.size(); i++) {
            if (bound.get(i).getKey() == action.getClass()) {
                return bound.get(i).getValue();
            }
        }
        return null;
    }

    @Override
    public void run(Change change, Runnable event) {
        if (!underWay.add(change)) {
            event.run();
            return;
        }
        toResume.add(change);
        settling.add(change);
        whenSettled(() -> settling.remove(change));
        try {
            BEFORE_THE_EVENT.forEach(phase -> partsOf(phase, Set.of(change)).forEach(this::guarded));
            event.run();
        } finally {
            underWay.remove(change);
            if (underWay.isEmpty()) {
                Set<Change> changes = Set.copyOf(toResume);
                toResume.clear();
                AFTER_THE_EVENT.forEach(phase -> partsOf(phase, changes).forEach(this::guarded));
            }
        }
    }

    @Override
    public void insist(Action event) {
        store.pipeline.insist(event);
    }

    @Override
    public boolean isUnderWay(Change change) {
        return underWay.contains(change);
    }

    @Override
    public boolean isSettling(Change change) {
        return settling.contains(change);
    }

    @Override
    public boolean isChanging() {
        return !underWay.isEmpty();
    }

    void addCloseHook(Runnable hook) {
        closeHooks.addFirst(hook);
    }

    /** The application's hooks find the files up to date, and what they dispatch is saved as well. */
    void close() {
        closing(Phase.COMMIT);
        underWay.add(Change.CLOSE);
        closing(Phase.PARK);
        closing(Phase.CANCEL);
        flush();
        while (!closeHooks.isEmpty()) {
            for (Runnable hook = closeHooks.poll(); hook != null; hook = closeHooks.poll()) {
                store.loop.performAndSettle(hook);
            }
            flush();
        }
        closing(Phase.RELEASE);
    }

    private void closing(Phase phase) {
        partsOf(phase, Set.of(Change.CLOSE)).forEach(part -> store.loop.performAndSettle(part.work));
    }

    /** An outcome may change the state again, as when the error handler notes a failure. */
    private void flush() {
        State flushed = null;
        for (int round = 0; round < MOST_FLUSHES && flushed != store.state(); round++) {
            flushed = store.state();
            closing(Phase.FLUSH);
            while (chores.stream().anyMatch(Chores::isBusy)) {
                chores.forEach(line -> store.loop.performAndSettle((Runnable) line::finish));
            }
        }
    }

    /** For a store whose build has failed: nothing queued may run, but what was opened is closed. */
    void abandon() {
        try {
            closeHooks.forEach(Runnable::run);
        } finally {
            partsOf(Phase.RELEASE, Set.of(Change.CLOSE)).forEach(part -> part.work.run());
        }
    }

    private List<Part> partsOf(Phase phase, Set<Change> changes) {
        return parts.stream()
                .filter(part -> part.phase == phase && !Collections.disjoint(part.changes, changes))
                .toList();
    }

    private void guarded(Part part) {
        store.execute(part.work); // On the store's thread that runs it now, and reports what it throws.
    }

    @Override
    public void afterReducers(Consumer<Action> listener) {
        store.pipeline.afterReducers(listener);
    }

    @Override
    public void whenSettled(Runnable task) {
        store.loop.whenSettled(task);
    }

    @Override
    public Chores newChores() {
        Chores line = new Chores(store);
        chores.add(line);
        return line;
    }

    @Override
    public boolean handles(Slice<?> slice, Action event) {
        return store.slices.handlersOf(event).stream().anyMatch(handler -> handler.slice() == slice);
    }

    @Override
    public <S> S cleared(Slice<S> slice, S value, Action event) {
        return store.slices.cleared(slice, value, event, store::report);
    }

    @Override
    public <S> S reduced(Slice<S> slice, S value, Action action) {
        return store.slices.cleared(slice, value, action, failure -> {
            throw failure;
        });
    }

    @Override
    public void unload(Selector<?> selector) {
        selector.forEachSlice(slice -> store.loop.preload(store.slices.add(slice), slice.initial()));
    }
}
