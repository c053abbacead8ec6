package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import sluice.async.Session;
import sluice.async.internal.Ownership.Stamp;
import sluice.collection.Entities;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

record SavedSlice<S>(Slice<S> slice, Versioned<S> type, Formats formats) implements SavedPart<S> {
    static String fileName(Slice<?> slice) {
        return "slice." + SavedPart.escaped(slice.name());
    }

    @Override
    public String fileName() {
        return fileName(slice);
    }

    @Override
    public Selector<S> selector() {
        return slice;
    }

    @Override
    public boolean isInitial(S value) {
        return value.equals(slice.initial());
    }

    @Override
    public boolean hasDefault() {
        return true;
    }

    @Override
    public Found read(Document document) {
        S value = valueOf(document.format(), type.upgraded(document, document.field("data")));
        return (setup, foreign) -> {
            Lifecycle lifecycle = Lifecycle.of(setup.store());
            S left = foreign ? lifecycle.cleared(slice, value, new Session.Ended()) : value;
            // In a running store, a file with nothing in it must not wipe what the user has done so far.
            if (lifecycle.isBuilding() || !isInitial(left)) {
                setup.preload(slice, left);
            }
        };
    }

    @SuppressWarnings("unchecked") // The list has the slice's own entity type.
    private S valueOf(int format, JsonElement data) {
        return entityList()
                .map(list ->
                        (S) ((Entities<Object, Object>) slice.initial()).replaceAll(formats.read(format, data, list)))
                .orElseGet(() -> formats.read(format, data, type.token(), slice.initial()));
    }

    /** Entities are stored as a list, and the initial value knows their keys. */
    @SuppressWarnings("unchecked")
    private Optional<TypeToken<List<Object>>> entityList() {
        return slice.initial() instanceof Entities && type.token().getType() instanceof ParameterizedType generic
                ? Optional.of((TypeToken<List<Object>>)
                        TypeToken.getParameterized(List.class, generic.getActualTypeArguments()[1]))
                : Optional.empty();
    }

    @Override
    public Supplier<String> capture(Store store, S value, Stamp stamp) {
        return () -> Formats.inBestFormat(
                format -> Document.text(format, type.current(), Document.header(stamp), dataOf(format, value)));
    }

    @SuppressWarnings("unchecked")
    private String dataOf(int format, S value) {
        return entityList()
                .map(list -> formats.write(format, ((Entities<Object, Object>) value).asList(), list, 1))
                .orElseGet(() -> formats.write(format, value, type.token(), 1));
    }
}
