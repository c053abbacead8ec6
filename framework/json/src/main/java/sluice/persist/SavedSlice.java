package sluice.persist;

import com.google.gson.reflect.TypeToken;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.json.internal.mapping.SealedTypes;
import sluice.store.Effect;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.internal.Checks;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.values.Same;

/** A slice, as one entry. */
@SuppressWarnings("unchecked") // The entry's data is the slice's value.
final class SavedSlice<S> extends SavedPart<S> {
    private final Slice<S> slice;
    private final Codec codec;

    SavedSlice(Slice<S> slice, TypeToken<S> type, Versions versions, Formats formats) {
        super(PartNames.of(PartNames.SLICE, slice.name()), versions);
        this.slice = slice;
        if (slice.initial() instanceof Entities<?, ?> initial && type.getType() instanceof ParameterizedType generic) {
            this.codec = Codec.ofEntities(formats, generic, initial.removeIf(row -> true));
        } else {
            BiFunction<Integer, String, String> completion = formats.completion(slice.initial(), type);
            this.codec = Codec.whole(
                    formats, type, (format, json) -> formats.read(format, completion.apply(format, json), type));
        }
    }

    /** Without declared classes it goes by the initial value, if that can stand for no other class. */
    static <S> SavedSlice<S> of(Slice<S> slice, List<Class<?>> declared, Formats formats) {
        Class<?> plain = slice.initial() instanceof Enum<?> constant
                ? constant.getDeclaringClass()
                : slice.initial().getClass();
        boolean isKnown = declared.isEmpty()
                ? plain.getTypeParameters().length == 0
                        && (plain.isRecord()
                                || plain.isEnum()
                                || Modifier.isFinal(plain.getModifiers())
                                || plain == BigDecimal.class)
                        && SealedTypes.familyOf(plain).isEmpty()
                : declared.stream().skip(1).allMatch(part -> part.getTypeParameters().length == 0);
        Checks.that(
                isKnown,
                "The type of the slice '" + slice.name()
                        + "' cannot be told. Give it to slice(...), not to slices(...).");
        TypeToken<?> type = declared.isEmpty()
                ? TypeToken.get(plain)
                : TypeToken.getParameterized(
                        declared.get(0), declared.stream().skip(1).toArray(Type[]::new));
        return new SavedSlice<>(slice, (TypeToken<S>) type, Versions.ONE, formats);
    }

    @Override
    boolean isOneValue() {
        return !isByRow();
    }

    @Override
    boolean isByRow() {
        return codec.noRows().isPresent();
    }

    @Override
    Codec codecOf(Object key) {
        return codec;
    }

    @Override
    Entry readHead(int format, Document head) {
        return entry(slice.initial());
    }

    private Entry entry(S value) {
        return new Entry(None.NONE, None.NONE, value);
    }

    @Override
    String writeHead(int format, Entry entry) {
        return "{}";
    }

    @Override
    Optional<Entry> afterSignOut(Store store, Entry entry) {
        return Optional.of(entry(Lifecycle.of(store).cleared(slice, (S) entry.data(), new Session.Ended())));
    }

    @Override
    boolean isClearedAtSignOut(Store store, S value) {
        return Lifecycle.of(store).handles(slice, new Session.Ended())
                && (!(value instanceof Entities<?, ?> rows) || rows.isEmpty() || isInitial(value));
    }

    @Override
    void place(Setup setup, List<Entry> found) {
        S value = found.isEmpty() ? slice.initial() : (S) found.get(0).data();
        // In a running store, a file with nothing in it must not wipe what the user has done so far.
        if (Lifecycle.of(setup.store()).isBuilding() || !isInitial(value)) {
            setup.preload(slice, value);
        }
    }

    @Override
    void watch(Setup setup, Runnable changed) {
        setup.add(Effect.onChange(slice, (value, store) -> changed.run()));
    }

    @Override
    S capture(Store store) {
        return store.get(slice);
    }

    @Override
    boolean isInitial(S value) {
        return Same.as(value, slice.initial());
    }

    @Override
    void compare(@Nullable S before, S after, Entries target) {
        target.put(entry(after));
    }
}
