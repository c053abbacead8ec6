package sluice.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import com.google.gson.Strictness;
import com.google.gson.TypeAdapter;
import com.google.gson.annotations.JsonAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.Date;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import sluice.json.internal.stored.StoredJson;

/** An application's adapters and settings work as they do with Gson alone. */
class OwnGsonTest {
    static Json with(UnaryOperator<GsonBuilder> settings) {
        return Json.of(settings.apply(Json.gsonBuilder()).create());
    }

    @Test
    void aDateFormatIsUsed() {
        Json json = with(it -> it.setDateFormat("dd.MM.yyyy"));
        assertThat(json.write(json.read("\"31.01.2030\"", Date.class))).isEqualTo("\"31.01.2030\"");
    }

    @Test
    void aHierarchyAdapterWinsAndItsMissingHalfIsTheStandardOne() {
        JsonDeserializer<Instant> seconds = (tree, type, context) -> Instant.ofEpochSecond(tree.getAsLong());
        JsonSerializer<Instant> millis = (time, type, context) -> new JsonPrimitive(time.toEpochMilli());
        Instant minute = Instant.ofEpochSecond(60);
        Json reads = with(it -> it.registerTypeHierarchyAdapter(Instant.class, seconds));
        assertThat(reads.read("60", Instant.class)).isEqualTo(minute);
        assertThat(reads.write(minute)).isEqualTo("\"1970-01-01T00:01:00Z\"");
        Json writes = with(it -> it.registerTypeHierarchyAdapter(Instant.class, millis));
        assertThat(writes.write(minute)).isEqualTo("60000");
        assertThat(writes.read("\"1970-01-01T00:01:00Z\"", Instant.class)).isEqualTo(minute);
        Json both = with(it -> it.registerTypeHierarchyAdapter(Instant.class, millis)
                .registerTypeHierarchyAdapter(Instant.class, seconds));
        assertThat(both.write(both.read("60", Instant.class))).isEqualTo("60000");
    }

    @Test
    void savedTimesKeepTheirFormUnderSettingsThatOnceHadNoEffect() {
        record Times(Instant at, Date day) {}
        JsonDeserializer<Instant> seconds = (tree, type, context) -> Instant.ofEpochSecond(tree.getAsLong());
        StoredJson stored = StoredJson.of(
                with(it -> it.setDateFormat("yyyy-MM-dd").registerTypeHierarchyAdapter(Instant.class, seconds)));
        String text = "{\"at\":\"1970-01-01T00:01:00Z\",\"day\":\"1970-01-01T00:01:00Z\"}";
        Times times = new Times(Instant.ofEpochSecond(60), Date.from(Instant.ofEpochSecond(60)));
        assertThat(stored.read(text, TypeToken.get(Times.class))).isEqualTo(times);
        assertThat(stored.unextended().read(text, TypeToken.get(Times.class))).isEqualTo(times);
        assertThat(stored.write(times, TypeToken.get(Times.class))).isEqualTo(text);
    }

    @Test
    void anAdapterForAllEnumsSeesNumbersAsNumbersAndMayGiveNull() {
        JsonDeserializer<DayOfWeek> byNumber =
                (tree, type, context) -> tree.getAsJsonPrimitive().isNumber() ? DayOfWeek.of(tree.getAsInt()) : null;
        Json json = with(it -> it.registerTypeHierarchyAdapter(Enum.class, byNumber));
        assertThat(json.read("[2,\"x\"]", DayOfWeek[].class)).containsExactly(DayOfWeek.TUESDAY, null);
    }

    sealed interface Event {}

    record Added(int id, Optional<String> note) implements Event {}

    @Test
    void aRecordBelowADeserializerGetsItsEmptyOptionalAndExactNumbers() {
        JsonDeserializer<Event> picking = (tree, type, context) -> context.deserialize(tree, Added.class);
        Json json = with(it -> it.registerTypeAdapter(Event.class, picking));
        assertThat(json.read("{\"id\":1}", Event.class)).isEqualTo(new Added(1, Optional.empty()));
        assertThat(json.read("{\"id\":1}", Added.class)).isEqualTo(new Added(1, Optional.empty()));
        assertThatThrownBy(() -> json.read("{\"id\":1.5}", Event.class)).hasMessageContaining("1.5");
    }

    @JsonAdapter(Keys.class)
    record Seen(Optional<String> keys) {}

    static final class Keys extends TypeAdapter<Seen> {
        @Override
        public Seen read(JsonReader in) {
            return new Seen(Optional.of(JsonParser.parseReader(in).toString()));
        }

