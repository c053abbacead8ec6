package sluice.json.internal;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Date;

/** The one text of a date or time, in a body and in a URL. Any thread. */
public final class Times {
    private Times() {}

    /**
     * Returns ISO 8601 with the seconds, which toString leaves out and RFC 3339 requires; for other values, toString.
     */
    public static String text(Object value) {
        if (value instanceof OffsetDateTime || value instanceof ZonedDateTime || value instanceof LocalDateTime) {
            return DateTimeFormatter.ISO_DATE_TIME.format((TemporalAccessor) value);
        }
        if (value instanceof LocalTime || value instanceof OffsetTime) {
            return DateTimeFormatter.ISO_TIME.format((TemporalAccessor) value);
        }
        return value.getClass() == Date.class ? ((Date) value).toInstant().toString() : value.toString();
    }
}
