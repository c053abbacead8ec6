package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.query.Query;
import sluice.store.Feature;
import sluice.store.Selector;

record SavedQuery<A, R>(Query<A, R> query, Class<A> argument, Versioned<R> type)
        implements Saved<SavedQuery.Content<A, R>> {
    record Content<A, R>(Optional<String> owner, Entities<A, Query.Saved<A, R>> entries) {}

    @Override
    public String fileName() {
        return "query." + Saved.escaped(query.name());
    }

    @Override
    public Selector<Content<A, R>> selector() {
        return Selector.combine(Session.owner(), query.saved(), Content::new);
    }

    @Override
    public Feature required() {
        return Feature.of();
    }

    @Override
    public Feature restore(JsonObject document, Documents documents) {
        type.versionOf(document);
        Optional<String> owner = Documents.optional(document, "owner");
        List<Query.Saved<A, R>> entries = new ArrayList<>();
        for (JsonElement element : Documents.field(document, "data").getAsJsonArray()) {
            JsonObject entry = element.getAsJsonObject();
            entries.add(new Query.Saved<>(
                    documents.value(Documents.field(entry, "argument"), TypeToken.get(argument)),
                    documents.value(type.upgraded(document, Documents.field(entry, "data")), type.token()),
                    Instant.parse(Documents.field(entry, "loadedAt").getAsString())));
        }
        return setup -> {
            // A crash while users changed can leave the files of two. The cache of one of them is dropped.
            if (owner.isEmpty()
                    || setup.store().get(Session.owner()).orElse(owner.get()).equals(owner.get())) {
                owner.map(Session::restoreOwner).ifPresent(setup::add);
                setup.add(query.restore(entries));
            }
        };
    }

    @Override
    public String document(Content<A, R> content, Documents documents) {
        String entries = content.entries.stream()
                .map(entry -> "{\"argument\":" + documents.json(entry.argument(), TypeToken.get(argument))
                        + ",\"loadedAt\":\"" + entry.loadedAt() + "\",\"data\":"
                        + documents.json(entry.data(), type.token()) + "}")
                .collect(Collectors.joining(",", "[", "]"));
        return Documents.text(
                type, content.owner.map(owner -> Map.of("owner", owner)).orElse(Map.of()), entries);
    }
}
