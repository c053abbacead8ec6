package sluice.json.internal.mapping;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonToken;
import java.time.ZonedDateTime;
import java.util.Base64;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.json.internal.Times;

/** Values that servers write in another form than Gson does. Both forms are read; Gson's is written unless chosen. */
@SuppressWarnings("unchecked") // Each adapter is chosen by its type.
public record ServerForms(Set<Json.Format> chosen) implements TypeAdapterFactory {
    private static final Map<Class<?>, ScalarAdapters.Parser> PARSERS = Map.of(
            byte[].class,
            text -> Base64.getDecoder()
                    .decode(text.replace('-', '+')
                            .replace('_', '/')
                            .replace("\n", "")
                            .replace("\r", "")),
            Calendar.class,
            text -> GregorianCalendar.from(ZonedDateTime.parse(text)));

    static boolean areRead(Class<?> type) {
        return PARSERS.containsKey(type);
    }

    static <T> TypeAdapter<T> reading(Class<?> type, TypeAdapter<T> below) {
        String expected = type == byte[].class ? "Base64" : "a date and time with an offset";
        ScalarAdapters.Parser parser = requireNonNull(PARSERS.get(type));
        return new BuiltInAdapter<T>(
                below,
                in -> in.peek() == JsonToken.STRING ? (T) ScalarAdapters.parse(in, expected, parser) : below.read(in));
    }

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        Function<Object, String> text = textOf(type.getRawType());
        if (text == null || Role.STORING.isOf(gson)) {
            return null;
        }
        TypeAdapter<T> below = gson.getDelegateAdapter(this, type);
        if (Mapping.writesOwn(below)) {
            return below;
        }
        return new BuiltInAdapter<T>(
                below, (out, value) -> out.value(value == null ? null : text.apply(value)), below::read);
    }

    private @Nullable Function<Object, String> textOf(Class<?> type) {
        if (type == byte[].class && chosen.contains(Json.Format.BYTES_AS_BASE64)) {
            return bytes -> Base64.getEncoder().encodeToString((byte[]) bytes);
        }
        if (type == Locale.class && chosen.contains(Json.Format.LOCALE_AS_TAG)) {
            return locale -> ((Locale) locale).toLanguageTag();
        }
        return type == ZonedDateTime.class && chosen.contains(Json.Format.ZONED_WITHOUT_REGION)
                ? zoned -> Times.text(((ZonedDateTime) zoned).toOffsetDateTime())
                : null;
    }
}
