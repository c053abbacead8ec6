package contacts;

import static java.util.Locale.ROOT;

import java.util.Optional;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Session;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.collection.EntitySelector;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.keychain.Keychain;
import sluice.records.Records;
import sluice.records.Subset;
import sluice.rest.Rest;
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

    static final Auth AUTH = Auth.builder()
            .tokenStore(Keychain.tokenStore("com.example.contacts"))
            .build();

    static final AsyncAction<Login, None> SIGN_IN = AsyncAction.of(
                    "signIn",
                    AUTH.signInWith(Http.worker(
                            Tokens.decoder(),
                            (Login login) -> Endpoint.post("login").json(login).withoutAuth())))
            .ignoreWhileRunning();

    static final Slice<String> SEARCH = Slice.of("search", "");

    static final Slice<Optional<Long>> SELECTED =
            Slice.of("selected", Optional.<Long>empty()).on(Session.Ended.class, (id, ended) -> Optional.empty());

    private static final Rest<Contact> REST = Rest.at("contacts", Contact.class).withPut();

    static final Records<Long, Contact> CONTACTS = Records.of("contacts", Contact.class, Contact::id, REST);

    static final Subset<String, Long, Contact> FOUND = CONTACTS.subset(
                    "found",
                    REST.pages((String text) -> Endpoint.get("contacts").query("q", text)))
            .locally((text, contact) -> contact.name().toLowerCase(ROOT).contains(text.toLowerCase(ROOT)));

    // A view that binds to these rows is what makes them load.
    static final EntitySelector<Long, Contact> ROWS = FOUND.rows(SEARCH);

    static final Selector<Optional<Contact>> CURRENT =
            Selector.combine(ROWS, SELECTED, (rows, id) -> id.flatMap(rows::get));

    static final Feature FEATURE = Feature.of(SEARCH, SELECTED);

    private Model() {}
}
