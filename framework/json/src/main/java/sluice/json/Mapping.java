package sluice.json;

import com.google.gson.Gson;
import com.google.gson.JsonIOException;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import java.util.Objects;
import java.util.stream.Stream;

/** Who maps a type in a Gson. It offers no way to ask, so this goes by the class of the adapter that it hands out. */
enum Mapping {
    /** The application, by an adapter, serializer or deserializer. */
    OWN,
    /** Gson, field by field. */
    BY_FIELDS,
    /** Gson or the standard settings, as a scalar or a container. */
    BUILT_IN;

    static Mapping of(Gson gson, TypeToken<?> type) {
        TypeAdapter<?> adapter;
        try {
            adapter = gson.getAdapter(type);
        } catch (JsonIOException | IllegalArgumentException unmapped) {
            return BY_FIELDS;
        }
        while (adapter instanceof BuiltInAdapter<?> builtIn) {
            if (builtIn.wrapped == null) {
                return BUILT_IN;
            }
            adapter = builtIn.wrapped;
        }
        String name = adapter.getClass().getName();
        if (!name.startsWith("com.google.gson.") || name.contains("TreeTypeAdapter") || name.contains("NullSafe")) {
            return OWN;
        }
        return name.contains("ReflectiveTypeAdapter") ? BY_FIELDS : BUILT_IN;
    }

    /** Returns whether Gson would give way to another adapter, that of a supertype, where that is the declared type. */
    static boolean yieldsToSupertype(Gson gson, Class<?> type) {
        return supertypesOf(type)
                .anyMatch(parent -> of(gson, TypeToken.get(parent)) != BY_FIELDS || yieldsToSupertype(gson, parent));
    }

    static Stream<Class<?>> supertypesOf(Class<?> type) {
        return Stream.concat(Stream.of(type.getInterfaces()), Stream.<Class<?>>of(type.getSuperclass()))
                .filter(Objects::nonNull)
                .filter(parent -> parent != Object.class && parent != Record.class && parent != Enum.class);
    }
}
