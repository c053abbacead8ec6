package sluice.http;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.reply;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.history.Undo;
import sluice.query.Page;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.State;
import sluice.testing.TestStore;

/** The first attempts of a newcomer, and released calls that their overloads must leave alone. */
class ShortCallsTest {
    record Note(long id, String text) {}

    record Added(String tag) implements Action {}

    static final Query<None, Entities<Long, Note>> NOTES = Query.of(
                    "notes", Http.worker(Decoder.entitiesOf(Note.class, Note::id), Endpoint.get("notes")))
            .provides("notes");
    static final Query<Long, Note> NOTE =
            Query.of("note", Http.worker(Note.class, id -> Endpoint.get("notes/{id}", id)));
    static final AsyncAction<Long, None> DELETE = AsyncAction.of(
                    "delete", Http.worker(None.class, (Long id) -> Endpoint.delete("notes/{id}", id)))
            .invalidates("notes");

    final Fixture api = new Fixture();
    final TestStore test = TestStore.of(api.http().build());

    @AfterEach
    void close() {
        test.close();
        api.close();
    }

    @Test
    void rowsLoadAndReloadByAConstantTag() {
        api.enqueue(reply(200, "[{\"id\":1},{\"id\":2}]"), reply(204, ""), reply(200, "[{\"id\":2}]"));
        List<Integer> counts = test.values(Query.rows(NOTES, NONE, Note::id).count());
        assertThat(test.run(DELETE.with(1L)).join()).isEqualTo(NONE);
        assertThat(counts).containsExactly(0, 2, 1);
    }

    @Test
    void oneArgumentCanBeInvalidated() {
        api.enqueue(reply(200, "{\"text\":\"a\"}"), reply(200, "{\"text\":\"b\"}"));
        test.values(NOTE.observe(7L));
        test.dispatch(NOTE.invalidate(8L));
        assertThat(test.get(NOTE.data(7L)).orElseThrow().text).isEqualTo("a");
        test.dispatch(NOTE.invalidate(7L));
        assertThat(test.get(NOTE.data(7L)).orElseThrow().text).isEqualTo("b");
    }

    @Test
    void rowsOfPagesShowOnceAndANewOneGoesFirst() {
        Query<None, Pages<Note>> pages = Query.paged(
                "pages",
                2,
                (request, context) -> Page.numbered(
                        List.of(new Note(request.number(), "a"), new Note(request.number() + 1, "b")), true));
        EntitySelector<Long, Note> rows = Query.rows(pages, NONE, Note::id);
        test.values(rows);
        test.dispatch(Pages.loadMore(pages, NONE));
        Note third = test.get(rows).at(2);
        for (long id : List.of(9L, 1L, 9L)) {
            test.dispatch(pages.patch(NONE, all -> all.put(new Note(id, "new"), Note::id))
                    .commit());
        }
        assertThat(test.get(rows)).containsExactly(new Note(9, "new"), new Note(1, "new"), new Note(2, "a"), third);
    }

    @Test
    void workAndStepsNeedNoResult() {
        List<String> done = new ArrayList<>();
        Query<None, Integer> answer = Query.of("answer", context -> 42).keepFor(Duration.ZERO);
        AsyncAction<String, None> log = AsyncAction.of(
                        "log", Worker.doing((String text, AsyncContext context) -> done.add(text)))
                .before(Worker.doing((text, context) -> done.add("before " + text)))
                .after(Worker.doing((text, none, context) -> done.add("after " + context.await(answer.fetch(NONE)))));
        test.dispatch(log.with("a"));
        assertThat(done).containsExactly("before a", "a", "after 42");
    }

    @Test
    void emptySlicesKeepTheirTypesAndAClassStandsForItsActionType() {
        Slice<List<String>> list =
                Slice.ofList("list", String.class).on(Added.class, (all, added) -> List.of(added.tag));
        Slice<Set<String>> set = Slice.ofSet("set", String.class).on(Added.class, (all, added) -> Set.of(added.tag));
        Slice<Map<String, Long>> map =
                Slice.ofMap("map", String.class, Long.class).on(Added.class, (all, added) -> Map.of(added.tag, 1L));
        Slice<Optional<String>> last = Slice.ofOptional("last", String.class)
                .on(Added.class, (old, added) -> Optional.of(added.tag))
                .on(DELETE.resets(), (old, reset) -> Optional.empty());
        Undo<List<String>> undo = Undo.of(list).ignoring(Added.class);
        List<Added> heard = new ArrayList<>();
        test.store().add(list, set, map, last, undo);
        test.store().on(Added.class, heard::add);
        List<String> shown = test.values(last.flatMap(tag -> Selector.constant(tag.orElse("none"))));
        test.dispatch(new Added("a"));
        test.dispatch(DELETE.reset());
        assertThat(List.of(test.get(list), test.get(set), test.get(map).keySet()))
                .allMatch(all -> all.contains("a"));
        assertThat(shown).containsExactly("none", "a", "none");
        assertThat(test.actions(Added.class)).hasSize(1).isEqualTo(heard);
        assertThat(test.store().isHandled(Added.class)).isTrue();
        assertThat(test.get(undo.canUndo())).isFalse();
    }

    static Endpoint endpoint(Long id) {
        return Endpoint.get("short/{id}", id);
    }

    static Endpoint endpoint(Long id, State state) {
        return endpoint(id).query("released", true);
    }

    static String load(AsyncContext context) throws Exception {
        return Http.call(context, String.class, Endpoint.get("short"));
    }

    static String load(None none, AsyncContext context) throws Exception {
        return "released " + load(context);
    }

    @Test
    void aMethodReferenceThatFitsBothFormsKeepsItsReleasedMeaning() {
        api.enqueue(reply(200, "a"), reply(200, "b"));
        Query<None, String> query = Query.of("query", ShortCallsTest::load);
        AsyncAction<Long, String> action =
                AsyncAction.of("action", Http.worker(String.class, ShortCallsTest::endpoint));
        assertThat(test.run(query.fetch(NONE)).join()).isEqualTo("released a");
        test.dispatch(action.with(1L));
        assertThat(api.last().getTarget()).endsWith("?released=true");
    }
}
