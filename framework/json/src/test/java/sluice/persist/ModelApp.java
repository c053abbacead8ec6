package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.RunEvent;
import sluice.async.Session;
import sluice.persist.ModelWorld.Note;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.store.Middleware;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.store.State;
import sluice.testing.TestStore;

/** One launch of the application in {@link LifecycleModelTest}, with its features in a random order. */
final class ModelApp {
    private static final TypeToken<List<Note>> LIST = new TypeToken<>() {};

    static final Query<None, List<Note>> NOTES =
            Query.<None, List<Note>>of("notes", (none, context) -> List.of()).provides(none -> List.of("notes"));
    static final Query<Integer, List<Note>> SEARCH = Query.<Integer, List<Note>>of(
                    "search", (term, context) -> List.of())
            .providesByResult((term, notes) -> notes);
    static final List<Integer> TERMS = List.of(0, 1, 2);
    static final AsyncAction<Note, Note> ADD = AsyncAction.<Note, Note>of("add", (note, context) -> note)
            .optimistic(note -> NOTES.patch(NONE, List.of(), all -> with(all, note)))
            .optimistic(note -> SEARCH.patchAll(all -> with(all, note)))
            .updates((note, saved) -> SEARCH.patchEach((term, all) -> with(all, saved)))
            .durable();
    static final AsyncAction<Note, Note> STAR = AsyncAction.<Note, Note>of("star", (note, context) -> note)
            .optimistic(note -> NOTES.patch(NONE, all -> with(all, note)))
            .invalidates(note -> List.of("notes"))
            .invalidatesByResult((note, done) -> List.of(new Note(note.author(), note.number() - 1)));
    static final Slice<List<Note>> DRAFT =
            Slice.<List<Note>>of("draft", List.of()).on(Session.Ended.class, (notes, ended) -> List.of());
    static final Slice<List<Note>> RESULTS =
            Slice.<List<Note>>of("results", List.of()).on(Session.Ended.class, (notes, ended) -> List.of());
    static final Slice<Integer> FAULTY = Slice.of("faulty", 0).on(Action.class, (value, action) -> {
        if (action instanceof Reset
                || action instanceof Session.Ended
                || action instanceof RunEvent.Pending
                || action instanceof RunEvent.Cancelled) {
            throw new IllegalStateException("planned");
        }
        return value;
    });

    final ModelWorld world;
    final WatchedDisk disk;
    final TestStore test;

    /** The calls that wait for the server's answer. */
    final List<CompletableFuture<None>> calls = new ArrayList<>();

    /** Writes of this launch that a clean close must keep. */
    final List<Note> dispatched = new ArrayList<>();

    /** What the server has pushed in this launch, and has among its search results from then on. */
    final List<Note> pushed = new ArrayList<>();

    /** Those of them that came in the present session, which all results must show. */
    final List<Note> confirmed = new ArrayList<>();

    final List<CompletableFuture<?>> fetches = new ArrayList<>();

    boolean online = true;
    boolean slow;
    boolean losesReplies;

    ModelApp(ModelWorld world, Map<String, String> files, Random random, Feature... more) {
        this.world = world;
        this.disk = new WatchedDisk(files);
        List<Feature> features = new ArrayList<>(List.of(
                ADD.worker().replacedBy(this::add),
                STAR.worker().replacedBy((note, context) -> afterTheWay(note, context)),
                NOTES.loader()
                        .worker()
                        .replacedBy((none, context) ->
                                afterTheWay(world.notesOf(context.state().get(Session.user())), context)),
                SEARCH.loader().worker().replacedBy((term, context) -> afterTheWay(found(context.state()), context)),
                disk.savingIn("/writes")
                        .writes(ADD, Note.class)
                        .slice(DRAFT, LIST)
                        .build(),
                disk.savingIn("/state")
                        .slice(RESULTS, LIST)
                        .query(NOTES, None.class, LIST)
                        .query(SEARCH, Integer.class, LIST)
                        .build(),
                Effect.on(
                        ADD.fulfilled(),
                        (done, store) -> store.execute(() -> {
                            if (isOwnersToSee(done.result(), store.state())) {
                                store.dispatch(RESULTS.set(with(store.get(RESULTS), done.result())));
                                world.results.add(done.result());
                            }
                        })),
                (Middleware) (action, store, next) -> {
                    record(action);
                    next.accept(action);
                }));
        Collections.addAll(features, more);
        Collections.shuffle(features, random);
        test = TestStore.of(features.toArray(Feature[]::new));
    }

