package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static sluice.async.None.NONE;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;
import static sluice.persist.BackEnd.storedWrites;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.SubmissionPublisher;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Patch;
import sluice.async.ServerIds;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.form.Draft;
import sluice.form.Field;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.live.Feed;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.store.Store;
import sluice.testing.ManualFeed;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

/** Forms that send a whole record by a durable action, while those writes wait. */
class WaitingFormWritesTest {
    record Contact(long id, String name, String email, Long reference) {
        Contact withId(long other) {
            return new Contact(other, name, email, reference);
        }
    }

    static final Contact KIM = new Contact(1, "Kim", "old", null);
    static final Query<None, Entities<Long, Contact>> LIST = Query.of(
            "contacts",
            (None none, AsyncContext context) -> Entities.keyedBy(Contact::id).put(KIM));
    static final EntitySelector<Long, Contact> CONTACTS = Query.rows(LIST, NONE, Contact::id);
    static final ServerIds<Long> IDS = ServerIds.ofLongs("contacts")
            .in(Contact.class, Contact::id, Contact::withId)
            .echoedIn(Contact.class, Contact::id, Contact::reference);
    static final Feed<None, Contact> PUSHES = Feed.of(
                    "pushes", Feed.publisher((None none) -> new SubmissionPublisher<Contact>()))
            .updates((none, contact) -> put(contact));
    static final AsyncAction<Contact, Contact> SAVE = AsyncAction.of(
                    "save", (Contact contact, AsyncContext context) -> contact)
            .updates((contact, saved) -> put(saved))
            .durable();
    static final AsyncAction<Contact, Contact> CREATE = AsyncAction.of(
                    "create", (Contact contact, AsyncContext context) -> contact)
            .assigns(IDS, Contact::id, Contact::id)
            .optimistic(WaitingFormWritesTest::put)
            .updates((contact, saved) -> put(saved))
            .durable();
    static final Field<Contact, String> NAME = Field.of("name", Contact::name);
    static final Field<Contact, String> EMAIL = Field.of("email", Contact::email);
    static final Form<Long, Contact> EDIT = Form.of(
                    "edit", CONTACTS::byKey, List.of(NAME, EMAIL), WaitingFormWritesTest::build)
            .submitsTo(SAVE);
    static final Form<Long, Contact> NEW = Form.ofNewFor(
                    "new", (Long id) -> new Contact(id, "", "", id), List.of(NAME, EMAIL), WaitingFormWritesTest::build)
            .submitsTo(CREATE);

    @TempDir
    Path folder;

    final OpenForm<Contact> form = EDIT.at(1L);
    final long id = IDS.temporary();
    TestStore test;
    ManualWorker<Contact, Contact> saves;
    ManualWorker<Contact, Contact> creates;
    ManualFeed<None, Contact> feed;

    static Patch put(Contact contact) {
        return LIST.patch(NONE, Entities.keyedBy(Contact::id), all -> all.put(contact));
    }

    static Contact build(Contact old, Draft<Contact> draft) {
        return new Contact(old.id, draft.get(NAME), draft.get(EMAIL), old.reference);
    }

    private Feature saved() {
        return savingIn(folder)
                .drafts(EDIT, Long.class, Contact.class)
                .drafts(NEW, Long.class, Contact.class)
                .writes(SAVE, Contact.class)
                .writes(CREATE, Contact.class)
                .build();
    }

    @BeforeEach
    void launch() {
        test = TestStore.of(IDS, saved(), Effect.on(AsyncAction.anyRejected(), (failed, store) -> {}));
        saves = test.hold(SAVE);
        creates = test.hold(CREATE);
        feed = test.hold(PUSHES);
        test.dispatch(Session.begin("ann"));
        test.values(PUSHES.observe(NONE));
        test.values(form.isDirty());
    }

    @AfterEach
    void close() {
        test.close();
    }

    private void submit(OpenForm<Contact> open, Field<Contact, String> field, String text) {
        test.dispatch(Action.batch(open.set(field, text), open.submit()));
    }

