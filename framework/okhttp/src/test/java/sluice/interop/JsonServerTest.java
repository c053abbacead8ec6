package sluice.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.call;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Fixture.Todo;
import sluice.http.Http;
import sluice.json.Json;
import sluice.query.Page;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.store.State;
import sluice.testing.TestStore;

@Tag("interop")
class JsonServerTest {
    Peer server;
    TestStore test;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        List<Todo> todos = LongStream.rangeClosed(1, 5)
                .mapToObj(id -> new Todo(id, "Todo " + id))
                .toList();
        Path database =
                Files.writeString(folder.resolve("db.json"), Json.standard().write(Map.of("todos", todos)));
        server = new Peer(
                "node_modules/json-server/lib/cli/bin.js",
                database.toString(),
                "--host",
                "127.0.0.1",
                "--port",
                "PORT",
                "--quiet");
        test = TestStore.of(Http.builder(server.url()).build());
    }

    @AfterEach
    void stop() {
        test.close();
        server.close();
    }

    @Test
    void createsReadsChangesAndDeletes() throws Throwable {
        Decoder<Todo> todo = Decoder.of(Todo.class);
        String title = "\"Zoë\" & 猫 😀 a+b";
        assertThat(call(test, todo, Endpoint.post("todos").json(Map.of("title", title))))
                .isEqualTo(new Todo(6, title));
        assertThat(call(test, Decoder.listOf(Todo.class), Endpoint.get("todos").query("title", title)))
                .containsExactly(new Todo(6, title));
        assertThat(call(test, todo, Endpoint.patch("todos/{id}", 6).json(Map.of("done", true)))
                        .title())
                .isEqualTo(title);
        assertThat(call(test, todo, Endpoint.patch("todos/{id}", 6).json(Collections.singletonMap("title", null)))
                        .title())
                .isNull();
        assertThat(call(test, todo, Endpoint.put("todos/{id}", 6).json(new Todo(6, "new")))
                        .title())
                .isEqualTo("new");
        assertThatThrownBy(() -> call(test, todo, Endpoint.post("todos").json(new Todo(6, "twin"))))
                .hasMessageContaining("500");
        call(test, Decoder.of(Void.class), Endpoint.delete("todos/{id}", 6));
        assertThatThrownBy(() -> call(test, todo, Endpoint.get("todos/{id}", 6)))
                .hasMessageContaining("404");
        call(test, Endpoint.post("todos").json(Map.of("id", "../a/b?c")));
        assertThat(call(test, Endpoint.get("todos/{id}", "../a/b?c"))).contains("../a/b?c");
    }

    @Test
    void pagesByLinkAndByNumberAndReloadsThemWhenInvalidated() {
        Query<None, Pages<Todo>> linked = Query.<None, Todo>paged(
                        "linked",
                        10,
                        Http.linkedPages(
                                Todo.class,
                                (none, state) ->
                                        Endpoint.get("todos").query("_page", 1).query("_limit", 2)))
                .provides(none -> List.of("todos"));
        Query<None, Pages<Todo>> numbered = Query.<None, Todo>paged(
                        "numbered",
                        10,
                        (request, context) -> Http.call(
                                context,
                                response -> Page.numbered(
                                        Decoder.listOf(Todo.class).decode(response),
                                        request.number() * 2
                                                < Integer.parseInt(
                                                        response.headers().get("X-Total-Count"))),
                                Endpoint.get("todos")
                                        .query("_page", request.number())
                                        .query("_limit", 2)))
                .provides(none -> List.of("todos"));
        for (Query<None, Pages<Todo>> query : List.of(linked, numbered)) {
            test.values(query.observe(NONE));
            IntStream.range(0, 4).forEach(i -> test.dispatch(Pages.loadMore(query, NONE)));
            assertThat(test.get(query.data(NONE)).orElseThrow())
                    .extracting(Todo::id)
                    .containsExactly(1L, 2L, 3L, 4L, 5L);
        }
        test.dispatch(AsyncAction.of(
                        "delete", Http.worker(Void.class, (Long id, State state) -> Endpoint.delete("todos/{id}", id)))
                .invalidates(id -> List.of("todos"))
                .with(2L));
        for (Query<None, Pages<Todo>> query : List.of(linked, numbered)) {
            Pages<Todo> pages = test.get(query.data(NONE)).orElseThrow();
            assertThat(pages).extracting(Todo::id).containsExactly(1L, 3L, 4L, 5L);
            assertThat(pages.hasMore()).isFalse();
        }
    }
}
