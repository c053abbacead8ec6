package sluice.persist;

import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sluice.async.Session;
import sluice.store.Feature;
import sluice.store.Selector;

/** Whose data the folder holds, so that it is cleared if someone else signs in at the next launch. */
final class SavedOwner implements Saved<Optional<String>> {
    private static final Versioned<Optional<String>> TYPE = new Versioned<>(new TypeToken<>() {}, List.of());

    @Override
    public String fileName() {
        return "owner";
    }

    @Override
    public Selector<Optional<String>> selector() {
        return Session.owner();
    }

    @Override
    public Feature required() {
        return Feature.of();
    }

    @Override
    public Feature restore(JsonObject document, Documents documents) {
        return documents
                .value(TYPE.upgraded(document, Documents.field(document, "data")), TYPE.token())
                .map(Session::restoreOwner)
                .orElse(Feature.of());
    }

    @Override
    public String document(Optional<String> owner, Documents documents) {
        return Documents.text(TYPE, Map.of(), documents.json(owner, TYPE.token()));
    }
}
