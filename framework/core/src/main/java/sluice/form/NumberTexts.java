package sluice.form;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.DecimalFormatSymbols;
import java.util.Currency;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Numbers in a locale. The JDK's own parser stops at the first strange character, and skips separators anywhere. */
final class NumberTexts {
    /** With a point for the decimal separator, and an underscore for the one between groups. */
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(?=.*\\d)(\\d*|[1-9]\\d{0,2}(_\\d{2,3})*_\\d{3})(\\.\\d+)?");

    private static final Pattern ONE_GROUP = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final BigDecimal EXAMPLE = new BigDecimal("1234.5");
    private static final Map<String, String> WORDS = Map.of("JPY", "円", "CNY", "元", "KRW", "원");

    private NumberTexts() {}

    static BigDecimal whole(String text, Locale locale) {
        return read(text, DecimalFormatSymbols.getInstance(locale), locale, 0)
                .filter(number -> number.scale() == 0)
                .orElseThrow(() -> new Unreadable(Language.WHOLE_NUMBER));
    }

    static BigDecimal fraction(String text, Locale locale) {
        return read(text, DecimalFormatSymbols.getInstance(locale), locale, Integer.MAX_VALUE)
                .orElseThrow(() -> new Unreadable(Language.NUMBER, print(EXAMPLE, locale)));
    }

    static BigDecimal money(String text, Locale locale, Currency currency) {
        int places = currency.getDefaultFractionDigits();
        DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(locale);
        symbols.setCurrency(currency);
        return read(text, symbols, locale, places)
                .filter(amount -> amount.scale() <= places)
                .map(amount -> amount.setScale(places))
                .orElseThrow(() ->
                        new Unreadable(Language.AMOUNT, print(EXAMPLE.setScale(places, RoundingMode.DOWN), locale)));
    }

    static String print(BigDecimal number, Locale locale) {
        return number.toPlainString()
                .replace('.', DecimalFormatSymbols.getInstance(locale).getDecimalSeparator());
    }

    /** An amount with further places keeps them, since a rounded one would look right and not be. */
    static String printMoney(BigDecimal amount, Locale locale, Currency currency) {
        int places = Math.max(
                currency.getDefaultFractionDigits(), amount.stripTrailingZeros().scale());
        return print(amount.setScale(places), locale);
    }

    /** @param places how many the value can have */
    private static Optional<BigDecimal> read(String text, DecimalFormatSymbols symbols, Locale locale, int places) {
        String typed = withoutCurrency(Keystrokes.plain(text), symbols).replaceFirst("(?<=\\d)[.,:]--?$", "");
        int decimal = Keystrokes.plain(symbols.getDecimalSeparator());
        int group = Keystrokes.plain(symbols.getGroupingSeparator());
        if (ONE_GROUP.matcher(typed).matches() && typed.indexOf(decimal) < 0) {
            // Many keypads have the other decimal separator.
            BigDecimal large = new BigDecimal(typed.replaceAll("[.,]", ""));
            boolean isGrouping =
                    typed.indexOf(group) >= 0 || typed.indexOf(symbols.getMonetaryGroupingSeparator()) >= 0;
            if (places >= 3 || !isGrouping) {
                throw new Unreadable(Language.AMBIGUOUS, print(large, locale), print(large.movePointLeft(3), locale));
            }
            return Optional.of(large);
        }
        int last = Math.max(typed.lastIndexOf('.'), typed.lastIndexOf(','));
        char mark = last < 0 ? '.' : typed.charAt(last);
        // A point or comma that has no part in the locale can only stand for its decimal separator.
        boolean standsIn = last >= 0 && mark != group && typed.indexOf(decimal) < 0 && typed.indexOf(mark) == last;
        StringBuilder plain = new StringBuilder();
        typed.chars()
                .forEach(sign -> plain.append(
                        sign == (standsIn ? mark : decimal)
                                ? '.'
                                : sign == group || " '.,".indexOf(sign) >= 0 ? '_' : sign == '_' ? '?' : (char) sign));
        return NUMBER.matcher(plain).matches()
                ? Optional.of(new BigDecimal(plain.toString().replace("_", "")))
                : Optional.empty();
    }

    /** The sign of another currency stays, and so is refused. */
    private static String withoutCurrency(String text, DecimalFormatSymbols symbols) {
        String code = symbols.getInternationalCurrencySymbol();
        String sign = Keystrokes.plain(symbols.getCurrencySymbol());
        String bare = sign.replaceAll("\\P{Sc}", "");
        String names = Stream.of(code, sign, bare, sign.replaceFirst("\\.$", ""), WORDS.getOrDefault(code, ""))
                .filter(name -> !name.isEmpty())
                .map(Pattern::quote)
                .collect(Collectors.joining("|", "(?iu:", ")"));
        String rest = text.replaceFirst("^([+-]?) *" + names + " *", "$1");
        return rest.equals(text) ? text.replaceFirst(" *" + names + "$", "") : rest;
    }
}
