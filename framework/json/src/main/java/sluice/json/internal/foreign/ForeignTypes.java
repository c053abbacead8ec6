package sluice.json.internal.foreign;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.mapping.Role;

/**
 * Divides the types between Gson and another library. On the wire that library maps all but Sluice's own types. In
 * files it maps the application's classes, and hands back what they hold, so that times, optionals and sealed types
 * keep their exact forms. Any thread.
 */
public final class ForeignTypes implements TypeAdapterFactory {
    private static final Set<Class<?>> SCALARS =
            Set.of(String.class, Boolean.class, Byte.class, Short.class, Integer.class, Long.class);

    private final ForeignMapper.Factory library;
    private final ForeignMapper wire;
    private final ForeignMapper files;

    public ForeignTypes(ForeignMapper.Factory library) {
        this(library, ForeignMapper.Use.WIRE);
    }

    private ForeignTypes(ForeignMapper.Factory library, ForeignMapper.Use onWire) {
        this.library = library;
        this.wire = library.create(onWire, type -> mentions(type, ForeignMapper::isOurs));
        this.files = library.create(
                ForeignMapper.Use.FILES, type -> !isScalar(type) && !mentions(type, wire::followsReferencesTo));
    }

    public ForeignTypes leavingNothingOut() {
        return new ForeignTypes(library, ForeignMapper.Use.WHOLE);
    }

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        Class<?> raw = type.getRawType();
        if (ForeignMapper.isOurs(raw)) {
            return null;
        }
        if (Role.STORING.isOf(gson)) {
            return isForeignInFiles(raw) ? new ForeignAdapter<>(files, gson, type) : null;
        }
        return isForeignOnWire(type) ? new ForeignAdapter<>(wire, gson, type) : null;
    }

    private boolean isForeignInFiles(Class<?> type) {
        return !isOfPlatform(type)
                && (!Modifier.isAbstract(type.getModifiers()) || type.isEnum() || wire.knowsCasesOf(type));
    }

    /** An empty document is an {@code Optional} too. */
    private static boolean isForeignOnWire(TypeToken<?> type) {
        Class<?> raw = type.getRawType();
        if (!isOfPlatform(raw)) {
            return true;
        }
        return raw != Object.class
                && raw != String.class
                && raw != Optional.class
                && !mentions(type.getType(), ForeignMapper::isOurs);
    }

    private static boolean isScalar(Type type) {
        return type instanceof Class<?> plain && (plain.isPrimitive() || plain.isEnum() || SCALARS.contains(plain));
    }

    private static boolean isOfPlatform(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null
                || loader == ClassLoader.getPlatformClassLoader()
                || type.isArray()
                || type.getName().startsWith("javafx.");
    }

    private static boolean mentions(Type type, Predicate<Class<?>> wanted) {
        if (type instanceof ParameterizedType generic) {
            return mentions(generic.getRawType(), wanted)
                    || Stream.of(generic.getActualTypeArguments()).anyMatch(inner -> mentions(inner, wanted));
        }
        if (type instanceof WildcardType wildcard) {
            return mentions(wildcard.getUpperBounds()[0], wanted);
        }
        if (type instanceof GenericArrayType array) {
            return mentions(array.getGenericComponentType(), wanted);
        }
        return type instanceof Class<?> plain
                && (plain.isArray() ? mentions(plain.getComponentType(), wanted) : wanted.test(plain));
    }
}
