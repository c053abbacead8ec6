package sluice.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.http.Fixture.dropped;
import static sluice.http.Fixture.reply;

import com.google.gson.JsonParser;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.None;
import sluice.async.Retry;
import sluice.async.ServerIds;
import sluice.http.Endpoint;
import sluice.http.Fixture;
import sluice.json.Json;
import sluice.records.Records;
import sluice.records.Subset;
import sluice.records.Unsaved;
import sluice.store.Command;
import sluice.testing.TestStore;

class RestTest {
    record Book(long id, String title, String note, long version) {
        Book withId(long other) {
            return new Book(other, title, note, version);
        }
    }

    static final Rest<Book> REST = Rest.at("books", Book.class);
    static final String ONE = "{\"id\":1,\"title\":\"One\",\"note\":\"n\",\"version\":1}";

    final Fixture web = new Fixture();
    final TestStore test = TestStore.of(web.http().build());

    @AfterEach
    void close() {
        test.close();
        web.close();
    }

    private Records<Long, Book> plain(Rest<Book> rest) {
        return Records.of("books", Book.class, Book::id, rest)
                .idsFromServer(ServerIds.ofLongs("books"), Book::withId)
                .loading(query -> query.retry(Retry.none()));
    }

    private Records<Long, Book> withOne(Records<Long, Book> books) {
        test.values(books.unsaved());
        test.dispatch(books.put(new Book(1, "One", "n", 1)).commit());
        return books;
    }

    private static String book(long id, String title, long version) {
        return Json.standard().write(new Book(id, title, "n", version));
    }

    private List<String> calls() {
        return web.requests.stream()
                .map(request -> request.getMethod() + " " + request.getTarget())
                .toList();
    }

    private List<String> headers(String name) {
        return web.requests.stream()
                .map(request -> request.getHeaders().get(name))
                .filter(Objects::nonNull)
                .toList();
    }

    private static Command<None> retitle(Records<Long, Book> books, String title) {
        return books.update(1L, book -> new Book(1, title, book.note, book.version));
    }

    @Test
    void aPatchHasTheChangedFieldsAndTheVersion() {
        Records<Long, Book> books = withOne(plain(REST).versionedBy(Book::version));
        web.enqueue(reply(200, book(1, "One", 2)));
        test.dispatch(books.update(1L, book -> new Book(1, book.title, null, book.version)));

        assertThat(calls()).containsExactly("PATCH /api/books/1");
        assertThat(web.last().getBody().utf8()).isEqualTo("{\"version\":1,\"note\":null}");
        assertThat(headers("If-Match")).containsExactly("\"1\"");
    }

    @Test
    void aStalePutIsLaidOverTheNewerRowUnderAnotherKey() {
        Records<Long, Book> books =
                withOne(plain(Rest.at("books/", Book.class).withPut()).versionedBy(Book::version));
        web.enqueue(
                reply(503, "{}"),
                reply(200, ONE),
                reply(412, "{}"),
                reply(200, ONE.replace("\"n\"", "\"theirs\"").replace("1}", "2}")),
                reply(204, ""),
                reply(200, book(1, "Mine", 3)));
        test.dispatch(retitle(books, "Mine"));
        test.advance(Duration.ofSeconds(1));

        assertThat(calls())
                .containsExactly(
                        "PUT /api/books/1/",
                        "GET /api/books/1/",
                        "PUT /api/books/1/",
                        "GET /api/books/1/",
                        "PUT /api/books/1/",
                        "GET /api/books/1/");
        assertThat(web.requests.get(4).getBody().utf8())
                .isEqualTo("{\"id\":1,\"title\":\"Mine\",\"note\":\"theirs\",\"version\":2}");
        List<String> keys = headers("Idempotency-Key");
        assertThat(keys.get(1)).isEqualTo(keys.get(0)).isNotEqualTo(keys.get(2));
        assertThat(test.get(books.atHand()).at(0).version).isEqualTo(3);
    }

    @Test
    void a409ThatIsNotAboutTheVersionIsARefusalWithItsMessages() {
        Records<Long, Book> books = withOne(plain(REST).versionedBy(Book::version));
        web.enqueue(reply(409, "{\"errors\":{\"title\":[\"It is taken\"]}}"), reply(200, ONE));
        test.dispatch(retitle(books, "Taken"));

        assertThat(test.get(books.unsaved()).at(0).status()).isEqualTo(Unsaved.Status.REFUSED);
        assertThat(test.get(books.unsaved()).at(0).messages()).isEqualTo(Map.of("title", "It is taken"));
    }

