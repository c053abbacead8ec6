package sluice.form;

import java.math.BigDecimal;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers in a locale. The JDK's own parser stops at the first strange character, and skips separators anywhere. */
final class NumberTexts {
    private static final int LONGEST = 300;

    /** With a point for the locale's decimal separator, and an underscore for the one between groups. */
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(?=.*\\d)(\\d*|[1-9]\\d{0,2}(_\\d{2,3})*_\\d{3})(\\.\\d+)?");

    private static final Pattern ONE_GROUP = Pattern.compile("[+-]?\\d+_\\d{3}");

    private NumberTexts() {}

    static BigDecimal whole(String text, Locale locale) {
        String plain = plain(text, DecimalFormatSymbols.getInstance(locale));
        if (!NUMBER.matcher(plain).matches() || plain.contains(".")) {
            throw new Unreadable(Language.WHOLE_NUMBER);
        }
        return new BigDecimal(plain.replace("_", ""));
    }

    static BigDecimal fraction(String text, Locale locale) {
        DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(locale);
        String plain = plain(text, symbols);
        if (!NUMBER.matcher(plain).matches()) {
            throw new Unreadable(Language.NUMBER, print(new BigDecimal("1234.5"), locale));
        }
        BigDecimal number = new BigDecimal(plain.replace("_", ""));
        // Many keypads have the other decimal separator.
        if (ONE_GROUP.matcher(plain).matches() && ".,".indexOf(symbols.getGroupingSeparator()) >= 0) {
            throw new Unreadable(Language.AMBIGUOUS, print(number, locale), print(number.movePointLeft(3), locale));
        }
        return number;
    }

    static String print(BigDecimal number, Locale locale) {
        return number.toPlainString()
                .replace('.', DecimalFormatSymbols.getInstance(locale).getDecimalSeparator());
    }

    private static String plain(String text, DecimalFormatSymbols symbols) {
        if (text.length() > LONGEST) {
            return "";
        }
        char group = symbols.getGroupingSeparator();
        StringBuilder plain = new StringBuilder();
        text.codePoints()
                .filter(point -> Character.getType(point) != Character.FORMAT)
                .forEach(point -> {
                    if (Character.isDigit(point)) {
                        plain.append(Character.digit(point, 10));
                    } else if (point == symbols.getDecimalSeparator()) {
                        plain.append('.');
                    } else if (point == group
                            || (Character.isSpaceChar(group) && Character.isSpaceChar(point))
                            || (group == '’' && point == '\'')) {
                        plain.append('_');
                    } else {
                        plain.append(point == '-' || point == '−' ? '-' : point == '+' ? '+' : '?');
                    }
                });
        return plain.toString();
    }
}
