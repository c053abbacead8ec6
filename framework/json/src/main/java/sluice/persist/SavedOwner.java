package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import sluice.async.Session;
import sluice.async.internal.session.Ownership;
import sluice.async.internal.session.Ownership.Stamp;
import sluice.json.internal.JsonText;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.store.Setup;
import sluice.store.Store;

/** Whose data one folder holds, and whose it was first. It stays in format 1, which every release can read. */
final class SavedOwner {
    /** Takes over what was stored with no owner, even if a later launch is the first that can read it. */
    private volatile Optional<String> first = Optional.empty();

    private Stamp found = Stamp.UNOWNED;

    /** Version 0.1.0 does not count owners, so its file is later than any stamp that it has left lying. */
    private boolean uncounted;

    /** Where it may be written. */
    private Optional<String> part = Optional.empty();

    void read(Launch launch) throws IOException {
        part = launch.withFallback(PartNames.OWNER, name -> {
            Launch.header(launch.storage, name, launch.formats::document).ifPresent(this::read);
            return name;
        });
    }

    private void read(Document document) {
        document.version("format", 2);
        Versions.ONE.of(document);
        JsonElement data = document.field("data");
        Optional<String> owner = data.isJsonNull() ? Optional.empty() : Optional.of(data.getAsString());
        found = new Stamp(owner, document.session().orElse(owner.isPresent() ? 1L : 2L));
        uncounted = document.session().isEmpty();
        first = document.optional("first").or(() -> owner);
    }

    /** Returns the owner of a folder in which files were written after its database. */
    static String succeeded(Document inDatabase, Document inFile) {
        SavedOwner earlier = new SavedOwner();
        SavedOwner later = new SavedOwner();
        earlier.read(inDatabase);
        later.read(inFile);
        Stamp stamp = earlier.found.passedTo(later.found.owner());
        return earlier.text(new Stamp(stamp.owner(), Math.max(stamp.number(), later.found.number())));
    }

    /** Takes account of the folder's parts, which may be ahead if a release before 0.3.0 has crashed. */
    void restore(Setup setup, List<Stamp> stamps) {
        Stamp latest = stamps.stream().reduce(found, Stamp::later);
        first = first.or(() -> stamps.stream()
                .filter(stamp -> stamp.owner().isPresent())
                .min(Comparator.comparingLong(Stamp::number))
                .flatMap(Stamp::owner));
        Ownership.restore(setup, uncounted ? latest.passedTo(found.owner()) : latest);
    }

    /** To be called when the store may have an owner for the first time. */
    void notice(Store store) {
        first = first.or(() -> store.get(Session.owner()));
    }

    Optional<String> first() {
        return first;
    }

    /** Returns whether a part is the data of a user who is not the store's owner. */
    boolean isForeign(Stamp stamp, Store store) {
        Optional<String> whose = stamp.equals(Stamp.UNOWNED) ? first : stamp.owner();
        return whose.isPresent() && !whose.equals(store.get(Session.owner()));
    }

    boolean isSaved(Stamp stamp) {
        return !uncounted && found.equals(stamp);
    }

    /** Returns whether someone has signed out between the last save and this stamp. */
    boolean isSignOut(Stamp stamp) {
        return stamp.number() > found.number() + (found.owner().isPresent() ? 0 : 1);
    }

    List<Change> changesFor(Stamp stamp) {
        return part.filter(name -> !isSaved(stamp)).stream()
                .<Change>map(name -> new Change.Put(Address.header(name), text(stamp)))
                .toList();
    }

    void saved(Stamp stamp) {
        found = stamp;
        uncounted = false;
    }

    private String text(Stamp stamp) {
        JsonObject header = new JsonObject();
        header.addProperty("session", stamp.number());
        if (!first.equals(stamp.owner())) {
            first.ifPresent(user -> header.addProperty("first", user));
        }
        return Document.text(1, 1, header, stamp.owner().map(JsonText::quoted).orElse("null"));
    }
}
