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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** For the common kinds of value, an unsigned number that never falls as the value rises. Any thread. */
final class NumberKeys {
    private static final Map<Class<?>, ToLongFunction<Object>> BY_KIND = new HashMap<>();
    private static final Set<Class<?>> EXACT = new HashSet<>();
    private static final long FIRST_DAY = LocalDate.MIN.toEpochDay();

    static {
        List.of(Byte.class, Short.class, Integer.class)
                .forEach(kind -> addExact(kind, number -> (long) number.intValue() - Integer.MIN_VALUE));
        addExact(Boolean.class, value -> value ? 1 : 0);
        addExact(Character.class, value -> value);
        addExact(LocalDate.class, date -> date.toEpochDay() - FIRST_DAY);
        List.of(Float.class, Double.class, BigInteger.class, BigDecimal.class)
                .forEach(kind -> add(kind, Number::doubleValue));
        BY_KIND.put(Long.class, value -> (Long) value - Long.MIN_VALUE);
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
        return kind.isEnum() ? value -> ((Enum<?>) value).ordinal() + 1L : BY_KIND.get(kind);
    }

    /** Returns whether only equal values have the same number, and none has 0, which is that of an empty cell. */
    static boolean isExact(Class<?> kind) {
        return kind.isEnum() || EXACT.contains(kind);
    }

    private static <T> void addExact(Class<T> kind, ToLongFunction<? super T> fromZero) {
        BY_KIND.put(kind, value -> fromZero.applyAsLong(kind.cast(value)) + 1);
        EXACT.add(kind);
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