    @Test
    void anETagIsThatOfTheRowThatWasReadAndIsNeeded() {
        Records<Long, Book> books = withOne(plain(REST.withETags()));
        web.enqueue(
                reply(200, ONE).setHeader("ETag", "\"a\""),
                reply(412, "{}"),
                reply(200, ONE).setHeader("ETag", "\"b\""),
                reply(200, book(1, "Mine", 1)));
        test.dispatch(retitle(books, "Mine"));
        assertThat(headers("If-Match")).containsExactly("\"a\"", "\"b\"");
        assertThat(test.get(books.unsaved())).isEmpty();

        web.handler = request -> reply(200, book(1, "Mine", 1)).build();
        test.dispatch(books.delete(1L));
        assertThat(test.get(books.unsaved()).at(0).reason()).contains("no ETag");
        assertThat(calls()).noneMatch(call -> call.startsWith("DELETE"));
    }

    @Test
    void aCreateHasNoTemporaryIdAndIsNotRepeatedIfOnlyItsReadFails() {
        Records<Long, Book> books = plain(REST);
        web.enqueue(reply(201, "").setHeader("Location", "http://inside.invalid/books/7"), reply(503, "{}"));
        web.handler = request -> reply(200, book(7, "New", 1)).build();
        CompletableFuture<None> done = test.run(books.insert(new Book(0, "New", null, 0)));
        test.advance(Duration.ofSeconds(1));

        assertThat(done).isCompleted();
        assertThat(calls()).containsOnlyOnce("POST /api/books").containsOnly("POST /api/books", "GET /api/books/7");
        assertThat(web.requests.get(0).getBody().utf8()).isEqualTo("{\"title\":\"New\",\"version\":0}");
    }

    @Test
    void aCreateWhoseReplyIsLostIsRepeatedAsItWas() {
        Records<Long, Book> books = plain(REST);
        web.enqueue(dropped());
        web.handler = request -> reply(200, book(7, "New", 1)).build();
        test.dispatch(books.insert(new Book(0, "New", null, 0)));
        test.advance(Duration.ofSeconds(1));

        assertThat(headers("Idempotency-Key"))
                .hasSize(2)
                .containsOnly(headers("Idempotency-Key").get(0));
        assertThat(test.get(books.unsaved())).isEmpty();
    }

    @Test
    void aReplyWithoutTheKeyIsARefusalThatSaysSo() {
        Records<Long, Book> books = withOne(plain(REST));
        web.enqueue(reply(201, "{\"ok\":true}"));
        test.dispatch(books.insert(new Book(0, "New", null, 0)));

        assertThat(test.get(books.unsaved()).at(0).reason()).contains("without a key");
        assertThat(test.get(books.atHand())).extracting(Book::title).containsExactly("One", "New");
    }

    static Stream<Arguments> pagings() {
        Rest<Book> inData = REST.listsIn("data").pagedBy("p", 1);
        return Stream.of(
                Arguments.of(REST.pagedBy("p", 0).pageSize("n", 9), List.of("[A]", "[B]", "[]"), "?n=9&p=2"),
                Arguments.of(inData, List.of("{data:[A],hasMore:true}", "{data:[A,B],hasMore:false}"), "?p=2"),
                Arguments.of(
                        inData, List.of("{data:[A],page:{totalPages:2}}", "{data:[B],page:{totalPages:2}}"), "?p=2"),
                Arguments.of(
                        REST.listsIn("data"),
                        List.of("{data:[A],links:{next:'?after=1'}}", "{data:[B],links:{next:null}}"),
                        "?after=1"),
                Arguments.of(
                        REST.listsIn("_embedded.books"),
                        List.of(
                                "{_embedded:{books:[A]},_links:{next:{href:'/api/books?x=1'}}}",
                                "{_embedded:{books:[B]}}"),
                        "?x=1"));
    }

    private void enqueueLoosely(List<String> pages) {
        pages.forEach(page -> web.enqueue(reply(
                200,
                JsonParser.parseString(page.replace("A", book(1, "One", 1)).replace("B", book(2, "Two", 1)))
                        .toString())));
    }

    @ParameterizedTest
    @MethodSource("pagings")
    void aListIsFollowedToItsLastPage(Rest<Book> rest, List<String> pages, String lastQuery) {
        Records<Long, Book> books = plain(rest);
        enqueueLoosely(pages);

        assertThat(test.run(books.refetch())).isCompleted();
        assertThat(test.get(books.all())).extracting(Book::title).containsExactly("One", "Two");
        assertThat(calls()).hasSameSizeAs(pages).endsWith("GET /api/books" + lastQuery);
    }

