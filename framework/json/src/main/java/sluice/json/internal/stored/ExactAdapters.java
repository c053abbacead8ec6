package sluice.json.internal.stored;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;
import sluice.json.internal.Notices;

/** Stored forms of the JDK's types that Gson does not bring back as they were. */
final class ExactAdapters {
    private ExactAdapters() {}

    static final class Paths extends TypeAdapter<Path> {
        @Override
        public void write(JsonWriter out, Path path) throws IOException {
            out.value(path.toString());
        }

        @Override
        public Path read(JsonReader in) throws IOException {
            return Path.of(in.nextString());
        }
    }

    /** Tells of each {@code Path} or {@code File} that is written. */
    static final class Noticed<T> extends TypeAdapter<T> {
        private final TypeAdapter<T> plain;

        Noticed(TypeAdapter<T> plain) {
            this.plain = plain;
        }

        @Override
        public void write(JsonWriter out, T file) throws IOException {
            try {
                Path path = file instanceof File old ? old.toPath() : (Path) file;
                Notices.give(notices -> Optional.ofNullable(path).ifPresent(notices.files::add));
            } catch (InvalidPathException noFile) {
                // It cannot be uploaded either.
            }
            plain.write(out, file);
        }

        @Override
        public T read(JsonReader in) throws IOException {
            return plain.read(in);
        }
    }

    /** Gson's form has no room for a script or an extension. */
    static final class Locales extends TypeAdapter<Locale> {
        private final TypeAdapter<Locale> plain;

        Locales(TypeAdapter<Locale> plain) {
            this.plain = plain;
        }

        @Override
        public void write(JsonWriter out, Locale locale) throws IOException {
            if (!locale.getLanguage().isEmpty() && locale.equals(plain.fromJsonTree(plain.toJsonTree(locale)))) {
                plain.write(out, locale);
            } else {
                out.value("$" + locale.toLanguageTag());
            }
        }

        @Override
        public Locale read(JsonReader in) throws IOException {
            String text = in.nextString();
            return text.startsWith("$")
                    ? Locale.forLanguageTag(text.substring(1))
                    : plain.fromJsonTree(new JsonPrimitive(text));
        }
    }

    /** A set that is declared as a collection would come back as a list. */
    static final class MaybeSets<E> extends TypeAdapter<Collection<E>> {
        private final TypeAdapter<Collection<E>> plain;

        MaybeSets(TypeAdapter<Collection<E>> plain) {
            this.plain = plain;
        }

        @Override
        public void write(JsonWriter out, Collection<E> many) throws IOException {
            if (many instanceof Set) {
                out.beginObject().name(UntypedParts.SET);
                plain.write(out, many);
                out.endObject();
            } else {
                plain.write(out, many);
            }
        }

        @Override
        public Collection<E> read(JsonReader in) throws IOException {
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
        }
    }

    @SuppressWarnings({"NullableOptional", "OptionalAssignedToNull"}) // In a PATCH, null means "leave alone".
    static final class Optionals<E> extends TypeAdapter<Optional<E>> {
        /** Stands for a null, since that of JSON is an empty Optional. */
        private static final String NULL = "$null";

        private final Gson gson;
        private final TypeAdapter<E> element;

        Optionals(Gson gson, TypeToken<E> type) {
            this.gson = gson;
            this.element = gson.getAdapter(type);
        }

        @Override
        public void write(JsonWriter out, @Nullable Optional<E> value) throws IOException {
            if (value == null) {
                out.beginObject().name(NULL).value(true).endObject();
            } else if (value.isEmpty()) {
                out.nullValue();
            } else {
                element.write(out, value.get());
            }
        }

        @Override
        public @Nullable Optional<E> read(JsonReader in) throws IOException {
            if (in.peek() == JsonToken.NULL) {
                in.nextNull();
                return Optional.empty();
            }
            if (in.peek() != JsonToken.BEGIN_OBJECT) {
                return Optional.ofNullable(element.read(in));
            }
            JsonObject tree = gson.getAdapter(JsonObject.class).read(in);
            return tree.has(NULL) ? null : Optional.ofNullable(element.fromJsonTree(tree));
        }
    }
}