    @Test
    void someoneElsesChangeOfAFieldThatWaitsIsFlagged() {
        submit(form, NAME, "Mine");
        feed.push(NONE, new Contact(1, "Theirs", "old", null));
        assertThat(test.get(form.conflicts())).containsExactly(NAME);
        test.dispatch(form.takeTheirs(NAME));

        assertThat(test.get(form.value(NAME))).isEqualTo("Theirs");
        assertThat(test.get(form.conflicts())).isEmpty();
    }

    @Test
    void aLaterWriteKeepsItsPlaceAndLosesTheValuesOfOneThatIsDiscarded() {
        submit(form, NAME, "Oops");
        submit(form, EMAIL, "new");
        List<String> ids =
                test.get(Outbox.unsent()).stream().map(Outbox.Unsent::id).toList();
        test.dispatch(Outbox.discard(ids.get(0)));

        assertThat(test.get(Outbox.unsent()))
                .extracting(Outbox.Unsent::id, write -> write.argument().orElseThrow())
                .containsExactly(tuple(ids.get(1), new Contact(1, "Kim", "new", null)));
        assertThat(stored(folder, storedWrites(folder).get(0))).contains("Kim").doesNotContain("Oops");
        assertThat(test.get(form.isDirty(NAME))).isTrue();
    }

    @Test
    void aLaterWriteThatWouldOverwriteAChangeComesBackToo() {
        submit(form, NAME, "Mine");
        submit(form, EMAIL, "mine");
        feed.push(NONE, new Contact(1, "Kim", "theirs", null));
        saves.next().fail(new IllegalArgumentException("No"));

        assertThat(test.get(Outbox.waiting())).isZero();
        assertThat(test.get(form.conflicts())).containsExactly(EMAIL);
    }

    @Test
    void aWriteThatWasParkedByAnExpiredSignInStillFindsItsDraft() {
        submit(form, NAME, "Mine");
        test.dispatch(Session.end(new IOException("expired")));
        test.close();
        launch();
        saves.next().fail(new IllegalArgumentException("No"));

        assertThat(test.get(EDIT.unfinished())).containsExactly(1L);
        assertThat(test.get(form.value(NAME))).isEqualTo("Mine");
    }

    @Test
    void aCreateThatIsKnownToHaveArrivedIsNotOfferedAgain() {
        submit(NEW.at(id), NAME, "Lee");
        feed.push(NONE, new Contact(7, "Lee", "", id));
        test.dispatch(CREATE.cancel());

        assertThat(test.get(NEW.unfinished())).isEmpty();
    }

    @Test
    void aDraftOnACopyThatCameBeforeTheReplyFollowsItsRecord() {
        submit(NEW.at(id), NAME, "Lee");
        Contact stored = new Contact(7, "Lee", "", null);
        feed.push(NONE, stored);
        OpenForm<Contact> early = EDIT.at(7L);
        List<Boolean> gone = test.values(early.isGone());
        test.dispatch(early.set(EMAIL, "lee@"));
        creates.next().succeed(stored);
        test.dispatch(early.set(NAME, "Leo"));

        assertThat(List.of(
                        test.get(EDIT.at(id).value(EMAIL)), test.get(EDIT.at(id).value(NAME))))
                .containsExactly("lee@", "Leo");
        assertThat(test.get(EDIT.unfinished())).containsExactly(id);
        assertThat(gone).endsWith(false);
    }

    @Tag(BackEnd.FILES)
    @Test
    void aDamagedWriteThatIsDiscardedGivesItsDraftBack() throws IOException {
        submit(NEW.at(id), NAME, "Lee");
        test.close();
        Path write = folder.resolve("outbox/000000000001.json");
        Files.writeString(write, Files.readString(write).substring(0, 40));
        List<Throwable> reported = new CopyOnWriteArrayList<>();
        try (Store store =
                Store.builder().onError(reported::add).add(IDS, saved()).build()) {
            CompletableFuture<List<Long>> offered = new CompletableFuture<>();
            store.subscribe(NEW.unfinished(), (before, keys) -> offered.complete(keys));
            store.subscribe(Outbox.unsent(), unsent -> unsent.forEach(one -> store.dispatch(Outbox.discard(one.id()))));

            assertThat(offered.join()).containsExactly(id);
            assertThat(reported).isNotEmpty();
        }
    }
}
