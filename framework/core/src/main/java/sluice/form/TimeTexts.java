package sluice.form;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times of day in a locale, alone or after a date. */
final class TimeTexts {
    private static final LocalDateTime EXAMPLE = LocalDateTime.of(2030, 12, 31, 14, 30);
    private static final Pattern CLOCK = Pattern.compile(
            "(\\d{1,2}?)(?: ?[:.hH時点시]? ?(\\d\\d|\\d(?=[分분]))(?:[:.分](\\d\\d)(?:[.,](\\d{1,9}))?)?)? ?(?:[hH時分秒点시분]|[Uu]hr)?");

    /** The date ends with its third number, and with the signs that some locales put after that. */
    private static final Pattern DATE_AND_TIME = Pattern.compile("(\\D*+\\d++\\D++\\d++\\D++\\d++)(\\D.*)");

    private TimeTexts() {}

    static String print(LocalTime time, Locale locale) {
        String usual = usualPattern(locale);
        String digits = (hasTwelveHours(locale) ? "h" : "HH") + ":mm";
        DateTimeFormatterBuilder clock = new DateTimeFormatterBuilder().appendPattern(digits);
        if (time.getSecond() != 0 || time.getNano() != 0) {
            clock.appendPattern(":ss").appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true);
        }
        String text = clock.toFormatter(Locale.ROOT).format(time);
        if (!hasTwelveHours(locale)) {
            return text;
        }
        return usual.matches("\\W*[aB].*")
                ? halfOfDay(time, locale) + " " + text
                : text + " " + halfOfDay(time, locale);
    }

    private static String usualPattern(Locale locale) {
        return DateTimeFormatterBuilder.getLocalizedDateTimePattern(
                        null, FormatStyle.SHORT, IsoChronology.INSTANCE, locale)
                .replaceAll("'[^']*'", "");
    }

    private static boolean hasTwelveHours(Locale locale) {
        return !usualPattern(locale).contains("H");
    }

    private static String halfOfDay(LocalTime time, Locale locale) {
        return DateTimeFormatter.ofPattern("a", locale).format(time);
    }

    static LocalTime parse(String text, Locale locale) {
        return read(Keystrokes.plain(text), locale)
                .orElseThrow(() -> new Unreadable(Language.TIME, print(EXAMPLE.toLocalTime(), locale)));
    }

    private static Optional<LocalTime> read(String text, Locale locale) {
        for (LocalTime half : List.of(LocalTime.MIDNIGHT, LocalTime.NOON)) {
            String name = "(?iu:" + Pattern.quote(Keystrokes.plain(halfOfDay(half, locale)))
                    + (half.getHour() == 0 ? "|a" : "|p") + "(?:\\.? ?m\\.?)?)";
            Matcher marked =
                    Pattern.compile(name + " *(\\d.*)|(.*\\d) *" + name).matcher(text);
            if (marked.matches()) {
                return clock(requireNonNullElse(marked.group(1), marked.group(2)))
                        .filter(time -> time.getHour() <= 12)
                        .map(time -> time.withHour(time.getHour() % 12 + half.getHour()));
            }
        }
        Optional<LocalTime> time = clock(text);
        if (time.isPresent() && time.get().getHour() <= 12 && !text.startsWith("0") && hasTwelveHours(locale)) {
            LocalTime early = time.get().withHour(time.get().getHour() % 12);
            throw new Unreadable(Language.AMBIGUOUS, print(early, locale), print(early.plusHours(12), locale));
        }
        return time;
    }

    private static Optional<LocalTime> clock(String text) {
        Matcher typed = CLOCK.matcher(text);
        try {
            return typed.matches()
                    ? Optional.of(LocalTime.of(
                            Integer.parseInt(typed.group(1)),
                            Integer.parseInt(requireNonNullElse(typed.group(2), "0")),
                            Integer.parseInt(requireNonNullElse(typed.group(3), "0")),
                            Integer.parseInt((requireNonNullElse(typed.group(4), "") + "000000000").substring(0, 9))))
                    : Optional.empty();
        } catch (DateTimeException noSuchTime) {
            return Optional.empty();
        }
    }

    static String printWithDate(LocalDateTime moment, Locale locale) {
        return DateTexts.print(moment.toLocalDate(), locale) + " " + print(moment.toLocalTime(), locale);
    }

    static LocalDateTime parseWithDate(String text, Locale locale) {
        String ending =
                Keystrokes.plain(DateTexts.print(EXAMPLE.toLocalDate(), locale)).replaceFirst(".*\\d", "");
        Matcher both = DATE_AND_TIME.matcher(Keystrokes.plain(text));
        return Optional.of(both)
                .filter(Matcher::matches)
                .flatMap(unused -> read(
                        both.group(2).replaceFirst("^(" + Pattern.quote(ending) + ")?[日일.,]?(T(?=\\d))? *", ""),
                        both.group(2).matches("T\\d.*") ? Locale.ROOT : locale))
                .map(time -> DateTexts.parse(both.group(1), locale).atTime(time))
                .orElseThrow(() -> new Unreadable(Language.DATE_TIME, printWithDate(EXAMPLE, locale)));
    }
}
