package sluice.json.internal.mapping;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a locale from its language tag, {@code zh-Hant-TW}, or from Java's own text, {@code zh_TW_#Hant}. */
final class LocaleTexts {
    private static final Pattern JAVA =
            Pattern.compile("([a-zA-Z]{0,8})(?:_([a-zA-Z0-9]{0,8})(?:_(\\w*?))?)?(?:_?#(.*))?");
    private static final Pattern SCRIPT = Pattern.compile("([a-zA-Z]{4})(?:[_-](.*))?");

    private LocaleTexts() {}

    @SuppressWarnings("deprecation") // Locale.of is not in Java 17.
    static Locale parse(String text) {
        Matcher parts = JAVA.matcher(text);
        if (text.equals("und") || !parts.matches()) {
            return new Locale.Builder().setLanguageTag(text.replace('_', '-')).build();
        }
        Locale plain = new Locale(
                parts.group(1), requireNonNullElse(parts.group(2), ""), requireNonNullElse(parts.group(3), ""));
        String rest = parts.group(4);
        if (rest == null || plain.toString().equals(text)) {
            return plain;
        }
        Matcher script = SCRIPT.matcher(rest);
        Locale.Builder builder = new Locale.Builder().setLocale(plain);
        String extensions = rest;
        if (script.matches()) {
            builder.setScript(script.group(1));
            extensions = script.group(2);
        }
        Locale scripted = builder.build();
        return extensions == null
                ? scripted
                : new Locale.Builder()
                        .setLanguageTag(scripted.toLanguageTag() + "-" + extensions)
                        .build();
    }
}
