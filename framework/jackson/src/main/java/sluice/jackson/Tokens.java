package sluice.jackson;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;

/** Copies the value that a parser of either version stands on. Jackson's own copy would round its decimals. */
final class Tokens {
    interface Step<T> {
        T get() throws IOException;
    }

    private Tokens() {}

    static String copy(Enum<?> first, Step<Enum<?>> next, Step<String> text) throws IOException {
        StringWriter copy = new StringWriter();
        JsonWriter out = new JsonWriter(copy);
        int depth = 0;
        for (Enum<?> token = first; ; token = next.get()) {
            switch (token.name()) {
                case "START_OBJECT" -> out.beginObject();
                case "START_ARRAY" -> out.beginArray();
                case "END_OBJECT" -> out.endObject();
                case "END_ARRAY" -> out.endArray();
                case "FIELD_NAME", "PROPERTY_NAME" -> out.name(text.get());
                case "VALUE_STRING" -> out.value(text.get());
                default -> out.jsonValue(text.get());
            }
            depth += token.name().startsWith("START_") ? 1 : token.name().startsWith("END_") ? -1 : 0;
            if (depth == 0) {
                return copy.toString();
            }
        }
    }
}