    static Stream<Arguments> wrongLists() {
        return Stream.of(
                Arguments.of(REST.listsIn("items"), List.of("{content:[B]}"), "no list in"),
                Arguments.of(REST.listsIn("content"), List.of("{content:[B],last:false}"), "Set pagedBy"),
                Arguments.of(REST.pagedBy("ignored", 1), List.of("[B]", "[B]"), "Check pagedBy"),
                Arguments.of(
                        REST.listsIn("data"), List.of("{data:[B],next:'http://127.0.0.1:1/books'}"), "another origin"),
                Arguments.of(REST, List.of("[B,B]"), "two rows"),
                Arguments.of(REST, List.of("[B,{title:'No id'}]"), "without a key"));
    }

    @ParameterizedTest
    @MethodSource("wrongLists")
    void aListThatMayNotBeWholeChangesNothing(Rest<Book> rest, List<String> pages, String cause) {
        Records<Long, Book> books = withOne(plain(rest));
        enqueueLoosely(pages);
        test.values(books.all());

        assertThat(test.get(books.state()).error().orElseThrow()).hasMessageContaining(cause);
        assertThat(test.get(books.all())).extracting(Book::title).containsExactly("One");
    }

    @Test
    void aPathWithAQueryIsRefused() {
        assertThatThrownBy(() -> Rest.at("books?token=x", Book.class))
                .hasMessageContaining("query")
                .hasMessageNotContaining("token");
    }

    @Test
    void aPutLeavesOutAKeyThatHasLeftAMap() {
        record Row(long id, Map<String, String> labels, int reviews, int generation) {}
        Row row = new Row(1, Map.of("a", "1"), 3, 3);
        for (Rest<Row> rest : List.of(Rest.at("rows", Row.class).withPut(), Rest.at("rows", Row.class))) {
            Records<Long, Row> rows = Records.of("rows" + web.requests.size(), Row.class, Row::id, rest)
                    .versionedBy(Row::generation);
            web.enqueue(reply(200, "{\"id\":1,\"generation\":4}"));
            test.dispatch(rows.put(row).commit());
            test.dispatch(rows.update(1L, old -> new Row(1, Map.of(), 3, 3)));
        }

        assertThat(web.requests)
                .extracting(request -> request.getBody().utf8())
                .containsExactly(
                        "{\"id\":1,\"labels\":{},\"reviews\":3,\"generation\":3}",
                        "{\"labels\":{\"a\":null},\"reviews\":3,\"generation\":3}");
    }

    @Test
    void anEmptyPageMayLeadOnAndHalMayLeaveItsListOut() {
        Records<Long, Book> books = plain(REST.listsIn("_embedded.books"));
        web.enqueue(
                reply(200, "{\"_links\":{\"next\":{\"href\":\"?after=1\"}}}"),
                reply(200, "{\"_embedded\":{\"books\":[" + ONE + "]}}"));

        assertThat(test.run(books.refetch())).isCompleted();
        assertThat(test.get(books.atHand())).hasSize(1);
    }

    @Test
    void aTemporaryIdInASubsetsArgumentGoesOutAsTheRealOneOrNotAtAll() {
        record Filter(Long parent, String text) {}
        Records<Long, Book> books = plain(REST);
        Subset<Filter, Long, Book> parts = books.subset(
                "parts", REST.pages((Filter filter) -> Endpoint.get("books").query("parent", filter.parent)));
        web.enqueue(reply(201, ONE), reply(200, "[]"));
        test.dispatch(books.insert(new Book(0, "One", "n", 0)));
        test.values(parts.rows(new Filter(test.get(books.atHand()).keyAt(0), "")));
        test.values(parts.rows(new Filter(ServerIds.ofLongs("books").temporary(), "")));

        assertThat(calls()).containsExactly("POST /api/books", "GET /api/books?parent=1");
    }

    @Test
    void aRowIsCreatedByACallOfTheApplicationsOwn() {
        Records<Long, Book> books = plain(REST.withInsert(
                book -> Endpoint.put("shelf/{title}", book.title()).text(book.note(), "text/plain")));
        web.enqueue(Fixture.reply(201, ONE));

        assertThat(test.run(books.insert(new Book(0, "One", "n", 0)))).isCompleted();

        assertThat(calls()).containsExactly("PUT /api/shelf/One");
        assertThat(test.get(books.atHand())).extracting(Book::version).containsExactly(1L);
    }
}
