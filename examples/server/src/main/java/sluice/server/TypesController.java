package sluice.server;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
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
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Reads every common type into Java and writes it again. */
@RestController
final class TypesController {
    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
    @JsonSubTypes({@JsonSubTypes.Type(Circle.class), @JsonSubTypes.Type(Square.class)})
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

    @PostMapping("/types")
    Everything echo(@RequestBody Everything sent) {
        return sent;
    }

    @GetMapping("/times")
    List<Object> times(
            @RequestParam Instant instant, @RequestParam OffsetDateTime offset, @RequestParam LocalDate day) {
        return List.of(instant, offset.toInstant(), day);
    }
}
