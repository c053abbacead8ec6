package sluice.persist;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;
import static sluice.persist.ModelApp.ADD;
import static sluice.persist.ModelApp.DRAFT;
import static sluice.persist.ModelApp.NOTES;
import static sluice.persist.ModelApp.RESULTS;
import static sluice.persist.ModelApp.SEARCH;
import static sluice.persist.ModelApp.STAR;
import static sluice.persist.ModelApp.TERMS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Session;
import sluice.persist.ModelWorld.Note;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Store;

/**
 * Two users work at random, on a network and a disk that are slow and fail. Before each step of the disk work, what a
 * crash would leave is launched and drained. No accepted write may be lost or reordered, nobody may see another's data,
 * no reply may undo a change that was confirmed after its request, and every fetch must be answered. For more seeds:
 * {@code -Dseeds=5000}, and {@code -DfirstSeed}.
 */
class LifecycleModelTest {
    static final List<String> USERS = List.of("ann", "bob");

    record Crash(Map<String, String> files, ModelWorld world) {}

    final List<Crash> crashes = new ArrayList<>();
    final List<CompletableFuture<None>> diskSteps = new ArrayList<>();
    Random random;
    ModelApp app;
    boolean slowDisk;
    boolean fullDisk;

    /** The last four reach rare cases: a push during a load, and a full disk at a change of user. */
    static IntStream seeds() {
        int first = Integer.getInteger("firstSeed", 0);
        return IntStream.concat(
                        IntStream.range(first, first + Integer.getInteger("seeds", 12)), IntStream.of(25, 32, 327, 372))
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noWriteIsLostOrReorderedAndNoUserSeesAnothersData(int seed) {
        random = new Random(seed * 7919L);
        launch(new ModelWorld(), Map.of());
        goOn();
        int recovered = 0;
        for (int step = 0; step < 80; step++) {
            app.perform(this::step);
            app.check();
            crashes.forEach(this::recover);
            recovered += crashes.size();
            if (!crashes.isEmpty() && random.nextInt(8) == 0) {
                Crash crash = crashes.get(random.nextInt(crashes.size()));
                close();
                launch(crash.world.copy(), crash.files);
                goOn();
            }
            crashes.clear();
        }
        app.perform(this::answerEverything);
        recover(new Crash(close(), app.world));
        assertThat(recovered).isPositive();
    }

    private void step() {
        Store store = app.test.store();
        switch (random.nextInt(36)) {
            case 0, 1, 2, 3 -> write(store, app.world, app.dispatched);
            case 4, 5 -> store.dispatch(STAR.with(note(store, app.world)));
            case 6, 7 -> store.dispatch(DRAFT.set(List.of(note(store, app.world))));
            case 8, 9, 10 -> signIn(USERS.get(random.nextInt(2)));
            case 11, 24 -> signOut();
            case 12 -> store.dispatch(random.nextBoolean() ? new Reset() : NOTES.refetch(NONE));
            case 13, 14 -> app.test.advance(ofMillis(random.nextBoolean() ? 600 : 40_000));
            case 15, 16 -> release(app.calls);
            case 17, 18 -> IntStream.rangeClosed(0, random.nextInt(4)).forEach(i -> release(diskSteps));
            case 19, 20 -> changeTheWeather();
            case 21 -> retryOrDiscard();
            case 22, 23 -> restart();
            case 26, 27, 28, 29, 30, 31, 32, 33, 34, 35 -> useTheCache(store, TERMS.get(random.nextInt(TERMS.size())));
            default -> {
                write(store, app.world, app.dispatched);
                step(); // Before anything has come of the write.
            }
        }
        app.test.settle();
    }

    private void useTheCache(Store store, int term) {
        switch (random.nextInt(10)) {
            case 0, 1, 2 -> app.fetches.add(store.run(SEARCH.fetch(term)).copy());
            case 3 ->
                app.test.values(DRAFT.flatMap(draft -> Selector.all(
                        TERMS.subList(0, term + 1).stream().map(SEARCH::observe).toList())));
            case 4 -> store.dispatch(SEARCH.setData(term, app.found(store.state())));
            case 5 -> store.dispatch(random.nextBoolean() ? SEARCH.reset(term) : SEARCH.reset());
            case 6 -> store.dispatch(random.nextBoolean() ? SEARCH.remove(term) : SEARCH.remove());
            default -> push(store);
        }
    }

    private void push(Store store) {
        if (store.get(Session.user()).isPresent()) {
            Note note = note(store, app.world);
            app.pushed.add(note);
            app.confirmed.add(note);
            store.dispatch(SEARCH.patchAll(all -> ModelApp.with(all, note)).commit());
        }
    }

    private void answerEverything() {
        app.online = true;
        app.slow = false;
        while (!app.calls.isEmpty()) {
            release(app.calls);
        }
        app.test.advance(ofSeconds(60));
        assertThat(app.fetches).allMatch(CompletableFuture::isDone);
        assertThat(app.test.get(SEARCH.loader().isPending())).isFalse();
    }

    private static Note note(Store store, ModelWorld world) {
        return new Note(store.get(Session.owner()).orElse(""), ++world.lastNumber);
    }

    private void write(Store store, ModelWorld world, List<Note> dispatched) {
        Note note = note(store, world);
        store.dispatch(ADD.with(note));
        if (store.get(Outbox.unsent()).stream()
                .anyMatch(write -> write.argument().equals(Optional.of(note)))) {
            dispatched.add(note);
            if (note.author().isEmpty() && world.hadUser) {
                world.faults.add(note + " was queued after a sign-out");
            }
        }
    }

    private void signIn(String user) {
        app.world.user = Optional.of(user);
        app.world.hadUser = true;
        app.test.store().dispatch(Session.begin(user));
    }

    private void signOut() {
        app.world.user = Optional.empty();
        app.test.store().dispatch(Session.end());
    }

    private void release(List<CompletableFuture<None>> waiting) {
        if (!waiting.isEmpty()) {
            waiting.remove(random.nextInt(waiting.size())).complete(NONE);
            app.test.settle();
        }
    }

    private void changeTheWeather() {
        app.online = random.nextInt(3) > 0;
        app.slow = random.nextBoolean();
        app.losesReplies = random.nextInt(5) == 0;
        slowDisk = random.nextInt(3) == 0;
        fullDisk = random.nextInt(5) == 0;
    }

    private void retryOrDiscard() {
        List<Outbox.Unsent> unsent = app.test.store().get(Outbox.unsent()).asList();
        if (unsent.isEmpty()) {
            return;
        }
        Outbox.Unsent write = unsent.get(random.nextInt(unsent.size()));
        if (random.nextBoolean()) {
            app.test.dispatch(Outbox.retry(write.id()));
        } else {
            Note note = (Note) write.argument().orElseThrow();
            app.world.accepted.remove(note);
            app.world.results.remove(note);
            app.dispatched.remove(note);
            app.test.dispatch(Outbox.discard(write.id()));
        }
    }

    private void restart() {
        List<Note> draft = app.test.store().get(DRAFT);
        Optional<String> owner = app.test.store().get(Session.owner());
        Map<String, String> files = close();
        app.world.accepted.addAll(app.dispatched);
        launch(app.world, files);
        assertThat(app.test.store().get(DRAFT)).isEqualTo(draft);
        assertThat(app.test.store().get(Session.owner())).isEqualTo(owner);
        goOn();
    }

    private Map<String, String> close() {
        slowDisk = false;
        fullDisk = false;
        diskSteps.forEach(step -> step.complete(NONE));
        diskSteps.clear();
        return app.close();
    }

    private void launch(ModelWorld world, Map<String, String> files) {
        Feature startUp = setup -> setup.store().execute(() -> write(setup.store(), world, new ArrayList<>()));
        Feature quiet = Effect.on(AsyncAction.anyRejected(), (failed, store) -> {});
        ModelApp launched = new ModelApp(world, files, random, quiet, random.nextInt(3) == 0 ? startUp : Feature.of());
        app = launched;
        launched.disk.step = () -> beforeDiskStep(launched);
        launched.check();
    }

    private void goOn() {
        ModelApp launched = app;
        if (random.nextInt(3) == 0) {
            launched.test.store().add(ModelApp.FAULTY);
        }
        if (random.nextInt(3) > 0) {
            launched.perform(() -> launched.test.values(NOTES.observe(NONE)));
        }
        if (random.nextBoolean()) {
            launched.world.user.ifPresent(user -> launched.perform(() -> launched.test.dispatch(Session.resume(user))));
        }
    }

    private void beforeDiskStep(ModelApp launched) throws IOException {
        if (slowDisk) {
            CompletableFuture<None> step = new CompletableFuture<>();
            diskSteps.add(step);
            try {
                launched.test.store().workers().waitFor(step);
            } catch (InterruptedException interrupted) {
                throw new IOException(interrupted);
            }
        }
        crashes.add(new Crash(launched.disk.files(), launched.world.copy()));
        if (fullDisk && random.nextBoolean()) {
            launched.dispatched.clear(); // Such a failure is reported, and then only what was queued is promised.
            throw new IOException("planned");
        }
    }

    private void recover(Crash crash) {
        ModelWorld world = crash.world.copy();
        List<Note> results = List.copyOf(world.results);
        ModelApp next =
                new ModelApp(world, crash.files, random, Effect.on(AsyncAction.anyRejected(), (failed, store) -> {}));
        next.check();
        // Whoever was signed in comes first, since the other's sign-in clears the saved results.
        String last = world.user.orElse("ann");
        for (String user : List.of(last, USERS.get(1 - USERS.indexOf(last)))) {
            next.test.dispatch(Session.begin(user));
            next.test.advance(ofSeconds(1)); // A write that was tried before the sign-in waits that long.
            next.check();
            assertThat(next.test.get(Outbox.waiting())).isZero();
            if (user.equals(last)) {
                assertThat(next.test.get(RESULTS))
                        .as("the results")
                        .containsAll(results.stream()
                                .filter(note -> !note.author().isEmpty())
                                .toList());
            }
        }
        assertThat(world.accepted).as("the accepted writes").allMatch(world::hasArrived);
        assertThat(BackEnd.storedWrites(next.disk.getPath("/writes"))).isEmpty();
        next.close();
    }
}
