package contacts;

import java.util.Optional;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Session;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.query.Query;
import sluice.store.Feature;
import sluice.store.Selector;
import sluice.store.Slice;

/** What the application knows and does. It has no JavaFX in it. */
final class Model {
    record Login(String name, String password) {
        @Override
        public String toString() {
            return name; // actions print their argument, and the password must stay out of logs
        }
    }

    record Contact(long id, String name, String email) {
        Contact withEmail(String email) {
            return new Contact(id, name, email);
        }
    }

    static final Auth AUTH = Auth.builder().build();

    static final AsyncAction<Login, None> SIGN_IN = AsyncAction.of(
                    "signIn",
                    AUTH.signInWith(Http.worker(
                            Tokens.decoder(),
                            (Login login) -> Endpoint.post("login").json(login).withoutAuth())))
            .ignoreWhileRunning();

    static final Slice<String> SEARCH = Slice.of("search", "");

    static final Slice<Optional<Long>> SELECTED =
            Slice.of("selected", Optional.<Long>empty()).on(Session.Ended.class, (id, ended) -> Optional.empty());

    private static final Entities<Long, Contact> NOBODY = Entities.keyedBy(Contact::id);

    static final Query<String, Entities<Long, Contact>> FOUND = Query.of(
            "found",
            Http.worker(
                            Decoder.listOf(Contact.class),
                            (String text) -> Endpoint.get("contacts").query("q", text))
                    .map(NOBODY::replaceAll));

    // A view that binds to these rows is what makes them load.
    static final EntitySelector<Long, Contact> ROWS = EntitySelector.of(
            FOUND.observeKeepingData(SEARCH).map(found -> found.data().orElse(NOBODY)));

    static final Selector<Optional<Contact>> CURRENT =
            Selector.combine(ROWS, SELECTED, (rows, id) -> id.flatMap(rows::get));

    static final AsyncAction<Contact, Contact> SAVE = AsyncAction.of(
                    "save",
                    Http.worker(
                            Contact.class,
                            (Contact contact) ->
                                    Endpoint.put("contacts/{id}", contact.id()).json(contact)))
            .keyedBy(Contact::id)
            .inOrder() // so that the last edit of a contact is the one that the server keeps
            .optimistic(contact -> FOUND.patchAll(rows -> rows.update(contact.id(), old -> contact)));

    static final Feature FEATURE = Feature.of(SEARCH, SELECTED);

    private Model() {}
}
