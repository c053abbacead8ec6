package sluice.json;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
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
import java.time.temporal.TemporalAccessor;
import java.util.Date;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** java.time as ISO 8601. Spellings that leave no doubt are read too; a bare number or a missing zone is refused. */
final class TimeAdapters implements TypeAdapterFactory {
    private static final String WITH_OFFSET = "a date and time with an offset, like 2030-01-31T09:30:00Z,";

    private record Form(String expected, ScalarAdapters.Parser parser) {}

    private static final Map<Class<?>, Form> FORMS = Map.ofEntries(
            Map.entry(Instant.class, new Form(WITH_OFFSET, text -> zoned(text).toInstant())),
            Map.entry(
                    Date.class,
                    new Form(WITH_OFFSET, text -> Date.from(zoned(text).toInstant()))),
            Map.entry(
                    OffsetDateTime.class,
                    new Form(WITH_OFFSET, text -> zoned(text).toOffsetDateTime())),
            Map.entry(ZonedDateTime.class, new Form(WITH_OFFSET, TimeAdapters::zoned)),
            Map.entry(
                    LocalDateTime.class,
                    new Form("a date and time like 2030-01-31T09:30:00", text -> LocalDateTime.parse(iso(text)))),
            Map.entry(LocalDate.class, new Form("a date like 2030-01-31", LocalDate::parse)),
            Map.entry(LocalTime.class, new Form("a time like 09:30:00", LocalTime::parse)),
            Map.entry(OffsetTime.class, new Form("a time like 09:30:00Z", OffsetTime::parse)),
            Map.entry(YearMonth.class, new Form("a month like 2030-01", YearMonth::parse)),
            Map.entry(MonthDay.class, new Form("a day like --01-31", MonthDay::parse)),
            Map.entry(Year.class, new Form("a year", text -> Year.of(Integer.parseInt(text)))),
            Map.entry(Duration.class, new Form("a duration like PT30S", Duration::parse)),
            Map.entry(Period.class, new Form("a period like P3D", Period::parse)),
            Map.entry(ZoneOffset.class, new Form("an offset like +01:00", ZoneOffset::of)),
            Map.entry(ZoneId.class, new Form("a zone like Europe/Paris", ZoneId::of)));

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        Class<?> raw = type.getRawType();
        Form form = FORMS.getOrDefault(raw, ZoneId.class.isAssignableFrom(raw) ? FORMS.get(ZoneId.class) : null);
        if (form == null) {
            return null;
        }
        return BuiltInAdapter.nullSafe(new TypeAdapter<T>() {
            @Override
            public void write(JsonWriter out, T value) throws IOException {
                out.value(withSeconds(value instanceof Date date ? date.toInstant() : value));
            }

            @Override
            @SuppressWarnings("unchecked") // The form was chosen by this type.
            public T read(JsonReader in) throws IOException {
                return (T) ScalarAdapters.parse(in, form.expected, text -> form.parser.parse(text.strip()));
            }
        });
    }

    /** toString leaves out zero seconds, which RFC 3339 requires. */
    private static String withSeconds(Object value) {
        if (value instanceof OffsetDateTime || value instanceof ZonedDateTime || value instanceof LocalDateTime) {
            return DateTimeFormatter.ISO_DATE_TIME.format((TemporalAccessor) value);
        }
        return value instanceof LocalTime || value instanceof OffsetTime
                ? DateTimeFormatter.ISO_TIME.format((TemporalAccessor) value)
                : value.toString();
    }

    private static ZonedDateTime zoned(String text) {
        if (Character.isLetter(text.charAt(0))) {
            return ZonedDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME);
        }
        return ZonedDateTime.parse(iso(text)
                .replaceFirst(" ?(UTC|GMT)$", "Z")
                .replaceFirst(" ?([+-]\\d\\d):?(\\d\\d)$", "$1:$2")
                .replaceFirst("(:\\d\\d(?:\\.\\d+)?[+-]\\d\\d)$", "$1:00"));
    }

    private static String iso(String text) {
        return text.replaceFirst("^(\\d{4}-\\d\\d-\\d\\d) ", "$1T");
    }
}
