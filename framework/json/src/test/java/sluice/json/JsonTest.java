package sluice.json;

import static java.time.Duration.ofMillis;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import com.google.gson.annotations.SerializedName;
import com.google.gson.reflect.TypeToken;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.collection.Entities;

class JsonTest {
    enum Colour {
        RED,
        @SerializedName("sea-green")
        GREEN
    }

    record Note(Optional<String> text, @SerializedName("by") Optional<Note> parent) {
        Note {
            requireNonNull(text);
            requireNonNull(parent);
        }
    }

    record Everything(
            UUID id,
            Colour colour,
            Instant at,
            LocalDate day,
            LocalDateTime local,
            LocalTime time,
            OffsetDateTime offset,
            ZonedDateTime zoned,
            ZoneId zone,
            Duration length,
            Period period,
            YearMonth month,
            Year year,
            Optional<Instant> seen,
            List<Note> notes) {}

    record Scalars(long id, short small, boolean done, Colour colour, Instant at, LocalDate day) {}

    final Json json = Json.standard();

    @Test
    void recordsWithTimeOptionalsIdsAndEnumsRoundTrip() {
        ZonedDateTime zoned = ZonedDateTime.parse("2030-03-04T05:06+01:00[Europe/Paris]");
        Everything all = new Everything(
                UUID.randomUUID(),
                Colour.GREEN,
                zoned.toInstant(),
                zoned.toLocalDate(),
                zoned.toLocalDateTime(),
                zoned.toLocalTime(),
                zoned.toOffsetDateTime(),
                zoned,
                zoned.getZone(),
                ofMillis(1500),
                Period.ofDays(3),
                YearMonth.from(zoned),
                Year.from(zoned),
                Optional.of(Instant.EPOCH),
                List.of(new Note(Optional.of("<\"é😀\">"), Optional.empty())));
        assertThat(json.read(json.write(all), Everything.class)).isEqualTo(all);
        assertThat(json.write(all)).contains("\"2030-03-04T05:06:00+01:00\"", "sea-green", "<\\\"é😀");
    }

    @Test
    void anAbsentKeyIsAnEmptyOptionalAtAnyDepth() {
        Note empty = new Note(Optional.empty(), Optional.empty());
        assertThat(json.read("{\"other\":{\"text\":[1]},\"by\":{}}", Note.class))
                .isEqualTo(new Note(Optional.empty(), Optional.of(empty)));
        assertThat(json.read(" ", new TypeToken<Optional<Note>>() {})).isEmpty();
    }

    @Test
    @SuppressWarnings("NullOptional") // That is the case under test.
    void clearingAFieldDiffersFromLeavingItAlone() {
        record Change(String title, Optional<String> due, Optional<String> note) {}
        assertThat(json.write(new Change(null, Optional.empty(), null))).isEqualTo("{\"due\":null}");
        assertThat(json.write(Collections.singletonMap("due", null))).isEqualTo("{\"due\":null}");
        assertThat(json.write(JsonParser.parseString("{\"due\":null}"))).isEqualTo("{\"due\":null}");
    }