    List<Note> found(State state) {
        Optional<String> user = state.get(Session.user());
        return Stream.concat(
                        world.notesOf(user).stream(),
                        pushed.stream().filter(note -> user.equals(Optional.of(note.author()))))
                .toList();
    }

    static List<Note> with(List<Note> notes, Note note) {
        return Stream.concat(notes.stream(), Stream.of(note)).distinct().toList();
    }

    private void record(Action action) {
        if (action instanceof RunEvent.Queued<?, ?> queued) {
            world.accepted.add((Note) queued.argument());
        } else if (action instanceof Reset || action instanceof Session.Ended) {
            world.results.clear();
            confirmed.clear();
        }
    }

    private Note add(Note note, AsyncContext context) throws Exception {
        String sender = context.state().get(Session.user()).orElseThrow(() -> new IOException("401"));
        if (online) {
            world.arrive(sender, note);
        }
        afterTheWay(note, context);
        if (!world.hasArrived(note) || losesReplies) {
            throw new IOException("no reply");
        }
        if (ModelWorld.refuses(note)) {
            throw new IllegalArgumentException("refused");
        }
        return note;
    }

    private <T> T afterTheWay(T answer, AsyncContext context) throws Exception {
        if (slow) {
            CompletableFuture<None> call = new CompletableFuture<>();
            calls.add(call);
            context.await(call);
        }
        if (!online) {
            throw new IOException("offline");
        }
        return answer;
    }

    /** Runs a step, in which the store may report only what the test has planned. */
    void perform(Runnable step) {
        try {
            step.run();
        } catch (AssertionError reported) {
            Stream.concat(Stream.ofNullable(reported.getCause()), Stream.of(reported.getSuppressed()))
                    .forEach(error -> assertThat(error).hasMessageContaining("planned"));
            if (reported.getCause() == null) {
                throw reported;
            }
        }
    }

    private static boolean isOwnersToSee(Note note, State state) {
        return note.author().isEmpty() || state.get(Session.owner()).equals(Optional.of(note.author()));
    }

    void check() {
        State state = test.store().state();
        List<Note> shown = state.get(NOTES.data(NONE)).orElse(List.of());
        List<List<Note>> searched = TERMS.stream()
                .flatMap(term -> state.get(SEARCH.data(term)).stream())
                .toList();
        List<Note> unsent = state.get(Outbox.unsent()).stream()
                .filter(write -> !write.stuck())
                .map(write -> (Note) write.argument().orElseThrow())
                .toList();
        assertThat(world.faults).isEmpty();
        assertThat(Stream.of(
                                shown.stream(),
                                searched.stream().flatMap(List::stream),
                                unsent.stream(),
                                state.get(DRAFT).stream(),
                                state.get(RESULTS).stream(),
                                state.get(ADD.data()).stream(),
                                state.get(STAR.data()).stream())
                        .flatMap(notes -> notes)
                        .filter(note -> !isOwnersToSee(note, state)))
                .as("what %s sees of others", state.get(Session.owner()))
                .isEmpty();
        assertThat(shown).as("the patches of waiting writes").containsAll(unsent);
        assertThat(searched)
                .allSatisfy(notes -> assertThat(notes).containsAll(unsent).containsAll(confirmed));
        assertThat(unsent.stream().map(Note::number).toList()).isSorted();
        // A stuck write may or may not have a run.
        assertThat(state.get(ADD.isPending())).isIn(!unsent.isEmpty(), state.get(Outbox.waiting()) > 0);
        assertThat(state.get(NOTES.loader().isPending()))
                .isEqualTo(state.get(NOTES.state(NONE)).isPending());
    }

    Map<String, String> close() {
        perform(test::close);
        Map<String, String> files = disk.files();
        disk.close();
        return files;
    }
}
