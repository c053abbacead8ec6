package sluice.form;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Currency;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Checks;

/**
 * How a value is typed and shown, in the locale of the store's {@link Language}. Blank text is an empty field. A text
 * that is no value, or could be two, stays as it was typed and gets a message. Immutable, and usable on any thread.
 *
 * @param <V> the value
 */
public final class Notation<V> {
    /** Whole numbers. */
    public static final Notation<Integer> INTEGER =
            whole(Integer.MIN_VALUE, Integer.MAX_VALUE, BigDecimal::intValueExact);

    /** Whole numbers. */
    public static final Notation<Long> LONG = whole(Long.MIN_VALUE, Long.MAX_VALUE, BigDecimal::longValueExact);

    /** Exact numbers, with as many places as were typed. */
    public static final Notation<BigDecimal> DECIMAL = new Notation<>(NumberTexts::fraction, NumberTexts::print);

    /** Floating-point numbers. */
    public static final Notation<Double> DOUBLE = new Notation<>(
            (text, locale) -> NumberTexts.fraction(text, locale).doubleValue(),
            (value, locale) -> Double.isFinite(value)
                    ? NumberTexts.print(BigDecimal.valueOf(value).stripTrailingZeros(), locale)
                    : value.toString());

    /** Dates in the locale's short form, or as in ISO 8601. The year has four digits. */
    public static final Notation<LocalDate> DATE = new Notation<>(DateTexts::parse, DateTexts::print);

    /** Times of day. Where clocks have twelve hours, one that could be before or after noon is refused. */
    public static final Notation<LocalTime> TIME = new Notation<>(TimeTexts::parse, TimeTexts::print);

    /** A {@link #DATE}, and after it a {@link #TIME}. */
    public static final Notation<LocalDateTime> DATE_TIME =
            new Notation<>(TimeTexts::parseWithDate, TimeTexts::printWithDate);

    private final BiFunction<String, Locale, V> parse;
    private final BiFunction<V, Locale, String> print;

    private Notation(BiFunction<String, Locale, V> parse, BiFunction<V, Locale, String> print) {
        this.parse = parse;
        this.print = print;
    }

    private static <V extends Number> Notation<V> whole(long least, long most, Function<BigDecimal, V> exact) {
        return new Notation<>(
                (text, locale) -> {
                    try {
                        return exact.apply(NumberTexts.whole(text, locale));
                    } catch (ArithmeticException tooLarge) {
                        throw new Unreadable(Language.RANGE, String.valueOf(least), String.valueOf(most));
                    }
                },
                (value, locale) -> NumberTexts.print(BigDecimal.valueOf(value.longValue()), locale));
    }

    /**
     * Returns a notation of amounts, which have the currency's number of places and are never rounded. Its sign or code
     * may be typed, and is not printed.
     *
     * @throws IllegalArgumentException if it has no number of places, as gold has none
     */
    public static Notation<BigDecimal> money(Currency currency) {
        Checks.that(currency.getDefaultFractionDigits() >= 0, currency + " has no number of places. Use DECIMAL.");
        return new Notation<>(
                (text, locale) -> NumberTexts.money(text, locale, currency),
                (amount, locale) -> NumberTexts.printMoney(amount, locale, currency));
    }

    /**
     * Returns a notation of your own. Both functions must be quick and pure.
     *
     * @param parse gets text without the white space around it, and throws or returns null if that is no value
     * @param message what is shown then; {@code sluice.form.invalid} is a general one
     */
    public static <V> Notation<V> of(
            BiFunction<String, Locale, @Nullable V> parse, BiFunction<V, Locale, String> print, String message) {
        requireNonNull(parse, "parse");
        String key = Language.given(message).key();
        return new Notation<>(
                (text, locale) -> {
                    try {
                        return requireNonNull(parse.apply(text, locale));
                    } catch (RuntimeException noValue) {
                        throw new Unreadable(key);
                    }
                },
                requireNonNull(print, "print"));
    }

    /**
     * Returns a notation that takes only the values from {@code least} to {@code most}, and names them if it refuses.
     */
    public static <V extends Comparable<? super V>> Notation<V> between(Notation<V> notation, V least, V most) {
        return new Notation<>(
                (text, locale) -> {
                    V value = notation.parse(text, locale);
                    if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
                        throw new Unreadable(
                                Language.RANGE, notation.format(least, locale), notation.format(most, locale));
                    }
                    return value;
                },
                notation.print);
    }

    /**
     * Reads a text outside a form. A blank one gives nothing.
     *
     * @throws IllegalArgumentException if it is no value, with the message that a form would show
     */
    public Optional<V> read(String text, Language language) {
        try {
            return text.isBlank() ? Optional.empty() : Optional.of(parse(text, language.locale));
        } catch (Unreadable noValue) {
            throw new IllegalArgumentException(language.text(noValue.reason), noValue);
        }
    }

    /** Returns the text of a value as a form shows it, or "" for null. */
    public String print(@Nullable V value, Language language) {
        return format(value, language.locale);
    }

    V parse(String text, Locale locale) {
        return parse.apply(text.strip(), locale);
    }

    String format(@Nullable V value, Locale locale) {
        return value == null ? "" : print.apply(value, locale);
    }
}
