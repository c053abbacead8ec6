package sluice.tracker.view;

import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import javafx.scene.control.Alert;
import javafx.scene.control.ButtonType;
import javafx.stage.Window;
import javafx.util.StringConverter;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncState;
import sluice.async.ServerIds;
import sluice.collection.Entities;
import sluice.store.Selector;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Project;
import sluice.tracker.model.Tables;

/** How values are put to the user. */
final class Words {
    static final DateTimeFormatter DAY = DateTimeFormatter.ofLocalizedDate(FormatStyle.SHORT);

    private Words() {}

    static String of(Enum<?> constant) {
        return constant.name().charAt(0) + constant.name().substring(1).toLowerCase(Locale.ROOT);
    }

    static String shortened(String text) {
        String line = text.replace('\n', ' ');
        return line.codePointCount(0, line.length()) <= 80
                ? line
                : line.substring(0, line.offsetByCodePoints(0, 80)) + "…";
    }

    /** For a box in which nothing is typed. */
    static <T> StringConverter<T> shownAs(Function<T, String> text) {
        return new StringConverter<>() {
            @Override
            public String toString(@Nullable T value) {
                return value == null ? "" : text.apply(value);
            }

            @Override
            public @Nullable T fromString(String typed) {
                return null;
            }
        };
    }

    /** Returns a selector of "#42", or of "New" until the server has given it a number. */
    static Selector<String> numberOf(long issue) {
        return Tables.NUMBERS
                .real(issue)
                .map(real -> real.map(number -> "#" + number).orElse("New"));
    }

    static String counted(int count, String thing) {
        return "%,d %s%s".formatted(count, thing, count == 1 ? "" : "s");
    }

    static String valueOf(Issue issue, String field, Entities<Long, Project> projects) {
        return switch (field) {
            case "title" -> "“" + issue.title() + "”";
            case "description" -> "“" + shortened(issue.description()) + "”";
            case "status" -> of(issue.status());
            case "priority" -> of(issue.priority());
            case "points" -> String.valueOf(issue.points());
            case "due" -> issue.due().map(DAY::format).orElse("no day");
            case "project" -> projects.get(issue.project()).map(Project::name).orElse("unknown");
            default ->
                issue.checklist().stream()
                        .map(step -> (step.done() ? "✓ " : "") + shortened(step.text()))
                        .collect(Collectors.joining("; ", "“", "”"));
        };
    }

    /** Returns a selector of the heading of an issue's comments or files. */
    static Selector<String> heading(String name, Selector<? extends AsyncState<?>> load) {
        return load.map(now -> now.data().isEmpty()
                        && now.error()
                                .filter(why -> !(why instanceof ServerIds.NotCreatedException))
                                .isPresent()
                ? name + " (some may be missing)"
                : name);
    }

    static boolean mayDiscard(Window owner) {
        return agreesTo("Discard", "Your changes are not saved. Discard them?", owner);
    }

    static boolean agreesTo(String verb, String text, Window owner) {
        ButtonType yes = new ButtonType(verb);
        Alert question = new Alert(Alert.AlertType.CONFIRMATION, text, yes, ButtonType.CANCEL);
        question.setTitle(verb);
        question.setHeaderText(null);
        question.initOwner(owner);
        return question.showAndWait().filter(yes::equals).isPresent();
    }
}
