package sluice.json.internal.mapping;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Month;
import java.util.Map;
import sluice.json.JsonException;
import sluice.json.internal.OverLimit;
import sluice.json.internal.Text;

/** Refuses the scalars that Gson would round, wrap or turn into null or false without a word. */
public final class ScalarAdapters {
    private static final int LONGEST_NUMBER = 1000;

    interface Parser {
        Object parse(String text);
    }

    private static final Map<Class<?>, Parser> EXACT = Map.of(
            float.class, ScalarAdapters::finiteFloat,
            Float.class, ScalarAdapters::finiteFloat,
            long.class, ScalarAdapters::exactLong,
            Long.class, ScalarAdapters::exactLong,
            int.class, text -> Math.toIntExact(exactLong(text)),
            Integer.class, text -> Math.toIntExact(exactLong(text)),
            short.class, text -> decimal(text).shortValueExact(),
            Short.class, text -> decimal(text).shortValueExact(),
            byte.class, text -> decimal(text).byteValueExact(),
            Byte.class, text -> decimal(text).byteValueExact());

    private ScalarAdapters() {}

    static boolean covers(Class<?> type) {
        return EXACT.containsKey(type) || type.isEnum() || type == boolean.class || type == Boolean.class;
    }

    @SuppressWarnings("unchecked") // The parser was chosen by this type.
    static <T> TypeAdapter<T> exact(Class<?> raw, TypeAdapter<T> standard) {
        Parser parser = EXACT.getOrDefault(raw, text -> named(standard, raw, text));
        boolean isFloat = raw == float.class || raw == Float.class;
        String expected = raw.getSimpleName();
        return new BuiltInAdapter<T>(standard, in -> {
            JsonToken next = in.peek();
            boolean mayBeSpecial = isFloat && next == JsonToken.STRING && in.getStrictness() == Strictness.LENIENT;
            return (next != JsonToken.STRING && next != JsonToken.NUMBER) || mayBeSpecial
                    ? standard.read(in)
                    : (T) parse(in, expected, parser);
        });
    }

    /** Reads one scalar as text, and turns a failure to parse it into an error that shows the value. */
    static Object parse(JsonReader in, String expected, Parser parser) throws IOException {
        String text = in.nextString();
        try {
            return parser.parse(text);
        } catch (OverLimit tooLong) {
            throw new JsonException(String.valueOf(tooLong.getMessage()), in.getPreviousPath(), tooLong);
        } catch (RuntimeException unfit) {

            throw new JsonException(
                    "Expected " + expected + " but found \"" + Text.cut(text, 40) + "\"", in.getPreviousPath(), null);
        }
    }

    private static Object named(TypeAdapter<?> standard, Class<?> raw, String text) {
        if (raw == Month.class && Character.isDigit(text.charAt(0))) {
            return Month.of(Integer.parseInt(text)); // As in ISO 8601, and as Jackson 3 writes it.
        }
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
            throw tooManyDigits();
        }
        return new BigDecimal(text);
    }

    static OverLimit tooManyDigits() {
        return new OverLimit("A number is too long: the limit is " + LONGEST_NUMBER + " digits");
    }

    /** For untyped values: a Long if it is whole and fits, else a BigDecimal. */
    public static Number exactNumber(JsonReader in) throws IOException {
        return (Number) parse(in, "a number", text -> {
            BigDecimal number = decimal(text);
            return number.scale() == 0 && number.unscaledValue().bitLength() < 64
                    ? (Object) number.longValue()
                    : number;
        });
    }
}