        @Override
        public void write(JsonWriter out, Seen seen) {
            throw new UnsupportedOperationException();
        }
    }

    @Test
    void noAdapterOfTheApplicationSeesAKeyThatIsNotThere() {
        record Outer(
                Optional<String> absent,
                Seen inner,
                Object untyped,
                Map<Integer, Added> map,
                @JsonAdapter(Keys.class) Seen own) {}
        Outer outer = Json.standard()
                .read("{\"inner\":{},\"untyped\":{\"a\":{}},\"map\":{\"1\":{}},\"own\":{\"absent\":1}}", Outer.class);
        assertThat(outer)
                .isEqualTo(new Outer(
                        Optional.empty(),
                        new Seen(Optional.of("{}")),
                        Map.of("a", Map.of()),
                        Map.of(1, new Added(0, Optional.empty())),
                        new Seen(Optional.of("{\"absent\":1}"))));

        JsonDeserializer<Added> counting =
                (tree, type, context) -> new Added(tree.getAsJsonObject().size(), Optional.empty());
        assertThat(with(it -> it.registerTypeHierarchyAdapter(Event.class, counting))
                        .read("{}", Added.class)
                        .id)
                .isZero();
    }

    @Test
    void aSerializerAloneLeavesReadingAsItWas() {
        JsonSerializer<Event> named = (event, type, context) -> new JsonPrimitive("event");
        assertThat(with(it -> it.registerTypeHierarchyAdapter(Event.class, named))
                        .read("{}", Added.class)
                        .note)
                .isEmpty();
    }

    @Test
    void aNullInAMapChangesNoOtherEntry() {
        record Point(int x, String name) {}
        JsonSerializer<Event> named = (event, type, context) -> new JsonPrimitive("event");
        Json json = with(it -> it.enableComplexMapKeySerialization().registerTypeAdapter(Event.class, named));
        Map<Point, Event> complex = new LinkedHashMap<>();
        complex.put(new Point(1, null), new Added(1, Optional.empty()));
        complex.put(new Point(2, null), null);
        assertThat(json.write(complex, new TypeToken<Map<Point, Event>>() {}))
                .isEqualTo("[[{\"x\":1},\"event\"],[{\"x\":2},null]]");

        Map<String, Object> plain = new LinkedHashMap<>();
        plain.put("a", null);
        plain.put("b", List.of(new Point(1, null), new Added(2, Optional.empty())));
        assertThat(Json.standard().write(plain)).isEqualTo("{\"a\":null,\"b\":[{\"x\":1},{\"id\":2,\"note\":null}]}");
    }

    @Test
    void whatTheSettingsAllowIsRead() {
        assertThat(with(it -> it.setStrictness(Strictness.LENIENT)).read("{id:1}", Added.class).id)
                .isEqualTo(1);
        Json special = with(GsonBuilder::serializeSpecialFloatingPointValues);
        assertThat(special.read(special.write(new float[] {Float.NaN}), float[].class))
                .containsExactly(Float.NaN);
        Json prefixed = with(GsonBuilder::generateNonExecutableJson);
        assertThat(prefixed.read(prefixed.write(List.of(1)), int[].class)).containsExactly(1);
    }

    static final class ViaGson extends TypeAdapter<Map<String, Integer>> {
        @Override
        public Map<String, Integer> read(JsonReader in) {
            return new Gson().fromJson(in, new TypeToken<Map<String, Integer>>() {});
        }

        @Override
        public void write(JsonWriter out, Map<String, Integer> map) {
            throw new UnsupportedOperationException();
        }
    }

    @Test
    void aComponentsAdapterCanHandItsReaderToAnotherGson() {
        record Counts(@JsonAdapter(ViaGson.class) Map<String, Integer> counts, Optional<String> note) {}
        assertThat(Json.standard().read("{\"counts\":{\"a\":1}}", Counts.class))
                .isEqualTo(new Counts(Map.of("a", 1), Optional.empty()));
    }

    @Test
    void aChosenFormGivesWayToASerializer() {
        JsonSerializer<byte[]> hex =
                (bytes, type, context) -> new JsonPrimitive(HexFormat.of().formatHex(bytes));
        assertThat(with(it -> it.registerTypeAdapter(byte[].class, hex)
                                .registerTypeAdapterFactory(Json.writing(Json.Format.BYTES_AS_BASE64)))
                        .write(new byte[1]))
                .isEqualTo("\"00\"");
    }
}
