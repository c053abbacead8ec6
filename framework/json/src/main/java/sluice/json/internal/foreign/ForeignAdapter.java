package sluice.json.internal.foreign;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;
import sluice.json.internal.JsonText;
import sluice.json.internal.kotlin.KotlinClass;
import sluice.json.internal.mapping.Mapping;
import sluice.json.internal.reader.CutTextReader;
import sluice.json.internal.reader.JsonFailures;

/** Passes values to another library as text, which keeps every digit of a number. Any thread. */
public final class ForeignAdapter<T> extends TypeAdapter<T> implements Mapping.Foreign, ForeignMapper.HandBack {
    private final ForeignMapper library;
    private final Gson gson;
    private final TypeToken<T> type;

    ForeignAdapter(ForeignMapper library, Gson gson, TypeToken<T> type) {
        this.library = library;
        this.gson = gson;
        this.type = type;
    }

    /** See {@link ForeignMapper#aliasesIn}. */
    public Optional<Map<String, String>> aliases() {
        return library.aliasesIn(type.getRawType());
    }

    @Override
    public void write(JsonWriter out, @Nullable T value) throws IOException {
        if (value == null) {
            out.nullValue();
            return;
        }
        String text;
        try {
            text = library.write(value, type.getType(), this);
        } catch (IOException | RuntimeException failure) {
            throw unfit(failure, "$");
        }
        try {
            out.jsonValue(text);
        } catch (UnsupportedOperationException makesATree) {
            boolean before = out.getSerializeNulls();
            out.setSerializeNulls(true);
            gson.getAdapter(JsonElement.class).write(out, JsonParser.parseString(text));
            out.setSerializeNulls(before);
        }
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // It was asked for a T. Gson's adapters return null for null.
    public T read(JsonReader in) throws IOException {
        if (in.peek() == JsonToken.NULL) {
            in.nextNull();
            return null;
        }
        String text = JsonText.next(in);
        try {
            Object read = library.read(text, type.getType(), this);
            return (T) Optional.ofNullable(read)
                    .flatMap(value -> KotlinClass.of(value.getClass()))
                    .filter(KotlinClass::isObject)
                    .map(KotlinClass::onlyInstance)
                    .orElse(read);
        } catch (IOException | RuntimeException failure) {
            throw unfit(failure, in.getPreviousPath());
        }
    }

    @Override
    public String write(@Nullable Object value, Type declared) {
        return gson.toJson(value, declared);
    }

    @Override
    public @Nullable Object read(String text, Type declared) {
        JsonReader in = new CutTextReader(new StringReader(text));
        in.setNestingLimit(Integer.MAX_VALUE); // The whole has kept the limit.
        try {
            return gson.getAdapter(TypeToken.get(declared)).read(in);
        } catch (IOException | RuntimeException failure) {
            throw JsonFailures.of(failure, in.getPath());
        }
    }

    private JsonException unfit(Exception failure, String start) {
        String path = start + library.pathOf(failure);
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof JsonException handedBack) {
                return JsonFailures.below(path, handedBack);
            }
        }
        return JsonFailures.of(failure, path);
    }
}
