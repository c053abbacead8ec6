package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.Map;
import sluice.collection.Entities;
import sluice.store.Feature;
import sluice.store.Selector;
import sluice.store.Slice;

record SavedSlice<S>(Slice<S> slice, Versioned<S> type) implements Saved<S> {
    @Override
    public String fileName() {
        return "slice." + Saved.escaped(slice.name());
    }

    @Override
    public Selector<S> selector() {
        return slice;
    }

    @Override
    public Feature required() {
        return slice;
    }

    @Override
    @SuppressWarnings("unchecked") // The list has the slice's own entity type.
    public Feature restore(JsonObject document, Documents documents) {
        JsonElement data = type.upgraded(document, Documents.field(document, "data"));
        S value;
        if (slice.initial() instanceof Entities<?, ?> keyed
                && type.token().getType() instanceof ParameterizedType generic) {
            TypeToken<?> list = TypeToken.getParameterized(List.class, generic.getActualTypeArguments()[1]);
            value = (S) ((Entities<Object, Object>) keyed).replaceAll((List<?>) documents.value(data, list));
        } else {
            value = documents.value(data, type.token());
        }
        return setup -> setup.preload(slice, value);
    }

    @Override
    public String document(S value, Documents documents) {
        return Documents.text(type, Map.of(), documents.json(value, type.token()));
    }
}
