package sluice.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.http.Fixture.reply;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.persist.Persistence;
import sluice.testing.TestStore;

class VersionedCallTest {
    record Note(long id, String text, long version) {}

    static final Note NOTE = new Note(7, "milk", 3);

    @TempDir
    Path folder;

    final Fixture api = new Fixture();
    final Fixture storage = new Fixture();

    @AfterEach
    void close() {
        api.close();
        storage.close();
    }

    private void run(Worker<Note, None> worker, Note note) {
        AsyncAction<Note, None> save =
                AsyncAction.of("save", worker).versioned("notes", Note::id, Note::version, none -> null);
        try (TestStore test = TestStore.of(api.http().build())) {
            assertThat(test.run(save.with(note))).isCompleted();
        }
    }

    private void call(Endpoint... endpoints) {
        run(
                Worker.doing((Note note, AsyncContext context) -> {
                    for (Endpoint endpoint : endpoints) {
                        Http.call(context, None.class, endpoint);
                    }
                }),
                NOTE);
    }

    private List<String> conditional() {
        return Stream.concat(api.requests.stream(), storage.requests.stream())
                .filter(request -> request.getHeaders().get("If-Match") != null)
                .map(request -> request.getMethod() + " " + request.getTarget())
                .toList();
    }

    @Test
    void onlyTheCallsThatWriteTheRecordHaveIfMatch() {
        call(
                Endpoint.put(storage.url("/files/7")).text("scan", "text/plain"),
                Endpoint.put("files/new").text("scan", "text/plain"),
                Endpoint.post("notes/{id}/files", 7).multipart(FormPart.text("scan", "")),
                Endpoint.post(storage.url("/index")).json(NOTE),
                Endpoint.post("audit").json("saved"),
                Endpoint.delete("tags/{id}", 70),
                Endpoint.post("notes/{id}/comments", 7).json("hello").withoutVersion(),
                Endpoint.put("notes/{slug}", "milk").json(NOTE),
                Endpoint.patch("notes/7.json").json("tea"),
                Endpoint.post("close").query("id", 7),
                Endpoint.put("current").form(Map.of("text", "tea")));

        assertThat(conditional())
                .containsExactly(
                        "PUT /api/notes/milk", "PATCH /api/notes/7.json", "POST /api/close?id=7", "PUT /api/current");
    }

    @Test
    void onceTheRecordHasGoneOutNoOtherCallHasIt() {
        call(
                Endpoint.put("notes/{id}", 7).json(NOTE),
                Endpoint.post("notes/{id}/comments", 7).json("edited"),
                Endpoint.put("projects/{id}", 7).json("touched"),
                Endpoint.put("notes/{id}", 99).json("linked"));

        assertThat(conditional()).containsExactly("PUT /api/notes/7");
    }

    @Test
    void aWorkersOnlyCallHasItUnlessItCreates() {
        run(Http.worker(None.class, (Note note) -> Endpoint.post("update").json(note.text)), NOTE);
        run(Http.worker(None.class, (Note note) -> Endpoint.post("notes").json(note)), new Note(8, "new", 0));

        run(
                Http.worker(
                                None.class,
                                (Note note) -> Endpoint.post("notes/update").json(note.text))
                        .map(none -> none),
                new Note(8, "old", 0));
        call(Endpoint.put("notes/{id}/content", 7).text("tea", "text/plain"));
        call(Endpoint.patch("Pages({id})", 7).json("tea"));

        assertThat(conditional())
                .containsExactly(
                        "POST /api/update",
                        "POST /api/notes/update",
                        "PUT /api/notes/7/content",
                        "PATCH /api/Pages(7)");
    }

    @Test
    void aWorkerWithNoCallThatIsRecognisedIsReported() {
        assertThatThrownBy(() -> call(Endpoint.delete("pages/{slug}", "milk")))
                .hasMessageContaining("none had If-Match");
        call(Endpoint.delete("pages/{slug}", "milk").header("If-Match", "3"));
    }

    @Test
    void eachMergeHasAKeyOfItsOwnWhichOutlastsARestart() {
        AsyncAction<Note, None> save = AsyncAction.of(
                        "save",
                        Http.worker(
                                None.class,
                                (Note note) -> Endpoint.put("notes/7").json(note)))
                .onConflict((mine, context) -> Optional.of(new Note(7, mine.text + "!", 3)))
                .durable();
        Persistence saved = Persistence.builder(folder).writes(save, Note.class).build();
        api.enqueue(reply(409, ""), reply(409, ""), reply(503, ""));
        try (TestStore test = TestStore.of(api.http().build(), saved)) {
            test.dispatch(save.with(NOTE));
        }
        TestStore.of(api.http().build(), saved).close();

        List<String> keys = api.requests.stream()
                .map(request -> request.getHeaders().get("Idempotency-Key"))
                .toList();
        assertThat(keys.subList(0, 3)).doesNotHaveDuplicates();
        assertThat(keys).hasSize(4).last().isEqualTo(keys.get(2));
    }
}
