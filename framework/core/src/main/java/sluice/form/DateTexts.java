package sluice.form;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates in a locale's short form. The JDK's own parser guesses the century, and turns 31 February into the 28th. */
final class DateTexts {
    private static final LocalDate EXAMPLE = LocalDate.of(2030, 12, 31);
    private static final Pattern ISO = Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)");
    private static final Pattern NUMBERS =
            Pattern.compile("\\D*+(\\d{1,4}+)\\D++(\\d{1,4}+)\\D++(\\d{1,4}+)\\D*+", Pattern.UNICODE_CHARACTER_CLASS);

    private DateTexts() {}

    static String print(LocalDate date, Locale locale) {
        String pattern = DateTimeFormatterBuilder.getLocalizedDateTimePattern(
                FormatStyle.SHORT, null, java.time.chrono.IsoChronology.INSTANCE, locale);
        return DateTimeFormatter.ofPattern(
                        pattern.replaceAll("y+(?=([^']*'[^']*')*[^']*$)", "uuuu")
                                .replaceAll("M{3,}", "M"),
                        locale)
                .format(date);
    }

    static LocalDate parse(String text, Locale locale) {
        String example = print(EXAMPLE, locale);
        Matcher model = NUMBERS.matcher(example);
        Matcher typed = NUMBERS.matcher(text);
        // With the separators of another country, the order may be that country's too.
        boolean isLocal = model.matches()
                && typed.matches()
                && text.codePoints()
                        .allMatch(point -> Character.isDigit(point)
                                || Character.isSpaceChar(point)
                                || example.indexOf(point) >= 0);
        Optional<LocalDate> local = isLocal
                ? of(part(typed, model, "2030"), part(typed, model, "12"), part(typed, model, "31"))
                : Optional.empty();
        Matcher iso = ISO.matcher(text);
        Optional<LocalDate> standard = iso.matches() ? of(iso.group(1), iso.group(2), iso.group(3)) : Optional.empty();
        return local.or(() -> standard).orElseThrow(() -> new Unreadable(Language.DATE, example));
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
