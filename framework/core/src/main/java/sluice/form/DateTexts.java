package sluice.form;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Dates in a locale's short form. The JDK's own parser guesses the century, and turns 31 February into the 28th. */
final class DateTexts {
    private static final LocalDate EXAMPLE = LocalDate.of(2030, 12, 31);
    private static final Pattern NUMBERS = Pattern.compile("\\D*+(\\d{1,4}+)\\D++(\\d{1,4}+)\\D++(\\d{1,4}+)\\D*+");

    private DateTexts() {}

    static String print(LocalDate date, Locale locale) {
        String pattern = DateTimeFormatterBuilder.getLocalizedDateTimePattern(
                FormatStyle.SHORT, null, IsoChronology.INSTANCE, locale);
        return DateTimeFormatter.ofPattern(
                        pattern.replaceAll("y+(?=([^']*'[^']*')*[^']*$)", "uuuu")
                                .replaceAll("M{3,}", "M"),
                        locale)
                .format(date);
    }

    static LocalDate parse(String text, Locale locale) {
        String example = print(EXAMPLE, locale);
        return read(Keystrokes.plain(text), Keystrokes.plain(example))
                .filter(date -> !isOfTheLocalCalendar(date.getYear(), locale))
                .orElseThrow(() -> new Unreadable(Language.DATE, example));
    }

    /** Thailand counts years 543 ahead, and Iran 621 behind. */
    private static boolean isOfTheLocalCalendar(int year, Locale locale) {
        return locale.getLanguage().equals("th")
                ? year > 2400 && year < 2700
                : locale.getLanguage().equals("fa") && year > 1200 && year < 1500;
    }

    private static Optional<LocalDate> read(String text, String example) {
        Matcher model = NUMBERS.matcher(example);
        Matcher typed = NUMBERS.matcher(text);
        String foreign = text.chars()
                .filter(sign -> !Character.isDigit(sign) && sign != ' ' && example.indexOf(sign) < 0)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        if (!model.matches() || !typed.matches() || text.startsWith("-") || !foreign.matches("[-./]*|年月日?|년월일?")) {
            return Optional.empty();
        }
        String year = part(typed, model, "2030");
        String month = part(typed, model, "12");
        String day = part(typed, model, "31");
        Optional<LocalDate> local = of(year, month, day);
        if (typed.group(1).length() == 4) {
            return local.filter(unused -> foreign.isEmpty())
                    .or(() -> of(typed.group(1), typed.group(2), typed.group(3)));
        }
        if (model.group(1).length() == 4) {
            return Stream.of(
                            of(typed.group(3), typed.group(2), typed.group(1)),
                            of(typed.group(3), typed.group(1), typed.group(2)))
                    .flatMap(Optional::stream)
                    .distinct()
                    .map(Optional::of)
                    .reduce((one, other) -> Optional.empty())
                    .orElse(Optional.empty());
        }
        // Slashes are those of the countries that put the month first, and points of those that put the day first.
        boolean mayBeTheirs = foreign.contains(model.group(1).equals("31") ? "/" : ".");
        Optional<LocalDate> swapped =
                of(year, /* month= */ day, /* day= */ month).filter(unused -> mayBeTheirs);
        return local.filter(date -> swapped.orElse(date).equals(date));
    }

    private static String part(Matcher typed, Matcher model, String ofExample) {
        return typed.group(model.group(1).equals(ofExample) ? 1 : model.group(2).equals(ofExample) ? 2 : 3);
    }

    private static Optional<LocalDate> of(String year, String month, String day) {
        try {
            return year.length() == 4 && month.length() <= 2 && day.length() <= 2
                    ? Optional.of(LocalDate.of(Integer.parseInt(year), Integer.parseInt(month), Integer.parseInt(day)))
                    : Optional.empty();
        } catch (DateTimeException | NumberFormatException noSuchDay) {
            return Optional.empty();
        }
    }
}
