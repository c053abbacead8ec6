package sluice.collection.internal.sort;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** For the common kinds of value, an unsigned number that never falls as the value rises. Any thread. */
final class NumberKeys {
    private static final Map<Class<?>, ToLongFunction<Object>> BY_KIND = new HashMap<>();

    static {
        List.of(Byte.class, Short.class, Integer.class, Float.class, Double.class, BigInteger.class, BigDecimal.class)
                .forEach(kind -> add(kind, Number::doubleValue));
        BY_KIND.put(Long.class, value -> (Long) value - Long.MIN_VALUE);
        add(Boolean.class, value -> value ? 1 : 0);
        add(Character.class, value -> value);
        add(LocalDate.class, date -> (double) date.toEpochDay());
        add(LocalTime.class, time -> (double) time.toNanoOfDay());
        add(LocalDateTime.class, time -> seconds(time.toInstant(ZoneOffset.UTC)));
        add(Instant.class, time -> seconds(time));
        add(OffsetDateTime.class, time -> seconds(time.toInstant()));
        add(ZonedDateTime.class, time -> seconds(time.toInstant()));
        add(Duration.class, time -> seconds(time.toSeconds(), time.toNanosPart()));
        add(Date.class, date -> (double) date.toInstant().toEpochMilli());
    }

    private NumberKeys() {}

    @SuppressWarnings("EnumOrdinal") // That is how enums compare.
    static @Nullable ToLongFunction<Object> of(Class<?> kind) {
        return kind.isEnum() ? value -> ((Enum<?>) value).ordinal() : BY_KIND.get(kind);
    }

    private static <T> void add(Class<T> kind, ToDoubleFunction<? super T> number) {
        BY_KIND.put(kind, value -> {
            long bits = Double.doubleToLongBits(number.applyAsDouble(kind.cast(value)));
            return bits < 0 ? ~bits : bits | Long.MIN_VALUE;
        });
    }

    private static double seconds(Instant time) {
        return seconds(time.getEpochSecond(), time.getNano());
    }

    /** Beyond 2^52 seconds the fraction is left out, since rounding twice could turn two times around. */
    private static double seconds(long seconds, int nanos) {
        return Math.abs((double) seconds) < 0x1p52 ? (double) seconds + nanos / 1e9 : (double) seconds;
    }
}
