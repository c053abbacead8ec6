package sluice.json.internal.mapping;

import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.Times;

/**
 * The JDK's values that are one text in JSON, with java.time as ISO 8601. Spellings that leave no doubt are read too; a
 * bare number or a missing zone is refused.
 */
final class TextForms {
    private static final String WITH_OFFSET = "a date and time with an offset, like 2030-01-31T09:30:00Z,";

    private record Form(String expected, ScalarAdapters.Parser parser, Function<Object, String> text) {
        Form(String expected, ScalarAdapters.Parser parser) {
            this(expected, parser, Times::text);
        }
    }

    private record Respelling(Pattern pattern, String replacement) {
        Respelling(String pattern, String replacement) {
            this(Pattern.compile(pattern), replacement);
        }
    }

    private static final List<Respelling> TO_ISO = List.of(
            new Respelling("^(\\d{4}-\\d\\d-\\d\\d) ", "$1T"),
            new Respelling(" ?(UTC|GMT)$", "Z"),
            new Respelling(" ?([+-]\\d\\d):?(\\d\\d)$", "$1:$2"),
            new Respelling("(:\\d\\d(?:\\.\\d+)?[+-]\\d\\d)$", "$1:00"));

    private static final Map<Class<?>, Form> FORMS = Map.ofEntries(
            Map.entry(Instant.class, new Form(WITH_OFFSET, TextForms::instant)),
            Map.entry(
                    Date.class,
                    new Form(
                            WITH_OFFSET,
                            text -> Date.from(instant(text)),
                            date -> ((Date) date).toInstant().toString())),
            Map.entry(
                    OffsetDateTime.class,
                    new Form(WITH_OFFSET, text -> zoned(text).toOffsetDateTime())),
            Map.entry(ZonedDateTime.class, new Form(WITH_OFFSET, TextForms::zoned)),
            Map.entry(
                    LocalDateTime.class,
                    new Form("a date and time like 2030-01-31T09:30:00", text -> parsed(text, LocalDateTime::parse))),
            Map.entry(LocalDate.class, new Form("a date like 2030-01-31", LocalDate::parse)),
            Map.entry(LocalTime.class, new Form("a time like 09:30:00", LocalTime::parse)),
            Map.entry(OffsetTime.class, new Form("a time like 09:30:00Z", OffsetTime::parse)),
            Map.entry(YearMonth.class, new Form("a month like 2030-01", YearMonth::parse)),
            Map.entry(MonthDay.class, new Form("a day like --01-31", MonthDay::parse)),
            Map.entry(Year.class, new Form("a year", text -> Year.of(Integer.parseInt(text)))),
            Map.entry(Duration.class, new Form("a duration like PT30S", Duration::parse)),
            Map.entry(Period.class, new Form("a period like P3D", Period::parse)),
            Map.entry(ZoneOffset.class, new Form("an offset like +01:00", ZoneOffset::of)),
            Map.entry(ZoneId.class, new Form("a zone like Europe/Paris", ZoneId::of)),
            Map.entry(
                    TimeZone.class,
                    new Form(
                            "a zone like Europe/Paris",
                            text -> TimeZone.getTimeZone(ZoneId.of(text, ZoneId.SHORT_IDS)),
                            zone -> ((TimeZone) zone).getID())),
            Map.entry(Charset.class, new Form("a charset like UTF-8", Charset::forName)),
            Map.entry(Locale.class, new Form("a locale like en-GB", LocaleTexts::parse)));

    /** Their instances are of classes that the JDK does not name. */
    private static final List<Class<?>> ABSTRACT = List.of(ZoneId.class, TimeZone.class, Charset.class);

    private TextForms() {}

    @SuppressWarnings("unchecked") // The form was chosen by this type.
    static <T> @Nullable TypeAdapter<T> of(TypeToken<T> type) {
        Class<?> raw = type.getRawType();
        Form form = FORMS.containsKey(raw)
                ? FORMS.get(raw)
                : ABSTRACT.stream()
                        .filter(parent -> parent.isAssignableFrom(raw))
                        .map(FORMS::get)
                        .findFirst()
                        .orElse(null);
        if (form == null) {
            return null;
        }
        ScalarAdapters.Parser parser = text -> form.parser.parse(text.strip());
        return BuiltInAdapter.nullSafe((out, value) -> out.value(form.text.apply(value)), in ->
                (T) ScalarAdapters.parse(in, form.expected, parser));
    }

    private static Instant instant(String text) {
        return zoned(text).toInstant();
    }

    private static ZonedDateTime zoned(String text) {
        return Character.isLetter(text.charAt(0))
                ? ZonedDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME)
                : parsed(text, ZonedDateTime::parse);
    }

    private static <T> T parsed(String text, Function<String, T> parser) {
        if (isPlain(text)) {
            return parser.apply(text);
        }
        String iso = text;
        for (Respelling step : TO_ISO) {
            iso = step.pattern.matcher(iso).replaceFirst(step.replacement);
        }
        return parser.apply(iso);
    }

    /** Nearly all are, and need no respelling. */
    private static boolean isPlain(String text) {
        return text.indexOf(' ') < 0
                && (text.endsWith("Z") || (text.length() > 3 && text.charAt(text.length() - 3) == ':'));
    }
}
