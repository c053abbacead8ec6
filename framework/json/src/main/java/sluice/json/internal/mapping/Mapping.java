package sluice.json.internal.mapping;

import com.google.gson.Gson;
import com.google.gson.JsonIOException;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Date;
import java.util.Objects;
import java.util.stream.Stream;

/** Who maps a type in a Gson. It offers no way to ask, so this goes by the class of the adapter that it hands out. */
public enum Mapping {
    /** The application, by an adapter, serializer or deserializer. */
    OWN,
    /** Another library, for the application. */
    FOREIGN,
    /** Gson, field by field. */
    BY_FIELDS,
    /** Gson or the standard settings, as a scalar or a container. */
    BUILT_IN;

    /** Marks an adapter that leaves its work to another library. */
    public interface Foreign {}

    public static Mapping of(Gson gson, TypeToken<?> type) {
        TypeAdapter<?> adapter;
        try {
            adapter = gson.getAdapter(type);
        } catch (JsonIOException | IllegalArgumentException unmapped) {
            return BY_FIELDS;
        }
        if (adapter instanceof Foreign) {
            return FOREIGN;
        }
        while (adapter instanceof BuiltInAdapter<?> builtIn) {
            if (builtIn.wrapped == null) {
                return BUILT_IN;
            }
            adapter = builtIn.wrapped;
        }
        return isTree(adapter) || isStreaming(adapter) ? OWN : isReflective(adapter) ? BY_FIELDS : BUILT_IN;
    }

    static boolean isReflective(TypeAdapter<?> adapter) {
        return adapter.getClass().getName().contains("ReflectiveTypeAdapter");
    }

    private static boolean isTree(TypeAdapter<?> adapter) {
        return adapter.getClass().getName().contains("TreeTypeAdapter");
    }

    private static boolean isStreaming(TypeAdapter<?> adapter) {
        String name = adapter.getClass().getName();
        return !name.startsWith("com.google.gson.") || name.contains("NullSafe");
    }

    /** Gson wraps its own adapters for null too, and has one for dates whether or not it was given a format. */
    private static boolean isConfigured(TypeAdapter<?> adapter) {
        if (adapter.getClass().getName().endsWith(".DefaultDateTypeAdapter")) {
            return !adapter.toString().equals(new Gson().getAdapter(Date.class).toString());
        }
        return isStreaming(adapter) && !adapter.toString().startsWith("NullSafeTypeAdapter[com.google.gson.");
    }

    /**
     * Returns whether the application decides how an adapter reads. One that Gson has made of a serializer alone passes
     * reading on, which shows in who asks the reader for its first token.
     */
    static boolean readsOwn(TypeAdapter<?> adapter) {
        if (adapter instanceof BuiltInAdapter<?> builtIn) {
            return builtIn.wrapped != null && readsOwn(builtIn.wrapped);
        }
        if (adapter instanceof Halves<?> halves) {
            return readsOwn(halves.reading);
        }
        if (!isTree(adapter)) {
            return isConfigured(adapter);
        }
        return callers(() -> {
                    Object unused = adapter.read(new JsonReader(Reader.nullReader()) {
                        @Override
                        public JsonToken peek() {
                            throw new Probe();
                        }
                    });
                })
                .anyMatch(caller -> caller.endsWith(".Streams"));
    }

    /** Like {@link #readsOwn}, for writing. An adapter with a serializer writes null by itself. */
    static boolean writesOwn(TypeAdapter<?> adapter) {
        if (adapter instanceof BuiltInAdapter<?> builtIn) {
            return builtIn.wrapped != null && writesOwn(builtIn.wrapped);
        }
        if (adapter instanceof Halves<?> halves) {
            return writesOwn(halves.writing);
        }
        if (!isTree(adapter)) {
            return isConfigured(adapter);
        }
        return callers(() -> adapter.write(
                        new JsonWriter(Writer.nullWriter()) {
                            @Override
                            public JsonWriter nullValue() {
                                throw new Probe();
                            }
                        },
                        null))
                .findFirst()
                .filter(caller -> caller.endsWith(".TreeTypeAdapter") || caller.endsWith(".Streams"))
                .isPresent();
    }

    private static final class Probe extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private interface Probing {
        void run() throws IOException;
    }

    private static Stream<String> callers(Probing probing) {
        try {
            probing.run();
        } catch (Probe reached) {
            return Stream.of(reached.getStackTrace())
                    .skip(1)
                    .map(StackTraceElement::getClassName)
                    .takeWhile(caller -> !caller.equals(Mapping.class.getName()));
        } catch (IOException | RuntimeException noAdapterBelow) {
            // The missing half was looked for, and Gson has none.
        }
        return Stream.empty();
    }

    /** Returns whether Gson would give way to another adapter, that of a supertype, where that is the declared type. */
    public static boolean yieldsToSupertype(Gson gson, Class<?> type) {
        return supertypesOf(type)
                .anyMatch(parent -> of(gson, TypeToken.get(parent)) != BY_FIELDS || yieldsToSupertype(gson, parent));
    }

    static Stream<Class<?>> supertypesOf(Class<?> type) {
        return Stream.concat(Stream.of(type.getInterfaces()), Stream.<Class<?>>of(type.getSuperclass()))
                .filter(Objects::nonNull)
                .filter(parent -> parent != Object.class && parent != Record.class && parent != Enum.class);
    }

    public static Type typeArgument(TypeToken<?> type, int index) {
        return type.getType() instanceof ParameterizedType generic
                ? generic.getActualTypeArguments()[index]
                : Object.class;
    }
}
