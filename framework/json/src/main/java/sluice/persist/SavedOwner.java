package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import sluice.async.Session;
import sluice.async.internal.Ownership;
import sluice.async.internal.Ownership.Stamp;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.Store;

/** Whose data one folder holds, and whose it was first. It stays in format 1, which every release can read. */
final class SavedOwner implements SavedPart<Stamp> {
    /** Takes over what was stored with no owner, even if a later launch is the first that can read it. */
    private volatile Optional<String> first = Optional.empty();

    private Stamp found = Stamp.UNOWNED;

    /** Version 0.1.0 does not count owners, so its file is later than any stamp that it has left lying. */
    private boolean uncounted;

    @Override
    public String fileName() {
        return "owner";
    }

    @Override
    public Selector<Stamp> selector() {
        return Ownership.STAMP;
    }

    @Override
    public boolean isInitial(Stamp stamp) {
        return stamp.equals(Stamp.UNOWNED);
    }

    @Override
    public Found read(Document document) {
        document.format();
        document.version("version", 1);
        JsonElement data = document.field("data");
        Optional<String> owner = data.isJsonNull() ? Optional.empty() : Optional.of(data.getAsString());
        found = new Stamp(owner, document.session().orElse(owner.isPresent() ? 1L : 2L));
        uncounted = document.session().isEmpty();
        first = document.optional("first").or(() -> owner);
        return (setup, foreign) -> {};
    }

    /** Returns whether the file says what the store says. */
    boolean isUpToDate(Store store) {
        return !uncounted && found.equals(store.get(Ownership.STAMP));
    }

    /** Learns from the stamps of the folder's other files, which a crash may have left ahead of this one. */
    void learn(List<Stamp> stamps) {
        if (uncounted) {
            found = stamps.stream().reduce(found, Stamp::later).passedTo(found.owner());
        }
        first = first.or(() -> stamps.stream()
                .filter(stamp -> stamp.owner().isPresent())
                .min(Comparator.comparingLong(Stamp::number))
                .flatMap(Stamp::owner));
    }

    void restore(Setup setup, List<Stamp> stamps) {
        Ownership.restore(setup, stamps.stream().reduce(found, Stamp::later));
    }

    /** To be called when the store may have an owner for the first time. */
    void notice(Store store) {
        first = first.or(() -> store.get(Session.owner()));
    }

    Optional<String> first() {
        return first;
    }

    /** Returns whether a file is the data of a user who is not the store's owner. */
    boolean isForeign(Stamp stamp, Store store) {
        Optional<String> whose = stamp.equals(Stamp.UNOWNED) ? first : stamp.owner();
        return whose.isPresent() && !whose.equals(store.get(Session.owner()));
    }

    @Override
    public Supplier<String> capture(Store store, Stamp stamp, Stamp same) {
        JsonObject header = new JsonObject();
        header.addProperty("session", stamp.number());
        if (!first.equals(stamp.owner())) {
            first.ifPresent(user -> header.addProperty("first", user));
        }
        JsonElement data = stamp.owner().<JsonElement>map(JsonPrimitive::new).orElse(JsonNull.INSTANCE);
        return () -> Document.text(1, 1, header, data.toString());
    }
}
