package sluice.form;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;

/** Puts the messages of a failure where the user will look for them. */
final class Refusals {
    private Refusals() {}

    static Map<String, String> declared(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(16)
                .flatMap(
                        cause -> cause instanceof FieldErrors errors ? Stream.of(errors.fieldErrors()) : Stream.empty())
                .findFirst()
                .orElse(Map.of());
    }

    /** Returns them by field, and under "" those that belong to none. */
    static Map<String, Message> placed(
            Map<String, String> errors, List<? extends Field<?, ?>> fields, Collection<Edit> sent) {
        Map<String, String> texts = new LinkedHashMap<>();
        errors.forEach((path, text) -> {
            Optional<String> field = fields.stream()
                    .map(Field::name)
                    .filter(name -> (plain(path) + ".").startsWith(plain(name) + "."))
                    .max(Comparator.comparingInt(String::length));
            String line = field.isPresent() || path.isEmpty() ? text : path + ": " + text;
            if (!text.isBlank()) {
                texts.merge(field.orElse(""), withoutSecrets(line, sent), (one, other) -> one + "\n" + other);
            }
        });
        Map<String, Message> messages = new LinkedHashMap<>();
        texts.forEach((field, text) -> messages.put(field, Message.of(text)));
        return messages.isEmpty() ? Map.of("", Message.of(Language.FAILED)) : Collections.unmodifiableMap(messages);
    }

    /** Servers spell {@code dueDate} as {@code due_date} or {@code DueDate}, and name an element as {@code tags[0]}. */
    private static String plain(String path) {
        return path.toLowerCase(Locale.ROOT).replaceAll("[_\\]-]", "").replace('[', '.');
    }

    private static String withoutSecrets(String text, Collection<Edit> sent) {
        String shown = text;
        for (Edit edit : sent) {
            String secret = edit.secret() && edit.value() != null ? edit.value().toString() : "";
            shown = secret.isEmpty() ? shown : shown.replaceAll("(?<!\\w)" + Pattern.quote(secret) + "(?!\\w)", "***");
        }
        return shown;
    }
}
