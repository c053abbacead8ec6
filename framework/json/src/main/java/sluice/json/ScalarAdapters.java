package sluice.json;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Refuses the scalars that Gson would round, wrap or turn into null or false without a word. */
final class ScalarAdapters implements TypeAdapterFactory {
    private static final int LONGEST_NUMBER = 1000;

    interface Parser {
        Object parse(String text);
    }

    private static final Map<Class<?>, Parser> EXACT = Map.of(
            float.class,
            ScalarAdapters::finiteFloat,
            Float.class,
            ScalarAdapters::finiteFloat,
            long.class,
            ScalarAdapters::exactLong,
            Long.class,
            ScalarAdapters::exactLong,
            short.class,
            text -> decimal(text).shortValueExact(),
            Short.class,
            text -> decimal(text).shortValueExact(),
            byte.class,
            text -> decimal(text).byteValueExact(),
            Byte.class,
            text -> decimal(text).byteValueExact());

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        Class<?> raw = type.getRawType();
        Parser exact = EXACT.get(raw);
        if (exact == null && !raw.isEnum() && raw != boolean.class && raw != Boolean.class) {
            return null;
        }
        TypeAdapter<T> standard = gson.getDelegateAdapter(this, type);
        return new BuiltInAdapter<T>(standard) {
            @Override
            public void write(JsonWriter out, T value) throws IOException {
                standard.write(out, value);
            }

            @Override
            @SuppressWarnings("unchecked") // The parser was chosen by this type.
            public T read(JsonReader in) throws IOException {
                JsonToken next = in.peek();
                if (next != JsonToken.STRING && next != JsonToken.NUMBER) {
                    return standard.read(in);
                }
                Parser parser = exact != null ? exact : text -> named(standard, raw, text);
                return (T) parse(in, raw.getSimpleName(), parser);
            }
        };
    }

    /** Reads one scalar as text, and turns a failure to parse it into an error that shows the value. */
    static Object parse(JsonReader in, String expected, Parser parser) throws IOException {
        String text = in.nextString();
        try {
            return parser.parse(text);
        } catch (RuntimeException unfit) {
            String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
            throw new JsonException(
                    "Expected " + expected + " but found \"" + shown + "\"", in.getPreviousPath(), null);
        }
    }

    private static Object named(TypeAdapter<?> standard, Class<?> raw, String text) {
        if (!raw.isEnum() && !text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw new IllegalArgumentException();
        }
        return requireNonNull(standard.fromJsonTree(new JsonPrimitive(text)));
    }

    private static float finiteFloat(String text) {
        float value = decimal(text).floatValue();
        if (Float.isInfinite(value)) {
            throw new ArithmeticException();
        }
        return text.startsWith("-") ? Math.copySign(value, -1) : value; // BigDecimal has no negative zero.
    }

    private static long exactLong(String text) {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException notPlain) {
            return decimal(text).longValueExact();
        }
    }

    private static BigDecimal decimal(String text) {
        if (text.length() > LONGEST_NUMBER) {
            throw new NumberFormatException();
        }
        return new BigDecimal(text);
    }

    /** For untyped values: a Long if it is whole and fits, else a BigDecimal. */
    static Number exactNumber(JsonReader in) throws IOException {
        return (Number) parse(in, "a number", text -> {
            BigDecimal number = decimal(text);
            return number.scale() == 0 && number.unscaledValue().bitLength() < 64
                    ? (Object) number.longValue()
                    : number;
        });
    }
}
