package sluice.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sluice.json.internal.stored.StoredJson;

/** What real back ends send, and what could not be read back. */
class ServerFormsTest {
    final Json json = Json.standard();

    static Json with(TypeAdapterFactory factory) {
        return Json.of(Json.gsonBuilder().registerTypeAdapterFactory(factory).create());
    }

    @SuppressWarnings("ArrayRecordComponent") // That is the case under test.
    record Mixed(byte[] bytes, Locale locale, ZonedDateTime at) {}

    static final Mixed MIXED =
            new Mixed(new byte[] {-5, -1}, Locale.UK, ZonedDateTime.parse("2030-01-31T09:30+01:00[Europe/Paris]"));

    @Test
    void bothFormsAreReadAndGsonsIsWrittenUnlessAnotherIsChosen() {
        String gsons = "{\"bytes\":[-5,-1],\"locale\":\"en_GB\",\"at\":\"2030-01-31T09:30:00+01:00[Europe/Paris]\"}";
        String servers = "{\"bytes\":\"+/8=\",\"locale\":\"en-GB\",\"at\":\"2030-01-31T09:30:00+01:00\"}";
        Json chosen = with(Json.writing(Json.Format.values()));
        assertThat(json.write(MIXED)).isEqualTo(gsons);
        assertThat(chosen.write(MIXED)).isEqualTo(servers);
        assertThat(StoredJson.of(chosen).write(MIXED, TypeToken.get(Mixed.class)))
                .isEqualTo(gsons);
        for (String text : List.of(gsons, servers, servers.replace("+/8=", "-_8"))) {
            Mixed read = json.read(text, Mixed.class);
            assertThat(read.bytes).isEqualTo(MIXED.bytes);
            assertThat(read.locale).isEqualTo(Locale.UK);
        }
        assertThatThrownBy(() -> json.read("{\"bytes\":\"no base 64\"}", Mixed.class))
                .hasMessageContaining("Base64")
                .hasMessageEndingWith("$.bytes");
        assertThatThrownBy(() -> json.read("\"British English\"", Locale.class))
                .hasMessageContaining("a locale like en-GB");
    }

    @Test
    void everyLocaleComesBackFromEitherForm() {
        List<Locale> all = new ArrayList<>(List.of(Locale.getAvailableLocales()));
        Stream.of("de-DE-u-co-phonebk", "zh-Hant-u-nu-hanidec", "en-x-own", "sr-Latn")
                .map(Locale::forLanguageTag)
                .forEach(all::add);
        for (Locale locale : all) {
            assertThat(json.read(json.write(locale), Locale.class)).isEqualTo(locale);
            assertThat(json.read('"' + locale.toLanguageTag() + '"', Locale.class)
                            .toLanguageTag())
                    .isEqualTo(locale.toLanguageTag());
        }
    }

    enum State {
        OPEN,
        UNKNOWN
    }

    @Test
    void anUnknownConstantBecomesTheFallback() {
        Json lenient = with(Json.unknownAs(State.UNKNOWN));
        assertThat(lenient.read("[\"OPEN\",\"NEW\",7,null]", State[].class))
                .containsExactly(State.OPEN, State.UNKNOWN, State.UNKNOWN, null);
        assertThatThrownBy(() -> lenient.read("[{}]", State[].class)).isInstanceOf(JsonException.class);
        assertThatThrownBy(() -> lenient.read("\"NEW\"", DayOfWeek.class)).isInstanceOf(JsonException.class);
    }

    sealed interface Shape {}

    record Circle(int radius, Optional<String> label) implements Shape {}

    record Group(String kind, List<Shape> parts) implements Shape {}