    @Test
    void largeNumbersAreExact() {
        assertThat(json.read("{\"id\":9007199254740993.0}", Scalars.class).id).isEqualTo(9007199254740993L);
        assertThat(json.read("{\"id\":\"9223372036854775807\"}", Scalars.class).id)
                .isEqualTo(Long.MAX_VALUE);
        assertThat(json.read("[9007199254740993,92233720368547758070,0.1]", Object.class))
                .isEqualTo(List.of(9007199254740993L, new BigDecimal("92233720368547758070"), new BigDecimal("0.1")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2030-01-31T09:30:00Z",
                "2030-01-31T10:30:00.000+01:00",
                "2030-01-31T10:30:00+0100",
                "2030-01-31 10:30:00+01",
                "2030-01-31 09:30:00 UTC",
                "2030-01-31t09:30z",
                "Thu, 31 Jan 2030 09:30:00 GMT",
                "2030-01-31 04:30:00 -0500"
            })
    void spellingsThatLeaveNoDoubtAreRead(String text) {
        assertThat(json.read("\"" + text + "\"", Instant.class)).isEqualTo(Instant.parse("2030-01-31T09:30:00Z"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "id|9223372036854775808",
                "id|1.5",
                "id|1e999999999",
                "small|40000",
                "done|\"yes\"",
                "colour|\"BLUE\"",
                "at|1896082200",
                "at|\"2030-01-31T09:30:00\"",
                "day|\"01/02/2030\"",
                "day|\"2030-02-30\""
            })
    void aValueThatDoesNotFitIsRefusedByNameAndPath(String field, String value) {
        assertThatThrownBy(() -> json.read("[{},{\"" + field + "\":" + value + "}]", Scalars[].class))
                .hasMessageContaining(value.replace("\"", ""))
                .isInstanceOfSatisfying(
                        JsonException.class, error -> assertThat(error.path()).isEqualTo("$[1]." + field));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "null", "{} {}", "{id:1}", "{\"id\":1,}", "{\"id\":", "<html>", "[]"})
    void whatIsNotOneValueOfTheTypeIsRefused(String text) {
        assertThatThrownBy(() -> json.read(text, Scalars.class))
                .isInstanceOf(JsonException.class)
                .message()
                .doesNotContain("setStrictness", "https:");
    }

    @Test
    void nestingIsLimited() {
        assertThatThrownBy(() -> json.read("[".repeat(100_000), Object.class))
                .hasMessageContaining("Nesting limit 255");
        assertThatThrownBy(() -> json.nestingLimit(1).read("[[]]", Object.class))
                .hasMessageContaining("Nesting limit 1");
    }

    @Test
    void entitiesAreAnArrayAndNeedTheirKeyToBeRead() {
        TypeToken<Entities<Integer, String>> type = new TypeToken<>() {};
        Entities<Integer, String> words =
                Entities.keyedBy(String::length).put("bb").put("a");
        assertThat(json.write(words)).isEqualTo("[\"bb\",\"a\"]");
        assertThatThrownBy(() -> json.read("[]", type)).hasMessageContaining("Json.entities(String.class");
        Json keyed = Json.of(Json.gsonBuilder()
                .registerTypeAdapterFactory(Json.entities(String.class, String::length))
                .create());
        assertThat(keyed.read(json.write(words), type)).isEqualTo(words);
    }

    @Test
    void aClosedPackageIsNamedWithTheMissingOpens(@TempDir Path folder) throws Exception {
        Path info = Files.writeString(folder.resolve("module-info.java"), "module shop {}");
        Path item = Files.writeString(folder.resolve("Item.java"), "package shop.model; public record Item(int id) {}");
        Path classes = folder.resolve("classes");
        assertThat(javax.tools.ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-d", classes.toString(), info.toString(), item.toString()))
                .isZero();
        ModuleLayer boot = ModuleLayer.boot();
        Class<?> type = boot.defineModulesWithOneLoader(
                        boot.configuration()
                                .resolve(
                                        java.lang.module.ModuleFinder.of(classes),
                                        java.lang.module.ModuleFinder.of(),
                                        Set.of("shop")),
                        null)
                .findLoader("shop")
                .loadClass("shop.model.Item");
        assertThatThrownBy(() -> json.read("{}", type))
                .hasMessageContaining("Module shop needs 'opens shop.model to com.google.gson;'");
    }

    interface Shape {}

    record Circle(Optional<String> name) implements Shape {}

    @Test
    void anAdapterForAnInterfaceIsUsedWhereverThatIsTheDeclaredType() {
        record Drawing(Optional<Shape> one, List<Shape> list, Entities<Integer, Shape> keyed) {}
        JsonSerializer<Shape> tagged = (shape, type, context) -> new JsonPrimitive("circle");
        Json own = Json.of(
                Json.gsonBuilder().registerTypeAdapter(Shape.class, tagged).create());
        Shape circle = new Circle(Optional.empty());
        assertThat(own.write(new Drawing(
                        Optional.of(circle),
                        List.of(circle),
                        Entities.<Integer, Shape>keyedBy(shape -> 1).put(circle))))
                .isEqualTo("{\"one\":\"circle\",\"list\":[\"circle\"],\"keyed\":[\"circle\"]}");
        assertThat(own.write(circle, TypeToken.get(Shape.class))).isEqualTo("\"circle\"");
        assertThat(json.write(Optional.of(circle), new TypeToken<Optional<Shape>>() {}))
                .isEqualTo("{\"name\":null}");
    }

    @Test
    void anOverflowingFloatIsRefusedAndALegacyDateKeepsItsInstant() {
        assertThatThrownBy(() -> json.read("1e50", Float.class)).hasMessageContaining("1e50");
        assertThat(json.write(Date.from(Instant.ofEpochMilli(1001)))).isEqualTo("\"1970-01-01T00:00:01.001Z\"");
    }
}
