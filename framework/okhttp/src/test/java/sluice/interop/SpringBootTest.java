package sluice.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.call;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.Charset;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.form.Field;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.http.StatusException;
import sluice.json.Json;
import sluice.store.State;
import sluice.testing.TestStore;

@Tag("interop")
class SpringBootTest {
    sealed interface Shape {}

    record Circle(double radius) implements Shape {}

    record Square(int side) implements Shape {}

    @SuppressWarnings("ArrayRecordComponent") // Arrays are among the types.
    record Everything(
            String text,
            char letter,
            boolean flag,
            byte tiny,
            short small,
            int count,
            long id,
            float ratio,
            double measure,
            BigDecimal price,
            BigInteger huge,
            byte[] bytes,
            int[] numbers,
            UUID uuid,
            URI uri,
            Currency currency,
            Locale locale,
            Locale scripted,
            Charset charset,
            TimeZone timeZone,
            Instant instant,
            Date date,
            LocalDate day,
            LocalTime time,
            LocalDateTime local,
            OffsetDateTime offset,
            OffsetTime offsetTime,
            ZonedDateTime zoned,
            ZoneId zone,
            ZoneOffset zoneOffset,
            Duration duration,
            Period period,
            Year year,
            YearMonth yearMonth,
            MonthDay monthDay,
            Month month,
            DayOfWeek weekday,
            Optional<String> present,
            Optional<String> absent,
            OptionalInt optionalInt,
            OptionalLong optionalLong,
            List<Shape> shapes,
            Set<String> tags,
            Map<LocalDate, Long> byDay,
            Map<String, Object> untyped) {}

    static final ZonedDateTime AT = ZonedDateTime.parse("2030-01-31T09:30:00.123456789+01:00[Europe/Paris]");
    static final Everything SENT = new Everything(
            "<\"é😀\">\n",
            'ß',
            true,
            (byte) -128,
            Short.MIN_VALUE,
            Integer.MAX_VALUE,
            Long.MAX_VALUE,
            0.1f,
            1e-300,
            new BigDecimal("12345678901234567890.10"),
            BigInteger.TEN.pow(30),
            new byte[] {-5, -1, 0},
            new int[] {1, 2},
            UUID.randomUUID(),
            URI.create("https://example.com/a%20b?c=d"),
            Currency.getInstance("EUR"),
            Locale.UK,
            Locale.forLanguageTag("zh-Hant-TW"),
            UTF_8,
            TimeZone.getTimeZone("Asia/Tokyo"),
            AT.toInstant(),
            Date.from(AT.toInstant()),
            AT.toLocalDate(),
            LocalTime.of(9, 30),
            AT.toLocalDateTime(),
            AT.toOffsetDateTime(),
            AT.toOffsetDateTime().toOffsetTime(),
            AT,
            AT.getZone(),
            AT.getOffset(),
            Duration.ofMinutes(90),
            Period.of(1, 2, 3),
            Year.of(2030),
            YearMonth.from(AT),
            MonthDay.from(AT),
            Month.FEBRUARY,
            DayOfWeek.FRIDAY,
            Optional.of("here"),
            Optional.empty(),
            OptionalInt.of(1),
            OptionalLong.empty(),
            List.of(new Circle(1.5), new Square(2)),
            Set.of("a", "b"),
            Map.of(AT.toLocalDate(), 7L),
            Map.of("list", List.of(1L, "two", true)));

    static Peer spring;

    @BeforeAll
    static void start() throws Exception {
        spring = Peer.spring();
    }

    @AfterAll
    static void stop() {
        spring.close();
    }

    static TestStore store(Json.Format... formats) {
        Json json = Json.of(Json.gsonBuilder()
                .registerTypeAdapterFactory(Json.sealed(Shape.class, "type"))
                .registerTypeAdapterFactory(Json.writing(formats))
                .create());
        return TestStore.of(Http.builder(spring.url()).json(json).build());
    }

