package sluice.json.internal;

import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Takes JSON apart and puts it together as text, which needs a tenth of the memory of a tree. Any thread. */
public final class JsonText {
    private JsonText() {}

    /** Returns the next value, with its numbers as they are spelt and no white space. */
    public static String next(JsonReader in) throws IOException {
        StringWriter text = new StringWriter();
        JsonWriter out = new JsonWriter(text);
        int depth = 0;
        do {
            depth += copyToken(in, out);
        } while (depth > 0);
        return Text.withLoneSurrogatesEscaped(text.toString());
    }

    private static int copyToken(JsonReader in, JsonWriter out) throws IOException {
        switch (in.peek()) {
            case BEGIN_ARRAY -> {
                in.beginArray();
                out.beginArray();
                return 1;
            }
            case BEGIN_OBJECT -> {
                in.beginObject();
                out.beginObject();
                return 1;
            }
            case END_ARRAY -> {
                in.endArray();
                out.endArray();
                return -1;
            }
            case END_OBJECT -> {
                in.endObject();
                out.endObject();
                return -1;
            }
            case NAME -> out.name(in.nextName());
            case NUMBER -> out.jsonValue(in.nextString());
            case BOOLEAN -> out.value(in.nextBoolean());
            case NULL -> {
                in.nextNull();
                out.nullValue();
            }
            case STRING, END_DOCUMENT -> out.value(in.nextString());
        }
        return 0;
    }

    /** Returns the elements of the next value, which is an array. */
    public static List<String> elements(JsonReader in) throws IOException {
        List<String> elements = new ArrayList<>();
        in.beginArray();
        while (in.hasNext()) {
            elements.add(next(in));
        }
        in.endArray();
        return elements;
    }

    /** Returns the members of the next value, which is an object. */
    public static Map<String, String> members(JsonReader in) throws IOException {
        Map<String, String> members = new LinkedHashMap<>();
        in.beginObject();
        while (in.hasNext()) {
            members.put(in.nextName(), next(in));
        }
        in.endObject();
        return members;
    }

    /** Returns the array of these elements. */
    public static String array(List<String> elements) {
        StringJoiner array = new StringJoiner(",", "[", "]");
        elements.forEach(array::add);
        return array.toString();
    }

    /** Returns the object of these members. */
    public static String object(Map<String, String> members) {
        StringJoiner object = new StringJoiner(",", "{", "}");
        members.forEach((name, value) -> object.add(quoted(name) + ":" + value));
        return object.toString();
    }

    /** Returns a text as a JSON string. */
    public static String quoted(String text) {
        return Text.withLoneSurrogatesEscaped(new JsonPrimitive(text).toString());
    }
}