    @Test
    void aSealedTypeIsMappedByItsTypeField() {
        Json named = with(Json.sealed(Shape.class, "kind", Map.of(Circle.class, "circle", Group.class, "group")));
        Shape group = new Group("group", List.of(new Circle(1, Optional.empty())));
        String text = "{\"kind\":\"group\",\"parts\":[{\"kind\":\"circle\",\"radius\":1,\"label\":null}]}";
        assertThat(named.write(group)).isEqualTo(text);
        assertThat(named.read(text, Shape.class)).isEqualTo(group);
        assertThat(with(Json.sealed(Shape.class, "@type")).read("{\"radius\":2,\"@type\":\"Circle\"}", Shape.class))
                .isEqualTo(new Circle(2, Optional.empty()));

        StoredJson stored = StoredJson.of(named);
        TypeToken<Shape> type = TypeToken.get(Shape.class);
        assertThat(stored.read(stored.write(group, type), type)).isEqualTo(group);

        assertThatThrownBy(() -> named.read("[" + text.replace("circle", "square") + "]", Shape[].class))
                .hasMessage("Expected one of [circle, group] but found \"square\" at $[0].parts[0].kind");
        assertThatThrownBy(() -> named.read("[" + text.replace(":1", ":1.5") + "]", Shape[].class))
                .hasMessageEndingWith("at $[0].parts[0].radius");
        assertThatThrownBy(() -> named.read("[" + text.replace(":1", ":[]") + "]", Shape[].class))
                .hasMessageEndingWith("at $[0].parts[0].radius");
        assertThatThrownBy(() -> Json.sealed(Shape.class, "kind", Map.of(Circle.class, "circle")))
                .hasMessageContaining("Group needs a name");
        assertThatThrownBy(() -> named.write(new Group("other", List.of())))
                .hasMessageContaining("has a field \"kind\" of its own");
        assertThatThrownBy(() -> with(Json.sealed(Shape.class, "radius")).write(new Circle(1, Optional.empty())))
                .hasMessageContaining("of its own");
        assertThatThrownBy(() -> Json.sealed(Runnable.class, "kind")).hasMessageContaining("not a sealed");
    }

    @Test
    void theLastOfEqualKeysCountsInAMap() {
        assertThat(json.read("{\"1\":\"b\",\"1\":\"c\"}", new TypeToken<TreeMap<Long, String>>() {}))
                .isEqualTo(Map.of(1L, "c"));
        assertThatThrownBy(() -> json.read("{\"x\":1}", new TypeToken<Map<Long, Long>>() {}))
                .hasMessageEndingWith("at $.x");
    }

    @Test
    void aNumberOverTheLimitSaysSo() {
        for (int digits : new int[] {1001, 1024, 5000}) {
            assertThatThrownBy(() -> json.read("[" + "7".repeat(digits) + "]", Object.class))
                    .hasMessageContaining("limit is 1000 digits");
        }
    }

    @Test
    @SuppressWarnings("unused") // Gson would read the field.
    void whatCannotBeReadBackIsNotWritten() {
        record Key(int id) {}
        Object anonymous = new Object() {
            final String title = "Milk";
        };
        List<Object> circular = new ArrayList<>();
        circular.add(List.of(circular));
        for (Object unfit : List.of(
                anonymous,
                new Object() {},
                List.of(anonymous),
                Map.of(new Key(1), 1),
                new JsonPrimitive(Double.NaN),
                BigInteger.TEN.pow(2000),
                circular)) {
            assertThatThrownBy(() -> json.write(unfit)).isInstanceOf(JsonException.class);
        }
        assertThatThrownBy(() -> json.nestingLimit(1).write(List.of("[", List.of())))
                .hasMessageContaining("Nesting limit 1");
        assertThat(json.nestingLimit(1).write(List.of("\"["))).isEqualTo("[\"\\\"[\"]");
    }

    @Test
    void halfACharacterIsEscapedAndComesBack() {
        String cut = "cut " + (char) 0xD83D;
        assertThat(json.write(cut)).isEqualTo("\"cut \\ud83d\"");
        assertThat(json.read(json.write(Map.of(cut, cut)), Object.class)).isEqualTo(Map.of(cut, cut));
    }

    @Test
    @SuppressWarnings("UnusedMethod") // Gson calls the constructor.
    void anErrorQuotesNeitherALongValueNorTheOtherFields() {
        record Account(String password, int age, UUID id) {
            Account {
                if (age < 0) {
                    throw new IllegalArgumentException("Too young");
                }
            }
        }
        assertThatThrownBy(() -> json.read("{\"password\":\"hunter2\",\"age\":-1}", Account.class))
                .hasMessageContaining("Too young")
                .satisfies(error -> assertThat(org.assertj.core.util.Throwables.getStackTrace(error))
                        .doesNotContain("hunter2"));
        for (String field : List.of("id", "age")) {
            assertThatThrownBy(() -> json.read("{\"" + field + "\":\"" + "x".repeat(5000) + "\"}", Account.class))
                    .satisfies(error -> assertThat(org.assertj.core.util.Throwables.getStackTrace(error))
                            .doesNotContain("x".repeat(250)));
        }
    }

    @Test
    void aStreamsOwnFailureIsNotTakenForBadJson() throws IOException {
        assertThat(json.read(new StringReader(" [1]"), TypeToken.get(int[].class)))
                .containsExactly(1);
        IOException broken = new IOException("broken");
        Reader breaking = new FilterReader(new StringReader("[1,")) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                int read = super.read(buffer, offset, length);
                if (read < 0) {
                    throw broken;
                }
                return read;
            }
        };
        assertThatThrownBy(() -> json.read(breaking, TypeToken.get(JsonElement.class)))
                .isSameAs(broken);
    }
}