    @Test
    void everyCommonTypeComesBackInBothForms() throws Throwable {
        for (Json.Format[] formats : List.of(new Json.Format[0], Json.Format.values())) {
            try (TestStore test = store(formats)) {
                Everything back = call(
                        test,
                        Decoder.of(Everything.class),
                        Endpoint.post("types").json(SENT));
                // Jackson moves these two to UTC.
                assertThat(back.offset).isAtSameInstantAs(SENT.offset);
                assertThat(back.zoned.toInstant()).isEqualTo(AT.toInstant());
                assertThat(back)
                        .usingRecursiveComparison()
                        .ignoringFields("offset", "zoned", "scripted")
                        .isEqualTo(SENT);
                assertThat(back.scripted).isEqualTo(formats.length == 0 ? Locale.TAIWAN : SENT.scripted);
            }
        }
    }

    @Test
    void timesInAQueryAreUnderstood() throws Throwable {
        OffsetDateTime minute = OffsetDateTime.parse("2030-01-31T09:30+01:00");
        try (TestStore test = store()) {
            assertThat(call(
                            test,
                            Decoder.listOf(String.class),
                            Endpoint.get("times")
                                    .query("instant", minute.toInstant())
                                    .query("offset", minute)
                                    .query("day", minute.toLocalDate())))
                    .containsExactly("2030-01-31T08:30:00Z", "2030-01-31T08:30:00Z", "2030-01-31");
        }
    }

    @Test
    void aRejectedPasswordIsEchoedButNotQuoted() {
        try (TestStore test = store()) {
            assertThatThrownBy(() ->
                            call(test, Endpoint.post("accounts").json(Map.of("name", "ann", "password", "hunter\"2"))))
                    .isInstanceOfSatisfying(
                            StatusException.class,
                            failed -> assertThat(failed.text()).contains("hunter"))
                    .message()
                    .contains("answered 400")
                    .doesNotContain("hunter");
        }
    }

    @Test
    void problemDetailsAreTyped() {
        try (TestStore test = store()) {
            StatusException failed = (StatusException) catchThrowable(
                    () -> call(test, Endpoint.post("accounts").json(Map.of("name", "admin"))));
            StatusException.Problem problem = failed.problem().orElseThrow();
            assertThat(problem.type()).hasToString(spring.url() + "problems/taken");
            assertThat(problem.status()).isEqualTo(409);
            assertThat(problem.detail()).contains("The name is taken");
            assertThat(problem.extensions()).containsOnlyKeys("errors");
        }
    }

    record Account(String name, String email, String password) {}

    @Test
    void springsErrorsLandOnTheFieldsOfAForm() {
        Field<Account, String> name = Field.of("name", Account::name);
        Field<Account, String> password =
                Field.of("password", Account::password).secret();
        AsyncAction<Account, Void> signUp = AsyncAction.of(
                "signUp",
                Http.worker(
                        Void.class,
                        (Account account, State state) ->
                                Endpoint.post("accounts").json(account)));
        OpenForm<Account> form = Form.ofNew(
                        "account",
                        new Account("", "", ""),
                        List.of(name, password),
                        (blank, draft) ->
                                new Account(draft.get(name), draft.isChanged(name) ? "" : "x", draft.get(password)))
                .submitsTo(signUp)
                .at(NONE);
        try (TestStore test = store()) {
            List<String> general = test.values(form.message());
            test.dispatch(form.set(password, "sesame"));
            assertThat(test.run(form.submit())).isCompletedWithValue(false);
            assertThat(List.of(test.get(form.message(name)), test.get(form.message(password))))
                    .containsExactly("Enter a name", "Too short");
            assertThat(general).endsWith("email: That is no address");
            assertThat(test.actions().toString()).doesNotContain("sesame");

            test.dispatch(form.set(name, "admin"));
            test.dispatch(form.set(password, "open sesame, please"));
            test.dispatch(form.submit());
            assertThat(test.get(form.message(name))).isEqualTo("Choose another name");
            test.dispatch(form.set(name, "ann"));
            assertThat(test.run(form.submit())).isCompletedWithValue(true);
        }
    }
}
