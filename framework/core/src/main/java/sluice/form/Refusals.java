package sluice.form;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.form.internal.Submission;

/** Puts the messages of a failure where the user will look for them. */
final class Refusals {
    /** What Django and Rails call a record as a whole. */
    private static final Set<String> THE_WHOLE = Set.of("nonfielderrors", "base", "all");

    /** The usual names of a controller's parameter, with which a path may begin. */
    private static final Set<String> THE_BODY = Set.of("body", "request", "model", "dto", "input", "command", "arg0");

    private static final Pattern NAMED = Pattern.compile("(\\S+): (.+)");

    /** Where a path leads, with the steps that no field has taken. */
    private record Spot(String path, List<String> rest) {}

    private Refusals() {}

    static Map<String, String> declared(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(16)
                .flatMap(
                        cause -> cause instanceof FieldErrors errors ? Stream.of(errors.fieldErrors()) : Stream.empty())
                .findFirst()
                .orElse(Map.of());
    }

    /** Returns them by path, and under "" those that belong to no field. */
    static Map<String, Message> placed(Map<String, String> given, Spec form, Object record, Submission sent) {
        Map<String, String> errors = new LinkedHashMap<>();
        given.forEach((name, text) ->
                errors.merge(withoutNameOf(record, name, form), text, (one, other) -> one + "\n" + other));
        Map<String, Message> messages = new LinkedHashMap<>();
        byPath(errors, form, "", list -> sent.rows().getOrDefault(list, List.of()))
                .forEach((path, text) -> messages.put(path, Message.of(withoutSecrets(text, sent.edits()))));
        return messages.isEmpty() ? Map.of("", Message.of(Language.FAILED)) : Collections.unmodifiableMap(messages);
    }

    /** A controller's parameter may be named for the record, as in {@code order.title}. */
    private static String withoutNameOf(Object record, String name, Spec form) {
        String[] steps = name.split("\\.", 2);
        return plain(steps[0]).equals(plain(record.getClass().getSimpleName()))
                        && follow(stepsOf(name), form, "", list -> List.of())
                                .path
                                .isEmpty()
                ? (steps.length == 1 ? "" : steps[1])
                : name;
    }

    /** @param keysOf gives the keys of the list at a path, in the order by which the errors count */
    static Map<String, String> byPath(
            Map<String, String> errors, Spec group, String start, Function<String, List<String>> keysOf) {
        Map<String, String> texts = new LinkedHashMap<>();
        Function<String, Spot> spotOf = name -> spotOf(name, group, start, keysOf);
        BiConsumer<String, String> add = (name, text) -> {
            Spot spot = spotOf.apply(name);
            String rest = spot.rest.isEmpty() || THE_WHOLE.contains(plain(spot.rest.get(0)))
                    ? ""
                    : spot.path.equals(start) ? name : String.join(".", spot.rest);
            if (!text.isBlank()) {
                texts.merge(spot.path, rest.isEmpty() ? text : rest + ": " + text, (one, other) -> one + "\n" + other);
            }
        };
        errors.forEach((name, text) -> {
            // Some list errors in one text, as in "title: must not be blank, and age: must be positive".
            List<Matcher> listed = Stream.of(text.split("\n|, and (?=\\S+: )", -1))
                    .map(NAMED::matcher)
                    .toList();
            if (name.isEmpty()
                    && listed.stream().allMatch(Matcher::matches)
                    && listed.stream()
                            .anyMatch(one -> !spotOf.apply(one.group(1)).path.equals(start))) {
                listed.forEach(one -> add.accept(one.group(1), one.group(2)));
            } else {
                add.accept(name, text);
            }
        });
        return texts;
    }

    private static Spot spotOf(String name, Spec group, String start, Function<String, List<String>> keysOf) {
        List<String> steps = stepsOf(name);
        Spot spot = follow(steps, group, start, keysOf);
        return spot.path.equals(start) && !steps.isEmpty() && THE_BODY.contains(plain(steps.get(0)))
                ? follow(steps.subList(1, steps.size()), group, start, keysOf)
                : spot;
    }

    private static Spot follow(List<String> steps, Spec spec, String path, Function<String, List<String>> keysOf) {
        if (spec.row != null) {
            List<String> keys = keysOf.apply(path);
            int index =
                    !steps.isEmpty() && steps.get(0).matches("\\d{1,9}") ? Integer.parseInt(steps.get(0)) : keys.size();
            return index < keys.size()
                    ? follow(steps.subList(1, steps.size()), spec.row, Paths.ofRow(path, keys.get(index)), keysOf)
                    : new Spot(path, steps);
        }
        return spec.parts().stream()
                .filter(part -> begins(steps, stepsOf(part.name), false))
                .max(Comparator.comparingInt(part -> part.name.length()))
                .or(() -> spec.parts().stream()
                        .filter(part -> begins(steps, stepsOf(part.name), true))
                        .findFirst())
                .map(part -> follow(
                        steps.subList(stepsOf(part.name).size(), steps.size()),
                        part,
                        Paths.joined(path, part.name),
                        keysOf))
                .orElse(new Spot(path, spec.group == null ? List.of() : steps));
    }

    /**
     * @param loosely whether {@code author} will do for {@code authorId}, and {@code lines_attributes} for
     *     {@code lines}
     */
    private static boolean begins(List<String> steps, List<String> name, boolean loosely) {
        return name.size() <= steps.size()
                && IntStream.range(0, name.size()).allMatch(at -> {
                    String given = plain(steps.get(at));
                    String own = plain(name.get(at));
                    return given.equals(own)
                            || (loosely
                                    && (own.equals(given + "id")
                                            || given.equals(own + "id")
                                            || given.equals(own + "attributes")));
                });
    }

    private static List<String> stepsOf(String path) {
        return Stream.of(path.split("[.\\[\\]]", -1))
                .filter(step -> !step.isEmpty())
                .toList();
    }

    /** Servers spell {@code dueDate} as {@code due_date}, {@code due-date} or {@code DueDate}. */
    private static String plain(String step) {
        return step.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
    }

    private static String withoutSecrets(String text, ByPath<Edit> sent) {
        String shown = text;
        for (Edit edit : sent.values().filter(Edit::secret).toList()) {
            String secret = edit.value() != null ? edit.value().toString() : "";
            shown = secret.isEmpty() ? shown : shown.replaceAll("(?<!\\w)" + Pattern.quote(secret) + "(?!\\w)", "***");
        }
        return shown;
    }
}
