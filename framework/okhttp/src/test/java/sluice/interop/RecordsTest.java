package sluice.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static sluice.records.Unsaved.Status.CONFLICT;
import static sluice.records.Unsaved.Status.REFUSED;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.ServerIds;
import sluice.async.Worker;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.query.Page;
import sluice.records.Records;
import sluice.records.Subset;
import sluice.records.Unsaved;
import sluice.rest.Rest;
import sluice.store.Action;
import sluice.testing.TestStore;

/** Users share a table on each of three real servers, by a script and then at random. */
@Tag("interop")
class RecordsTest {
    record Contact(long id, String name, String email, Long version, Instant updated) {
        Contact withId(long other) {
            return new Contact(other, name, email, version, updated);
        }

        Contact with(String otherName, String otherEmail) {
            return new Contact(id, otherName, otherEmail, version, updated);
        }
    }

    static final String ODD = "\"Zoë\" & 猫 a+b";

    @TempDir
    Path folder;

    final ServerIds<Long> ids = ServerIds.ofLongs("contacts");

    private Records<Long, Contact> contacts(Rest<Contact> rest) {
        return Records.of("contacts", Contact.class, Contact::id, rest).idsFromServer(ids, Contact::withId);
    }

    private Peer jsonServer() throws Exception {
        Path database = Files.writeString(folder.resolve("db.json"), "{\"contacts\":[]}");
        return new Peer(
                "node_modules/json-server/lib/cli/bin.js",
                database.toString(),
                "--host",
                "127.0.0.1",
                "--port",
                "PORT",
                "--quiet");
    }

    @Test
    void jsonServerWithBareListsAndLinks() throws Exception {
        Rest<Contact> rest =
                Rest.at("contacts", Contact.class).pagedBy("_page", 1).pageSize("_limit", 2);
        try (Peer server = jsonServer()) {
            share(
                    server,
                    contacts(rest),
                    rest.pages(text -> Endpoint.get("contacts").query("q", text)),
                    false);
        }
    }

    @Test
    void jsonServerWithKeysOfTheClients() throws Exception {
        record Label(String id, String name) {}
        Records<String, Label> tags = Records.of("tags", Label.class, Label::id, Rest.at("contacts", Label.class));
        try (Peer server = jsonServer();
                TestStore ann = TestStore.of(Http.builder(server.url()).build());
                TestStore bob = TestStore.of(Http.builder(server.url()).build())) {
            bob.values(tags.unsaved());
            ann.dispatch(
                    Action.batch(tags.insert(new Label("../a?b", "hers")), tags.insert(new Label("same", "same"))));
            bob.dispatch(Action.batch(tags.insert(new Label("same", "same")), tags.insert(new Label("../a?b", "his"))));
            bob.advance(Duration.ofSeconds(5)); // It answers a key that is taken with 500.

            assertThat(bob.get(tags.unsaved()))
                    .extracting(Unsaved::key, Unsaved::status)
                    .containsExactly(tuple("../a?b", CONFLICT));
            bob.dispatch(tags.keepMine("../a?b"));
            ann.dispatch(tags.refetch());
            assertThat(ann.get(tags.all())).containsExactly(new Label("../a?b", "his"), new Label("same", "same"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void springWithPagesFromZeroAndRepliesWithoutABody(boolean byETags) throws Exception {
        Rest<Contact> rest = Rest.at("contacts", Contact.class)
                .withPut()
                .listsIn("content")
                .pagedBy("page", 0)
                .pageSize("size", 2);
        try (Peer server = Peer.spring()) {
            share(
                    server,
                    byETags ? contacts(rest.withETags()) : contacts(rest).versionedBy(Contact::version),
                    rest.pages(text -> Endpoint.get("contacts").query("name", text)),
                    true);
        }
    }

    @Test
    void djangoWithTrailingSlashesAndLinksInTheEnvelope() throws Exception {
        Rest<Contact> rest = Rest.at("contacts/", Contact.class).listsIn("results");
        try (Peer server = Peer.django(folder.resolve("contacts.db"))) {
            share(
                    server,
                    contacts(rest),
                    rest.pages(text -> Endpoint.get("contacts/").query("search", text)),
                    true);
        }
    }

    private void share(
            Peer server,
            Records<Long, Contact> contacts,
            Worker<Page.Request<String>, Page<Contact>> search,
            boolean validates)
            throws IOException {
        try (TestStore ann = TestStore.of(Http.builder(server.url()).build());
                TestStore bob = TestStore.of(Http.builder(server.url()).build())) {
            ann.values(contacts.unsaved());
            bob.values(contacts.unsaved());
            for (String name : List.of("Ada", "Adam", "Adele", "Grace", ODD)) {
                ann.dispatch(contacts.insert(new Contact(0, name, "old@example.com", null, null)));
            }
            Subset<String, Long, Contact> found = contacts.subset("found", search);
            bob.values(found.rows("Ad"));
            assertThat(bob.get(found.rows("Ad"))).hasSize(2);
            bob.dispatch(found.loadMore("Ad"));
            assertThat(bob.get(found.rows("Ad"))).extracting(Contact::name).containsExactly("Ada", "Adam", "Adele");
            assertThat(bob.get(found.state("Ad")).data().orElseThrow().hasMore())
                    .isFalse();
            assertThat(bob.run(contacts.refetch())).isCompleted();

            // Neither hears of what the other does.
            ann.dispatch(Action.batch(
                    contacts.update(1L, old -> old.with("Ada L", old.email)),
                    contacts.update(2L, old -> old.with("Hers", old.email)),
                    contacts.update(3L, old -> old.with("Adele G", old.email)),
                    contacts.update(4L, old -> old.with("Grace H", old.email)),
                    contacts.delete(4L)));
            bob.dispatch(Action.batch(
                    contacts.update(1L, old -> old.with(old.name, null)),
                    contacts.update(2L, old -> old.with("His", old.email)),
                    contacts.delete(3L),
                    contacts.update(4L, old -> old.with(old.name, "gone@example.com"))));
            assertThat(ann.get(contacts.unsaved())).isEmpty();
            assertThat(bob.get(contacts.unsaved()))
                    .extracting(Unsaved::key, Unsaved::status)
                    .containsExactly(tuple(2L, CONFLICT), tuple(3L, CONFLICT), tuple(4L, CONFLICT));
            bob.dispatch(Action.batch(contacts.keepMine(2L), contacts.keepMine(3L), contacts.takeTheirs(4L)));

            if (validates) {
                bob.dispatch(contacts.update(5L, old -> old.with(old.name, "no address")));
                assertThat(bob.get(contacts.unsaved()).at(0).status()).isEqualTo(REFUSED);
                assertThat(bob.get(contacts.unsaved()).at(0).reason()).contains("email address");
            }
            bob.dispatch(contacts.update(5L, old -> old.with(old.name, "new@example.com")));
            assertThat(ann.run(contacts.refetch())).isCompleted();
            for (TestStore user : List.of(ann, bob)) {
                assertThat(user.get(contacts.unsaved())).isEmpty();
                assertThat(user.get(contacts.all()))
                        .extracting(Contact::name, Contact::email)
                        .containsExactly(
                                tuple("Ada L", null), tuple("His", "old@example.com"), tuple(ODD, "new@example.com"));
            }
        }
        new SharedTable(server.url(), contacts, ids, folder).play();
    }
}
