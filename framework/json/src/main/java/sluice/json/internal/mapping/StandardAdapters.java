package sluice.json.internal.mapping;

import com.google.gson.Gson;
import com.google.gson.JsonIOException;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.kotlin.KotlinClass;

/**
 * The standard settings, as one factory. Gson ranks hierarchy adapters, {@code @JsonAdapter} and date formats below any
 * factory, so this one looks at what lies below it, and gives way to what is the application's.
 */
public final class StandardAdapters implements TypeAdapterFactory {
    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        TypeAdapter<T> ofJavaFx = FxValues.of(gson, type);
        if (ofJavaFx != null) {
            return unlessOwn(gson, type, ofJavaFx);
        }
        TypeAdapter<T> replacement = replacement(gson, type);
        if (replacement != null) {
            // Files have always had these forms, whatever lay below.
            return Role.STORING.isOf(gson) ? replacement : unlessOwn(gson, type, replacement);
        }
        Class<?> raw = type.getRawType();
        Optional<KotlinClass> kotlin = KotlinClass.of(raw);
        if (kotlin.isPresent()
                && (Role.READING.isOf(gson) || Role.READING_VERBATIM.isOf(gson))
                && !raw.isRecord()
                && !NamelessClasses.include(raw)) {
            return KotlinAdapters.reading(gson, kotlin.get(), gson.getDelegateAdapter(this, type));
        }
        boolean fills = raw.isRecord() && Role.READING.isOf(gson) && AbsentOptionals.occurIn(gson, raw);
        boolean isContainer =
                Map.class.isAssignableFrom(raw) || Set.class.isAssignableFrom(raw) || raw == Collection.class;
        if (!fills
                && !isContainer
                && !ScalarAdapters.covers(raw)
                && !ServerForms.areRead(raw)
                && !NamelessClasses.include(raw)) {
            return null;
        }
        TypeAdapter<T> below = gson.getDelegateAdapter(this, type);
        if (isContainer) {
            return new ContainerAdapters<>(gson, type, below);
        }
        if (Mapping.readsOwn(below) && !(fills && AbsentOptionals.passAFactoryOf(raw))) {
            return below;
        }
        if (fills) {
            return AbsentOptionals.filled(gson, this, type, below);
        }
        if (ServerForms.areRead(raw)) {
            return ServerForms.reading(raw, below);
        }
        return ScalarAdapters.covers(raw) ? ScalarAdapters.exact(raw, below) : NamelessClasses.refused(raw, below);
    }

    private static <T> @Nullable TypeAdapter<T> replacement(Gson gson, TypeToken<T> type) {
        TypeAdapter<T> text = TextForms.of(type);
        TypeAdapter<T> optional = text != null ? text : OptionalAdapters.of(gson, type);
        return optional != null ? optional : new EntitiesAdapters(null, null).create(gson, type);
    }

    private <T> TypeAdapter<T> unlessOwn(Gson gson, TypeToken<T> type, TypeAdapter<T> ours) {
        TypeAdapter<T> below;
        try {
            below = gson.getDelegateAdapter(this, type);
        } catch (JsonIOException closedToGson) {
            return ours;
        }
        TypeAdapter<T> reading = Mapping.readsOwn(below) ? below : ours;
        TypeAdapter<T> writing = Mapping.writesOwn(below) ? below : ours;
        return reading == writing ? reading : new Halves<>(reading, writing);
    }
}
