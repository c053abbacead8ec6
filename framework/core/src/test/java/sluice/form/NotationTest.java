package sluice.form;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Currency;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotationTest {
    static final Map<String, Notation<?>> KINDS = Map.of(
            "DECIMAL",
            Notation.DECIMAL,
            "INTEGER",
            Notation.INTEGER,
            "DATE",
            Notation.DATE,
            "TIME",
            Notation.TIME,
            "MOMENT",
            Notation.DATE_TIME,
            "EUR",
            Notation.money(Currency.getInstance("EUR")),
            "JPY",
            Notation.money(Currency.getInstance("JPY")),
            "KWD",
            Notation.money(Currency.getInstance("KWD")));

    static String typed(Notation<?> notation, String text, Language language) {
        try {
            return notation.read(text, language).map(Object::toString).orElse("nothing");
        } catch (IllegalArgumentException noValue) {
            return noValue.getMessage();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "de|DECIMAL|12,50|12.50",
                "de|DECIMAL|1.234,5|1234.5",
                "de|DECIMAL|1,234|1.234",
                "de|DECIMAL|,5|0.5",
                "de|DECIMAL|1.234.567|1234567",
                "de|DECIMAL|12,|Enter a number like 1234,5",
                "de|DECIMAL|1.5|Enter a number like 1234,5",
                "de|DECIMAL|1.234|Enter 1234 or 1,234",
                "en|DECIMAL|1,234|Enter 1234 or 1.234",
                "en|DECIMAL|0,123|Enter a number like 1234.5",
                "en|DECIMAL|12abc|Enter a number like 1234.5",
                "en|DECIMAL|1e3|Enter a number like 1234.5",
                "fr|DECIMAL|−1 234,5|-1234.5",
                "de-CH|DECIMAL|1'234.5|1234.5",
                "ar-EG|DECIMAL|١٢٫٥|12.5",
                "en-IN|INTEGER|12,34,567|1234567",
                "de|INTEGER|1.234|1234",
                "de|INTEGER|1,0|Enter a whole number",
                "en|INTEGER|3000000000|Enter a value from -2147483648 to 2147483647",
                "en-US|DATE|1/2/2030|2030-01-02",
                "en-GB|DATE|1/2/2030|2030-02-01",
                "de|DATE|1. 2. 2030|2030-02-01",
                "de|DATE|2030-02-01|2030-02-01",
                "de|DATE|31.02.2030|Enter a date like 31.12.2030",
                "de|DATE|1.2.30|Enter a date like 31.12.2030",
                "en-US|DATE|1.2.2030|Enter a date like 12/31/2030",
                "ja-JP|DECIMAL|－１．５|-1.5",
                "ja-JP|DECIMAL|ー１。５|-1.5",
                "ja-JP|INTEGER|￥１，２００|1200",
                "fr|DECIMAL|1.5|1.5",
                "fr|DECIMAL|1.234|Enter 1234 or 1,234",
                "de-AT|DECIMAL|1.234,5|1234.5",
                "de-CH|DECIMAL|1’234,5|1234.5",
                "ar-EG|DECIMAL|1,234.5|1234.5",
                "en|DECIMAL|1 234.5|1234.5",
                "en|DECIMAL|1_234|Enter a number like 1234.5",
                "en|DECIMAL|1.234,5|Enter a number like 1234.5",
                "en|INTEGER|2²|Enter a whole number",
                "en-US|DECIMAL|-$12.50|-12.50",
                "de-DE|DECIMAL|12,50 €|12.50",
                "de-DE|DECIMAL|$12|Enter a number like 1234,5",
                "de|EUR|1.234|1234.00",
                "de|EUR|eur 5|5.00",
                "en-US|EUR|€1,234.5|1234.50",
                "de|EUR|1,234|Enter an amount like 1234,50",
                "en-US|EUR|$5|Enter an amount like 1234.50",
                "ja-JP|JPY|1,200円|1200",
                "en|KWD|1,234|Enter 1234 or 1.234",
                "en-GB|DATE|31-12-2030|2030-12-31",
                "en-GB|DATE|1.2.2030|2030-02-01",
                "de|DATE|1-2-2030|2030-02-01",
                "de|DATE|31/12/2030|2030-12-31",
                "de|DATE|1/2/2030|Enter a date like 31.12.2030",
                "en-US|DATE|31-12-2030|Enter a date like 12/31/2030",
                "ja-JP|DATE|２０３０／２／１|2030-02-01",
                "ja-JP|DATE|2030年2月1日|2030-02-01",
                "de|TIME|930|09:30",
                "de|TIME|14.30|14:30",
                "de|TIME|14|14:00",
                "fr|TIME|14h30|14:30",
                "de|TIME|24:00|Enter a time like 14:30",
                "de|TIME|9:5|Enter a time like 14:30",
                "en-US|TIME|2pm|14:00",
                "en-US|TIME|12:15 a.m.|00:15",
                "en-US|TIME|14:30|14:30",
                "en-US|TIME|2:30|Enter 2:30 AM or 2:30 PM",
                "ja-JP|TIME|午後２：３０|14:30",
                "de|MOMENT|1.2.2030, 9:30|2030-02-01T09:30",
                "en-US|MOMENT|2030-02-01T14:30|2030-02-01T14:30",
                "de|MOMENT|1.2.2030|Enter a date and time like 31.12.2030 14:30",
                "fr-FR|EUR|12.500|Enter 12500 or 12,500",
                "de|EUR|12,-|12.00",
                "sv|DATE|31/12/2030|2030-12-31",
                "sv|DATE|1/2/2030|Enter a date like 2030-12-31",
                "th-TH|DATE|31/12/2573|Enter a date like 31/12/2030",
                "de|TIME|9:30 Uhr|09:30",
                "ja-JP|TIME|9時5分|09:05",
                "en-US|MOMENT|2030-02-01T10:30:00|2030-02-01T10:30",
                "de|DATE|\" \"|nothing"
            })
    void aTextIsReadInTheLocaleOrNotAtAll(String locale, String kind, String text, String expected) {
        assertThat(typed(KINDS.get(kind), text, Language.of(Locale.forLanguageTag(locale))))
                .isEqualTo(expected);
    }

    static <V> void comesBack(Notation<V> notation, V value, Language language) {
        String printed = notation.print(value, language);
        assertThat(typed(notation, printed, language))
                .as(language + ": " + printed)
                .isEqualTo(value.toString());
    }

    @Test
    void inEveryLocaleWhatIsPrintedIsReadBack() {
        for (Locale locale : Locale.getAvailableLocales()) {
            Language language = Language.of(locale);
            comesBack(Notation.DOUBLE, -1234.567, language);
            comesBack(Notation.DOUBLE, 1.234, language);
            comesBack(Notation.LONG, Long.MIN_VALUE, language);
            comesBack(Notation.DATE, LocalDate.of(1999, 2, 3), language);
            comesBack(Notation.TIME, LocalTime.of(0, 5, 7, 120_000_000), language);
            comesBack(Notation.DATE_TIME, LocalDateTime.of(1999, 2, 3, 12, 5), language);
            comesBack(Notation.money(Currency.getInstance("EUR")), new BigDecimal("-1234.50"), language);
        }
    }
}
