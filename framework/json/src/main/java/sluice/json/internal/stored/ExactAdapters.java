package sluice.json.internal.stored;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonToken;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import sluice.json.JsonException;
import sluice.json.internal.Notices;
import sluice.json.internal.mapping.Adapter;

/** Stored forms of the JDK's types that Gson does not bring back as they were. */
final class ExactAdapters {
    /** Stands for a null, since that of JSON is an empty Optional. */
    private static final String NULL = "$null";

    private ExactAdapters() {}

    static TypeAdapter<Path> paths() {
        return new Adapter<>((out, path) -> out.value(path.toString()), in -> Path.of(in.nextString()));
    }

    /** Tells of each {@code Path} or {@code File} that is written. */
    static <T> TypeAdapter<T> noticed(TypeAdapter<T> plain) {
        return new Adapter<>(
                (out, file) -> {
                    try {
                        Path path = file instanceof File old ? old.toPath() : (Path) file;
                        Notices.give(notices -> Optional.ofNullable(path).ifPresent(notices.files::add));
                    } catch (InvalidPathException noFile) {
                        // It cannot be uploaded either.
                    }
                    plain.write(out, file);
                },
                plain::read);
    }

    /** Gson's form has no room for a script or an extension. */
    static TypeAdapter<Locale> locales(TypeAdapter<Locale> plain) {
        return new Adapter<>(
                (out, locale) -> {
                    if (!locale.getLanguage().isEmpty()
                            && locale.equals(plain.fromJsonTree(plain.toJsonTree(locale)))) {
                        plain.write(out, locale);
                    } else {
                        out.value("$" + locale.toLanguageTag());
                    }
                },
                in -> {
                    String text = in.nextString();
                    return text.startsWith("$")
                            ? Locale.forLanguageTag(text.substring(1))
                            : plain.fromJsonTree(new JsonPrimitive(text));
                });
    }

    /** A set that is declared as a collection would come back as a list. */
    static <E> TypeAdapter<Collection<E>> maybeSets(TypeAdapter<Collection<E>> plain) {
        return new Adapter<>(
                (out, many) -> {
                    if (many instanceof Set) {
                        out.beginObject().name(UntypedParts.SET);
                        plain.write(out, many);
                        out.endObject();
                    } else {
                        plain.write(out, many);
                    }
                },
                in -> {
                    if (in.peek() != JsonToken.BEGIN_OBJECT) {
                        return plain.read(in);
                    }
                    in.beginObject();
                    if (!in.nextName().equals(UntypedParts.SET)) {
                        throw new JsonException("Expected an array", in.getPath(), null);
                    }
                    Collection<E> set = new LinkedHashSet<>(plain.read(in));
                    in.endObject();
                    return set;
                });
    }

    @SuppressWarnings("NullAway") // Gson's adapters return null for null.
    static <E> TypeAdapter<Optional<E>> optionals(Gson gson, TypeToken<E> type) {
        TypeAdapter<E> element = gson.getAdapter(type);
        return new Adapter<>(
                (out, value) -> {
                    if (value == null) {
                        out.beginObject().name(NULL).value(true).endObject();
                    } else if (value.isEmpty()) {
                        out.nullValue();
                    } else {
                        element.write(out, value.get());
                    }
                },
                in -> {
                    if (in.peek() == JsonToken.NULL) {
                        in.nextNull();
                        return Optional.empty();
                    }
                    if (in.peek() != JsonToken.BEGIN_OBJECT) {
                        return Optional.ofNullable(element.read(in));
                    }
                    JsonObject tree = gson.getAdapter(JsonObject.class).read(in);
                    return tree.has(NULL) ? null : Optional.ofNullable(element.fromJsonTree(tree));
                });
    }
}
