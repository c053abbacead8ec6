package sluice.form;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.testing.TestStore;

class NotationTest {
    record Box(Object value) {}

    /** Returns the value that a text gives, or else its message. */
    @SuppressWarnings("unchecked")
    static <V> Object typed(TestStore test, Notation<V> notation, String text) {
        Field<Box, V> field = (Field<Box, V>) VALUE;
        test.dispatch(FORM.type(field, text, notation));
        test.dispatch(FORM.leave(field));
        V value = test.get(FORM.value(field));
        return value != null ? value : test.get(FORM.message(field));
    }

    static final Field<Box, ?> VALUE = Field.of("value", Box::value).optional();
    static final OpenForm<Box> FORM = Form.ofNew("box", new Box(null), List.of(VALUE), (box, draft) -> box)
            .at(NONE);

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
                "en-US|DATE|1.2.2030|Enter a date like 12/31/2030"
            })
    void aTextIsReadInTheLocaleOrNotAtAll(String locale, String kind, String text, String expected) {
        Notation<?> notation = Map.of("DECIMAL", Notation.DECIMAL, "INTEGER", Notation.INTEGER, "DATE", Notation.DATE)
                .get(kind);
        try (TestStore test = TestStore.of(Language.of(Locale.forLanguageTag(locale)))) {
            assertThat(typed(test, notation, text)).hasToString(expected);
        }
    }

    @SuppressWarnings("unchecked")
    static <V> void comesBack(TestStore test, Notation<V> notation, V value, Locale locale) {
        test.dispatch(FORM.set((Field<Box, V>) VALUE, value));
        String printed = test.get(FORM.text((Field<Box, V>) VALUE, notation));
        test.dispatch(FORM.discard());
        assertThat(typed(test, notation, printed)).as(locale + ": " + printed).isEqualTo(value);
    }

    @Test
    void inEveryLocaleWhatIsPrintedIsReadBack() {
        try (TestStore test = TestStore.of()) {
            for (Locale locale : Locale.getAvailableLocales()) {
                test.dispatch(Language.of(locale).use());
                comesBack(test, Notation.DOUBLE, -1234.567, locale);
                comesBack(test, Notation.LONG, Long.MIN_VALUE, locale);
                comesBack(test, Notation.DATE, LocalDate.of(1999, 2, 3), locale);
            }
        }
    }
}
