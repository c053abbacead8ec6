package sluice.json.internal.mapping;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonIOException;
import com.google.gson.JsonNull;
import com.google.gson.Strictness;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.json.internal.OverLimit;
import sluice.json.internal.Text;
import sluice.json.internal.reader.CutTextReader;
import sluice.json.internal.reader.JsonFailures;
import sluice.json.internal.reader.Leniency;
import sluice.json.internal.reader.Source;

/** What a {@link Json} stands for: the application's Gson for writing, and one made from it for reading. Any thread. */
public record Mapper(Gson gson, Gson reading, int nestingLimit, Strictness strictness) {
    /** Reads one whole document in a way of its own. */
    public interface Scan<T> {
        T from(JsonReader in) throws IOException;
    }

    public Mapper(Gson gson, int nestingLimit) {
        this(gson, Role.READING.addedTo(gson), nestingLimit, Leniency.of(gson));
    }

    public Mapper forStoring(Gson other, boolean fillsOptionals) {
        return new Mapper(
                other,
                (fillsOptionals ? Role.READING : Role.READING_VERBATIM).addedTo(other),
                nestingLimit,
                strictness);
    }

    public Mapper readingWith(TypeAdapterFactory... factories) {
        GsonBuilder builder = reading.newBuilder();
        List.of(factories).forEach(builder::registerTypeAdapterFactory);
        return new Mapper(gson, builder.create(), nestingLimit, strictness);
    }

    public <T> T read(String text, TypeToken<T> type) {
        return present(readOrNull(text, type), type);
    }

    public <T> T read(Reader text, TypeToken<T> type) throws IOException {
        return present(readOrNull(new Source(text), type), type);
    }

    private static <T> T present(@Nullable T value, TypeToken<T> type) {
        if (value == null) {
            throw new JsonException("Expected " + type.getRawType().getSimpleName() + " but found null", "$", null);
        }
        return value;
    }

    public <T> @Nullable T readOrNull(String text, TypeToken<T> type) {
        try {
            return readOrNull(new Source(new StringReader(text)), type);
        } catch (IOException impossible) {
            throw new AssertionError(impossible);
        }
    }

    private <T> @Nullable T readOrNull(Source source, TypeToken<T> type) throws IOException {
        return readOrNull(source, nestingLimit, reader -> {
            if (!source.isBlank()) {
                return reading.getAdapter(type).read(reader);
            }
            if (type.getRawType() != Optional.class) {
                throw new JsonException(
                        "Expected " + type.getRawType().getSimpleName() + " but the document is empty", "$", null);
            }
            return reading.getAdapter(type).fromJsonTree(JsonNull.INSTANCE);
        });
    }

    public <T> T scan(Reader text, int envelope, Scan<T> scan) throws IOException {
        Source source = new Source(text);
        if (source.isBlank()) {
            throw new JsonException("The document is empty", "$", null);
        }
        return requireNonNull(
                readOrNull(source, (int) Math.min(Integer.MAX_VALUE, (long) nestingLimit + envelope), scan));
    }

    private <T> @Nullable T readOrNull(Source source, int levels, Scan<T> scan) throws IOException {
        JsonReader reader = new CutTextReader(source);
        reader.setStrictness(strictness);
        reader.setNestingLimit(levels);
        try {
            T value = scan.from(reader);
            if (!source.isBlank() && reader.peek() != JsonToken.END_DOCUMENT) {
                throw new JsonException("There is more after the value", "$", null);
            }
            return value;
        } catch (IOException | RuntimeException failure) {
            source.rethrowOwnFailure();
            throw JsonFailures.of(
                    !(failure instanceof JsonException) && source.stoppedAtLongNumber()
                            ? ScalarAdapters.tooManyDigits()
                            : failure,
                    reader.getPath());
        } catch (StackOverflowError tooDeep) {
            throw JsonFailures.of(new OverLimit("The document is nested too deeply for this thread's stack"), "$");
        }
    }

    public String write(Object value, Type type) {
        String document;
        try {
            document = value instanceof JsonElement tree
                    ? withNulls(tree)
                    : gson.toJson(requireNonNull(value, "value"), type);
        } catch (IOException | JsonIOException | IllegalArgumentException | UnsupportedOperationException failure) {
            throw JsonFailures.of(failure, "$");
        } catch (StackOverflowError endless) {
            throw new JsonException(
                    "The value contains itself, or is nested too deeply (StackOverflowError)", "$", null);
        }
        if (document.equals("null") && NamelessClasses.include(value.getClass())) {
            throw NamelessClasses.refusal(value.getClass());
        }
        ReadBack.require(document, nestingLimit);
        return Text.withLoneSurrogatesEscaped(document);
    }

    private String withNulls(JsonElement tree) throws IOException {
        StringWriter text = new StringWriter();
        JsonWriter out = new JsonWriter(text);
        out.setStrictness(strictness == Strictness.LENIENT ? strictness : Strictness.LEGACY_STRICT);
        gson.getAdapter(JsonElement.class).write(out, tree);
        return text.toString();
    }
}
