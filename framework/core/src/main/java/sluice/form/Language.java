package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Message;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.internal.Checks;

/**
 * The locale in which a store's forms read numbers and dates, and the texts of their messages. Add it to the store, or
 * dispatch {@link #use}. Without one, forms use the system's locale and English. Immutable, and usable on any thread.
 */
public final class Language implements Feature {
    static final String REQUIRED = "sluice.form.required";
    static final String NUMBER = "sluice.form.number";
    static final String WHOLE_NUMBER = "sluice.form.wholeNumber";
    static final String AMBIGUOUS = "sluice.form.ambiguous";
    static final String RANGE = "sluice.form.range";
    static final String DATE = "sluice.form.date";
    static final String TIME = "sluice.form.time";
    static final String DATE_TIME = "sluice.form.dateTime";
    static final String AMOUNT = "sluice.form.amount";
    static final String INVALID = "sluice.form.invalid";
    static final String CONFLICT = "sluice.form.conflict";
    static final String GONE = "sluice.form.gone";
    static final String DELETED = "sluice.form.rowDeleted";
    static final String LOADING = "sluice.form.loading";
    static final String TAKEN = "sluice.form.taken";
    static final String CHANGED = "sluice.form.changed";
    static final String OUTDATED = "sluice.form.outdated";
    static final String FAILED = "sluice.form.failed";
    static final String EARLIER = "sluice.form.earlierRefused";

    private static final Map<String, String> ENGLISH = Map.ofEntries(
            Map.entry(REQUIRED, "Enter a value"),
            Map.entry(NUMBER, "Enter a number like {0}"),
            Map.entry(WHOLE_NUMBER, "Enter a whole number"),
            Map.entry(AMBIGUOUS, "Enter {0} or {1}"),
            Map.entry(RANGE, "Enter a value from {0} to {1}"),
            Map.entry(DATE, "Enter a date like {0}"),
            Map.entry(TIME, "Enter a time like {0}"),
            Map.entry(DATE_TIME, "Enter a date and time like {0}"),
            Map.entry(AMOUNT, "Enter an amount like {0}"),
            Map.entry(INVALID, "This is not a valid value"),
            Map.entry(CONFLICT, "Someone else has changed this too"),
            Map.entry(CHANGED, "Someone else has changed this record meanwhile"),
            Map.entry(OUTDATED, "The record has changed since this was entered. Check it, and submit it again."),
            Map.entry(GONE, "This record no longer exists"),
            Map.entry(DELETED, "Someone else has removed this row"),
            Map.entry(LOADING, "This record has not been loaded yet"),
            Map.entry(TAKEN, "There is such a record already"),
            Map.entry("sluice.failure.offline", "The server cannot be reached"),
            Map.entry("sluice.failure.timeout", "The server has taken too long"),
            Map.entry("sluice.failure.busy", "The server is busy. Try again later."),
            Map.entry("sluice.failure.server", "The server has a problem. Try again later."),
            Map.entry("sluice.failure.signIn", "You need to sign in"),
            Map.entry("sluice.failure.denied", "You are not allowed to do this"),
            Map.entry("sluice.failure.missing", "This does not exist any more"),
            Map.entry("sluice.failure.conflict", "Someone else has changed this meanwhile"),
            Map.entry("sluice.failure.refused", "The server has refused this"),
            Map.entry("sluice.failure.failed", "Something has gone wrong"),
            Map.entry(FAILED, "This could not be submitted"),
            Map.entry(EARLIER, "An earlier entry was refused. It comes back after this one."));

    private static final Pattern DETAIL = Pattern.compile("\\{(\\d)}");

    private static final Slice<Optional<Language>> CHOSEN = Slice.of("sluice/language", Optional.<Language>empty())
            .on(Reset.class, (chosen, reset) -> chosen)
            .automatic();

    static final Selector<Language> CURRENT =
            CHOSEN.map(chosen -> chosen.orElseGet(() -> of(Locale.getDefault(Locale.Category.FORMAT))));

    final Locale locale;
    private final @Nullable ResourceBundle texts;

    private Language(Locale locale, @Nullable ResourceBundle texts) {
        this.locale = requireNonNull(locale, "locale");
        this.texts = texts;
    }

    /** Returns one with the messages as they were declared. */
    public static Language of(Locale locale) {
        return new Language(locale, null);
    }

    /** Returns one that looks each message up in a bundle, Sluice's own and the server's too. */
    public static Language of(Locale locale, ResourceBundle texts) {
        return new Language(locale, requireNonNull(texts, "texts"));
    }

    /** Returns a selector of the store's language, for using a {@link Notation} outside a form. */
    public static Selector<Language> current() {
        return CURRENT;
    }

    /** Returns the action that switches all forms to this language. It outlasts a Reset. */
    public Action use() {
        return CHOSEN.set(Optional.of(this));
    }

    @Override
    public void install(Setup setup) {
        setup.preload(CHOSEN, Optional.of(this));
    }

    @Override
    public String toString() {
        return locale.toLanguageTag();
    }

    static Message given(String message) {
        Checks.that(!message.isBlank(), "A message must not be blank");
        return Message.of(message);
    }

    /** Returns the text of a key: from the bundle, or Sluice's own in English, or else the key itself. */
    public String text(String key) {
        return text(Message.of(key));
    }

    String text(Message message) {
        String text = texts != null && texts.containsKey(message.key())
                ? texts.getString(message.key())
                : ENGLISH.getOrDefault(message.key(), message.key());
        return DETAIL.matcher(text).replaceAll(place -> {
            int index = Integer.parseInt(place.group(1));
            return Matcher.quoteReplacement(
                    index < message.details().size() ? message.details().get(index) : place.group());
        });
    }
}
