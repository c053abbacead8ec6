package sluice.json.internal.reader;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.InaccessibleObjectException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;
import sluice.json.internal.OverLimit;
import sluice.json.internal.Text;

/** Turns what Gson throws into an error that names the cause and quotes little. */
public final class JsonFailures {
    private static final int LONGEST_PROBLEM = 200;
    private static final int LONGEST_CAUSE = 400;
    private static final Pattern NOT_OPEN =
            Pattern.compile("module (\\S+) does not \"(?:opens|exports) ([^\"]+)\"(?: to module ([\\w.]*\\w))?");

    private JsonFailures() {}

    public static JsonException of(Throwable failure, String path) {
        if (failure instanceof JsonException known) {
            return known;
        }
        String problem = describe(failure);
        if (problem.startsWith("Nesting limit")) {
            return new JsonException(problem, path, new OverLimit(problem));
        }
        return new JsonException(problem, path, quiet(failure));
    }

    /** Gson's messages end in a path and a link, and advise settings that are not the user's to change here. */
    private static String describe(Throwable failure) {
        Throwable root = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            Matcher notOpen = NOT_OPEN.matcher(String.valueOf(cause.getMessage()));
            if (notOpen.find() && !notOpen.group(1).startsWith("java.")) {
                return "Module " + notOpen.group(1) + " needs 'opens " + notOpen.group(2) + " to "
                        + requireNonNullElse(notOpen.group(3), "com.google.gson") + ";' to map the value";
            }
            root = cause instanceof InaccessibleObjectException ? root : cause;
        }
        String line = requireNonNullElse(root.getMessage(), root.toString())
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("^Use JsonReader.setStrictness.* to accept malformed JSON", "Malformed JSON")
                .replaceFirst(" at line (\\d+) column (\\d+) path .*", " (line $1, column $2)");
        return Text.cut(line, LONGEST_PROBLEM);
    }

    /** Returns the end of the chain of causes that quotes neither a long value nor all the fields of a record. */
    private static @Nullable Throwable quiet(Throwable failure) {
        Throwable start = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String message = String.valueOf(cause.getMessage());
            if (message.length() > LONGEST_CAUSE || message.contains("' with args [")) {
                start = cause.getCause();
            }
        }
        return start;
    }

    /** Returns the failure of a part that was read by itself, with its path in the whole. */
    public static JsonException below(String part, JsonException failure) {
        String message = String.valueOf(failure.getMessage());
        String problem = message.substring(0, message.lastIndexOf(" at " + Text.cut(failure.path(), 200)));
        return new JsonException(problem, part + failure.path().substring(1), failure.getCause());
    }
}
